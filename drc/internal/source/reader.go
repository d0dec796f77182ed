package source

import (
	"context"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Reader reads sources for one goroutine.
type Reader struct {
	Context context.Context
	Check   func(error) // is given each error, or nil; it must not return from an error

	walker  model.Walker
	nearby  []nearby
	hits    []uint32
	points  geom.Polygon
	arena   shape.Arena
	lasting region.Workspace // for merged cells, which outlive the tile
}

// An instance is a placed cell.
type instance struct {
	*cell
	of        *model.Cell
	transform geom.Transform
	whole     bool   // it stands for all that it places too, which is merged once
	block     *block // nil unless it is whole, and the first of several elements of an array
}

// A block is elements of an array, each of which is the first, moved.
type block struct {
	columns, rows int64
	column, row   geom.Point // the steps, in the run's coordinates
}

// blockOf returns the elements that an instance stands for, or nil if their places are not a whole step apart.
func blockOf(in *model.Instance, source geom.Transform) *block {
	parent := source.After(in.Parent.Transform)
	_, even := parent.Orientation()
	step := func(s model.Step) geom.Point {
		p := geom.Point{X: int32(s.X), Y: int32(s.Y)}
		even = even && float64(p.X) == s.X && float64(p.Y) == s.Y
		to, origin := parent.Point(p), parent.Point(geom.Point{})
		return geom.Point{X: to.X - origin.X, Y: to.Y - origin.Y}
	}
	b := &block{
		int64(in.Block.LastColumn-in.Block.FirstColumn) + 1, int64(in.Block.LastRow-in.Block.FirstRow) + 1, step(in.Array.Column),
		step(in.Array.Row),
	}
	if !even {
		return nil
	}
	return b
}

// nearby is the instances around a tile, found once for all of a source's layers.
type nearby struct {
	source      *Source
	layers      model.LayerSet
	frame, most geom.Rect
	instances   []instance
	found       bool
}

// Expect says that some layers of a source will be read within frame, or sometimes within most, until the next call for that source.
func (r *Reader) Expect(s *Source, layers model.LayerSet, frame, most geom.Rect) {
	for i := range r.nearby {
		if n := &r.nearby[i]; n.source == s {
			*n = nearby{s, layers, frame, most, n.instances[:0], false}
			return
		}
	}
	r.nearby = append(r.nearby, nearby{source: s, layers: layers, frame: frame, most: most})
}

// instances returns at least the instances that have shapes of a layer in frame.
func (r *Reader) instances(l *Layer, frame geom.Rect) []instance {
	frame = frame.Intersect(l.Source.Extent())
	if frame.Empty() {
		return nil
	}
	for i := range r.nearby {
		if n := &r.nearby[i]; n.source == l.Source && l.Choice == nil && n.layers.Has(l.ID) && n.most.Contains(frame) {
			if !n.frame.Contains(frame) { // other layers tend to be read as far
				n.frame, n.instances, n.found = n.most, nil, false
			}
			if !n.found {
				n.instances, n.found = r.find(n.instances, l, n.layers, n.frame), true
			}
			return n.instances
		}
	}
	return r.find(nil, l, l.alone(), frame)
}

func (l *Layer) alone() model.LayerSet {
	only := make(model.LayerSet, len(l.Top.Layout.Layers))
	only[l.ID] = true
	return only
}

func (r *Reader) find(found []instance, l *Layer, layers model.LayerSet, frame geom.Rect) []instance {
	r.walker.Bulk = l.Choice == nil
	defer func() { r.walker.Bulk = false }()
	r.walk(l, layers, false, frame, func(in *model.Instance, transform geom.Transform) model.Next {
		c := &l.cells[in.Cell.ID]
		c.allocate.Do(func() { c.layers = make([]atomic.Pointer[preparedLayer], len(layers)) })
		_, onGrid := transform.Orientation()
		whole := onGrid && c.mergedOnce && (l.Choice == nil || in.Cell.Depth == 1)
		var elements *block
		if in.Array != nil && in.Block.Size() > 1 {
			elements = blockOf(in, l.Transform)
			if elements == nil || !whole {
				return model.Split
			}
		}
		found = append(found, instance{c, in.Cell, transform, whole, elements})
		if whole {
			return model.Skip
		}
		return model.Descend
	})
	return found
}

// walk visits the instances whose own shapes a layer's choice reads, with their transforms to the run's coordinates.
func (r *Reader) walk(l *Layer, layers model.LayerSet, labels bool, frame geom.Rect,
	visit func(*model.Instance, geom.Transform) model.Next) {
	r.walker.Layers, r.walker.Labels = layers, labels
	placed := l.Transform != geom.Transform{}
	r.Check(r.walker.Walk(r.Context, l.Top, l.Transform.Preimage(frame), func(in *model.Instance) model.Next {
		switch {
		case !l.Choice.reads(in):
			return model.Descend
		case placed:
			return visit(in, l.Transform.After(in.Transform))
		}
		return visit(in, in.Transform)
	}))
}

// LongestSlant returns how long the slanted edges of a layer can be in the cells that touch frame.
func (r *Reader) LongestSlant(l *Layer, frame geom.Rect) (longest int64) {
	instances := r.instances(&Layer{Source: l.Source, ID: l.ID}, frame)
	for i := range instances {
		if p := r.prepared(&instances[i], l.ID); instances[i].whole && p.merged != nil {
			longest = max(longest, p.merged.longestSlant)
		} else {
			longest = max(longest, p.own.longestSlant)
		}
	}
	return longest
}

// AroundSlants returns the least rectangle around frame and those slanted edges of a layer that touch it and are longer than short.
func (r *Reader) AroundSlants(l *Layer, frame geom.Rect, short int64) geom.Rect {
	around, instances := frame, r.instances(&Layer{Source: l.Source, ID: l.ID}, frame)
	take := func(points geom.Polygon, t geom.Transform) {
		for i := range points {
			if e := points.Edge(i); e.Slanted() && max(e.Bounds().Width(), e.Bounds().Height()) > short {
				around = around.Union(region.Around(frame, []geom.Edge{{A: t.Point(e.A), B: t.Point(e.B)}}))
			}
		}
	}
	for i := range instances {
		in := &instances[i]
		switch p := r.prepared(in, l.ID); {
		case in.whole && p.merged != nil:
			for k := 0; k < len(p.merged.slanted) && p.merged.longestSlant > short; k++ {
				take(p.merged.slanted[k].points, in.transform)
			}
		case p.own.longestSlant > short:
			r.hits = l.Top.Layout.AppendShapes(r.hits[:0], p.own.Shapes, in.transform.Preimage(frame))
			for _, k := range r.hits {
				_, points := p.own.Outline(k)
				take(points, in.transform)
			}
		}
	}
	return around
}

// Fill adds a layer's shapes to a sweep, for the rule Positive.
func (r *Reader) Fill(w *region.Workspace, sweep *region.Sweep, l *Layer) {
	instances := r.instances(l, sweep.Frame())
	for i := range instances {
		in := &instances[i]
		if p := r.prepared(in, l.ID); in.whole && p.merged != nil {
			r.addElements(w, sweep, p.merged, in)
		} else if p.own.Shapes != nil {
			r.addOwn(w, sweep, l.Top.Layout, &p.own, in.transform)
		}
	}
}

func (r *Reader) addElements(w *region.Workspace, sweep *region.Sweep, c *mergedCell, in *instance) {
	isBox := in.block != nil && c.isBox()
	r.eachElement(in, c.bounds, sweep.Frame(), func(dx, dy int64, bounds geom.Rect) {
		if isBox {
			sweep.AddBox(bounds, 1)
		} else {
			r.addMerged(w, sweep, c, in.transform.Moved(dx, dy), bounds)
		}
	})
}

// eachElement visits those elements of an instance in which some bounds, in the
// cell's coordinates, touch frame. It gives each one's offset from the first, and its placed bounds.
func (r *Reader) eachElement(in *instance, bounds, frame geom.Rect, visit func(dx, dy int64, bounds geom.Rect)) {
	first, _ := in.transform.Bounds(bounds)
	b := in.block
	if b == nil || b.column == (geom.Point{}) && b.row == (geom.Point{}) { // single, or stacked
		if first.Touches(frame) {
			visit(0, 0, first)
		}
		return
	}
	for row := range b.rows {
		r.Check(r.Context.Err())
		for column := range b.columns {
			dx, dy := column*int64(b.column.X)+row*int64(b.row.X), column*int64(b.column.Y)+row*int64(b.row.Y)
			bounds := geom.Rect{
				MinX: first.MinX + int32(dx), MinY: first.MinY + int32(dy), MaxX: first.MaxX + int32(dx), MaxY: first.MaxY + int32(dy),
			}
			if bounds.Touches(frame) {
				visit(dx, dy, bounds)
			}
		}
	}
}

func (r *Reader) addMerged(w *region.Workspace, sweep *region.Sweep, c *mergedCell, t geom.Transform, bounds geom.Rect) {
	sweep.AddPlaced(c.rectilinear, t, bounds)
	for _, o := range c.slanted {
		r.addPlaced(w, sweep, o.points, o.winding, t)
	}
}

func (r *Reader) addOwn(w *region.Workspace, sweep *region.Sweep, l *model.Layout, own *ownShapes, t geom.Transform) {
	r.hits = l.AppendShapes(r.hits[:0], own.Shapes, t.Preimage(sweep.Frame()))
	_, onGrid := t.Orientation()
	boxes := uint32(own.Boxes())
	for _, i := range r.hits {
		var points geom.Polygon
		if i >= boxes {
			_, points = own.Outline(i)
		}
		switch {
		case points != nil:
			r.addPlaced(w, sweep, points, own.winding(w, i, points), t)
		case onGrid:
			placed, _ := t.Bounds(own.Bounds[i])
			sweep.AddBox(placed, 1)
		default:
			corners := own.Bounds[i].Corners()
			r.addPlaced(w, sweep, corners[:], region.Counterclockwise, t)
		}
	}
}

func (r *Reader) addPlaced(w *region.Workspace, sweep *region.Sweep, points geom.Polygon, winding region.Winding, t geom.Transform) {
	if t.Mirrored() && winding != region.BothWays {
		winding = -winding
	}
	r.points = t.AppendPolygon(r.points[:0], points)
	w.AddOutline(sweep, r.points, winding)
}
