package source

import (
	"sync/atomic"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// Instances are the placed cells that touch a frame. The copies of a cell stand together,
// so a layer passes over all of them at once if the cell lacks it. They never change.
type Instances struct {
	Frame  geom.Rect
	groups []copies
	places int
}

// Bytes returns about how much memory the instances take.
func (in *Instances) Bytes() int { return 104*len(in.groups) + 8*in.places }

// copies are instances of one cell that differ only in their place.
type copies struct {
	*cell
	turn    geom.Transform // each copy's transform is this, moved to its place
	at      []geom.Point
	whole   bool   // each stands for all that the cell places too, which is merged once
	stacked uint64 // how many lie in each place
}

// touching yields the place and the placed bounds of the copies in which some bounds, in the cell's coordinates, touch frame.
func (c *copies) touching(bounds, frame geom.Rect) func(yield func(at geom.Point, placed geom.Rect) bool) {
	return func(yield func(geom.Point, geom.Rect) bool) {
		turned, _ := c.turn.Bounds(bounds)
		for _, at := range c.at {
			placed := geom.Rect{MinX: turned.MinX + at.X, MinY: turned.MinY + at.Y, MaxX: turned.MaxX + at.X, MaxY: turned.MaxY + at.Y}
			if placed.Touches(frame) && !yield(at, placed) {
				return
			}
		}
	}
}

func (c *copies) transform(at geom.Point) geom.Transform {
	return c.turn.Moved(int64(at.X), int64(at.Y))
}

// A gatherer puts instances into groups as a walk meets them.
type gatherer struct {
	groups  []copies
	numbers [][8]int32 // by cell and orientation: the group, from 1
	places  []place
}

type place struct {
	group int32
	at    geom.Point
}

// Find returns the instances in frame that have shapes on any layer of the census.
func (r *Reader) Find(s *Source, frame geom.Rect) *Instances {
	return r.find(&Layer{Source: s}, s.censused, frame)
}

func (r *Reader) find(l *Layer, layers model.LayerSet, frame geom.Rect) *Instances {
	g := &r.gatherer
	g.begin(len(l.cells))
	r.walker.Bulk = l.Choice == nil
	defer func() { r.walker.Bulk = false }()
	r.walk(l, layers, false, frame, func(in *model.Instance, t geom.Transform) model.Next {
		c := &l.cells[in.Cell.ID]
		_, onGrid := t.Orientation()
		one := copies{cell: c, turn: t, whole: onGrid && c.mergedOnce && (l.Choice == nil || in.Cell.Depth == 1), stacked: 1}
		elements := lattice{columns: 1, rows: 1}
		if in.Array != nil && in.Block.Size() > 1 {
			var even bool
			elements, even = latticeOf(in, l.Transform)
			if !even || !one.whole {
				return model.Split
			}
			one.stacked = in.Block.Size() / uint64(elements.columns*elements.rows)
		}
		group, origin := g.groupOf(&one)
		for row := range elements.rows {
			for column := range elements.columns {
				g.places = append(g.places, place{group, elements.place(origin, column, row)})
			}
			if row > 0 {
				r.Check(r.Context.Err())
			}
		}
		if one.whole {
			return model.Skip
		}
		return model.Descend
	})
	return g.instances(frame)
}

func (g *gatherer) begin(cells int) {
	for i := range g.groups {
		g.numbers[g.groups[i].of.ID] = [8]int32{}
	}
	g.numbers = append(g.numbers, make([][8]int32, max(cells-len(g.numbers), 0))...)
	g.groups, g.places = g.groups[:0], g.places[:0]
}

// groupOf returns the group of an instance, and its place in that. One that is off the grid, or stacked, has a group of its own.
func (g *gatherer) groupOf(one *copies) (group int32, at geom.Point) {
	if orientation, onGrid := one.turn.Orientation(); onGrid && one.stacked == 1 {
		number := &g.numbers[one.of.ID][orientation]
		at = one.turn.Point(geom.Point{})
		if *number > 0 {
			return *number - 1, at
		}
		*number, one.turn = int32(len(g.groups)+1), geom.Place(orientation, geom.Point{})
	}
	one.allocate.Do(func() { one.layers = make([]atomic.Pointer[preparedLayer], len(one.of.Layout.Layers)) })
	g.groups = append(g.groups, *one)
	return int32(len(g.groups) - 1), at
}

func (g *gatherer) instances(frame geom.Rect) *Instances {
	found := &Instances{frame, append([]copies(nil), g.groups...), len(g.places)}
	counts, room := make([]int, len(g.groups)), make([]geom.Point, len(g.places))
	for _, p := range g.places {
		counts[p.group]++
	}
	for i, count := range counts {
		found.groups[i].at, room = room[:0:count], room[count:]
	}
	for _, p := range g.places {
		group := &found.groups[p.group]
		group.at = append(group.at, p.at)
	}
	return found
}

// A lattice is the places of some elements of an array, in the run's coordinates. An axis whose step is zero counts once.
type lattice struct {
	columns, rows int64
	column, row   geom.Point
}

// latticeOf returns the elements that an instance stands for, and whether their places are a whole step apart.
func latticeOf(in *model.Instance, source geom.Transform) (l lattice, even bool) {
	parent := source.After(in.Parent.Transform)
	_, even = parent.Orientation()
	axis := func(s model.Step, first, last uint32) (count int64, step geom.Point) {
		p := geom.Point{X: int32(s.X), Y: int32(s.Y)}
		even = even && float64(p.X) == s.X && float64(p.Y) == s.Y
		if p == (geom.Point{}) {
			return 1, p
		}
		to, origin := parent.Point(p), parent.Point(geom.Point{})
		return int64(last-first) + 1, geom.Point{X: to.X - origin.X, Y: to.Y - origin.Y}
	}
	l.columns, l.column = axis(in.Array.Column, in.Block.FirstColumn, in.Block.LastColumn)
	l.rows, l.row = axis(in.Array.Row, in.Block.FirstRow, in.Block.LastRow)
	return l, even
}

func (l *lattice) place(first geom.Point, column, row int64) geom.Point {
	return geom.Point{
		X: first.X + int32(column*int64(l.column.X)+row*int64(l.row.X)), Y: first.Y + int32(column*int64(l.column.Y)+row*int64(l.row.Y)),
	}
}
