package engine

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
)

// A source is a cell that a plan reads.
type source struct {
	top    *model.Cell
	scale  geom.Transform // to the plan's unit
	layers []model.LayerID
	wanted model.LayerSet
	cells  []cell // by id
}

// A layer is what one Layer operation reads.
type layer struct {
	*source
	id      model.LayerID
	slot    int    // its position in source.layers
	without []bool // by id, the cells to leave out; nil for none
}

// A cell is what a run knows of one of the layout's.
type cell struct {
	weight  uint64 // of the shapes here and below, on the layers that are read
	copies  uint64 // in the top cell
	stamped bool   // it is merged once, with all that it places

	prepare sync.Once
	own     []*ownShapes // by slot
	stamps  []*stamp     // by slot
}

// A cell is merged once, rather than at each placement, if it is small and repeats.
const (
	mostStamped       = 4096
	leastStampedTimes = 3
)

func (s *source) layer(id model.LayerID, withoutCells []string) *layer {
	if !slices.Contains(s.layers, id) {
		s.layers = append(s.layers, id)
	}
	l := &layer{source: s, id: id, slot: slices.Index(s.layers, id)}
	for _, c := range s.top.Layout.Cells {
		if slices.ContainsFunc(withoutCells, func(pattern string) bool { return text.Match(pattern, c.Name) }) {
			if l.without == nil {
				l.without = make([]bool, len(s.top.Layout.Cells))
			}
			l.without[c.ID] = true
		}
	}
	return l
}

// weighed visits c's own shapes on the layers that are read. Each weighs 1, and
// those after the first plain ones weigh 1 more for each of their points.
func (s *source) weighed(c *model.Cell, visit func(own *model.Shapes, plain int)) {
	for i := range c.Layers {
		switch l := &c.Layers[i]; {
		case !s.wanted[l.ID] || l.Own() == nil:
		case l.Slanted:
			visit(l.Own(), l.Own().Boxes())
		default:
			visit(l.Own(), len(l.Own().Bounds))
		}
	}
}

func (s *source) ownWeight(c *model.Cell) (weight uint64) {
	s.weighed(c, func(own *model.Shapes, plain int) {
		weight += uint64(plain)
		for i := plain; i < len(own.Bounds); i++ {
			_, points := own.Outline(uint32(i))
			weight += uint64(1 + len(points))
		}
	})
	return weight
}

// usualSlant returns a length that a layer's slanted edges reach about once in a tile.
func (l *layer) usualSlant() int64 {
	var shapes [33]uint64 // by the bits in the length of their longest
	for id, c := range l.top.Layout.Cells {
		if here := c.Layer(l.id); l.cells[id].copies > 0 && here != nil && here.Slanted && here.Own() != nil {
			for i := here.Own().Boxes(); i < len(here.Own().Bounds); i++ {
				_, points := here.Own().Outline(uint32(i))
				shapes[bits.Len64(uint64(longestSlantOf(points)))] += l.cells[id].copies
			}
		}
	}
	longer := uint64(0)
	for length, count := range slices.Backward(shapes[1:]) {
		if longer += count; longer > l.cells[l.top.ID].weight/weightPerTile {
			return 2 << length
		}
	}
	return 0
}

// takeCensus weighs each cell and counts its copies, and picks those to stamp.
func (s *source) takeCensus() {
	all := s.top.Layout.Cells
	s.wanted, s.cells = make(model.LayerSet, len(s.top.Layout.Layers)), make([]cell, len(all))
	for _, id := range s.layers {
		s.wanted[id] = true
	}
	needed := make([]bool, len(all))
	for id, c := range all {
		for i := range c.Layers {
			needed[id] = needed[id] || s.wanted[c.Layers[i].ID] && c.Layers[i].Shapes > 0
		}
	}

	type use struct {
		child  int
		copies uint64
	}
	uses, tally := make([][]use, len(all)), make([]uint64, len(all))
	var order []int // children first
	var enter func(c *model.Cell)
	enter = func(c *model.Cell) {
		mine := []use{}
		for i := range uint32(c.Placements().Len()) {
			child, _, array := c.Placement(i)
			if !needed[child.ID] {
				continue
			}
			if tally[child.ID] == 0 {
				mine = append(mine, use{child: child.ID})
			}
			copies := uint64(1)
			if array != nil {
				copies = array.Size()
			}
			tally[child.ID] = model.AddCopies(tally[child.ID], copies, 1)
		}
		for i := range mine {
			mine[i].copies, tally[mine[i].child] = tally[mine[i].child], 0
		}
		uses[c.ID] = mine
		weight := s.ownWeight(c)
		for _, u := range mine {
			if uses[u.child] == nil {
				enter(all[u.child])
			}
			weight = model.AddCopies(weight, s.cells[u.child].weight, u.copies)
		}
		s.cells[c.ID].weight, order = weight, append(order, c.ID)
	}
	enter(s.top)

	s.cells[s.top.ID].copies = 1
	for _, id := range slices.Backward(order) {
		c := &s.cells[id]
		c.stamped = !all[id].OffGrid() && c.weight <= mostStamped && c.copies >= leastStampedTimes
		for _, u := range uses[id] {
			s.cells[u.child].copies = model.AddCopies(s.cells[u.child].copies, u.copies, c.copies)
		}
	}
}
