package source

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/internal/model"
)

// A cell is what a run knows of one of the layout's.
type cell struct {
	of         *model.Cell
	weight     uint64 // of the shapes here and below
	copies     uint64 // in the top cell
	mergedOnce bool   // with all that it places, rather than at each placement

	mainChild     *model.Cell // whose placements here have much of the weight, if any
	heaviestChild uint64      // the weight of one copy

	allocate sync.Once
	layers   []atomic.Pointer[preparedLayer] // by layer id
}

// A cell is merged once if it is small and repeats.
const (
	mostMergedOnce = 4096
	leastCopies    = 3
)

// Weight returns a measure of the work of checking the source.
func (s *Source) Weight() uint64 { return s.cells[s.Top.ID].weight }

// weighed visits c's own shapes on the layers of the census. A box weighs 1, and so do every few points of any other shape.
func (s *Source) weighed(c *model.Cell, visit func(own *model.Shapes, few int)) {
	for i := range c.Layers {
		switch l := &c.Layers[i]; {
		case !s.censused[l.ID] || l.Own() == nil:
		case l.Slanted:
			visit(l.Own(), 1)
		default:
			visit(l.Own(), 4)
		}
	}
}

func (s *Source) ownWeight(c *model.Cell) (weight uint64) {
	s.weighed(c, func(own *model.Shapes, few int) {
		weight += uint64(len(own.Bounds))
		for i := own.Boxes(); i < len(own.Bounds); i++ {
			_, points := own.Outline(uint32(i))
			weight += uint64(max(len(points)-1, 0) / few)
		}
	})
	return weight
}

// TakeCensus weighs each cell by its shapes on some layers, counts its copies,
// and picks the cells to merge once. No other layers may be read. Only the first call counts.
func (s *Source) TakeCensus(layers model.LayerSet, shortcuts *shortcut.Switches) {
	if s.cells != nil {
		return
	}
	all := s.Top.Layout.Cells
	s.censused, s.cells = layers, make([]cell, len(all))
	needed := make([]bool, len(all))
	for id, c := range all {
		s.cells[id].of = c
		for i := range c.Layers {
			needed[id] = needed[id] || s.censused[c.Layers[i].ID] && c.Layers[i].Shapes > 0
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
		whole, weight, most := &s.cells[c.ID], s.ownWeight(c), uint64(0)
		for _, u := range mine {
			if uses[u.child] == nil {
				enter(all[u.child])
			}
			each := s.cells[u.child].weight
			if share := model.AddCopies(0, each, u.copies); share > most {
				most, whole.mainChild = share, all[u.child]
			}
			weight, whole.heaviestChild = model.AddCopies(weight, each, u.copies), max(whole.heaviestChild, each)
		}
		if most < weight/5 {
			whole.mainChild = nil
		}
		whole.weight, order = weight, append(order, c.ID)
	}
	enter(s.Top)

	s.cells[s.Top.ID].copies = 1
	for _, id := range slices.Backward(order) {
		c := &s.cells[id]
		c.mergedOnce = !all[id].OffGrid() && c.weight <= mostMergedOnce && c.copies >= leastCopies && shortcuts.Take(shortcut.MergedCells)
		for _, u := range uses[id] {
			s.cells[u.child].copies = model.AddCopies(s.cells[u.child].copies, u.copies, c.copies)
		}
	}
}
