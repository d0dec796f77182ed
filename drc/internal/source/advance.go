package source

import (
	"slices"

	"github.com/layq/layq/internal/model"
)

// CanAdvance reports whether a layout that was edited from the source's has all that a graph was planned by: the
// same extent, and the same layers with shapes, labels and slanted edges. Both must have the same cells and layers.
func (s *Source) CanAdvance(to *model.Layout) bool {
	before, after := s.Top, to.Cells[s.Top.ID]
	alike := func(a, b model.CellLayer) bool {
		return a.ID == b.ID && (a.Shapes == 0) == (b.Shapes == 0) && (a.Labels == 0) == (b.Labels == 0) && (a.Slanted || !b.Slanted)
	}
	for id := range s.cells {
		if s.cells[id].mergedOnce && to.Cells[id].OffGrid() {
			return false
		}
	}
	return before.Extent == after.Extent && !after.Vast() && slices.EqualFunc(before.Layers, after.Layers, alike)
}

// Advance makes the source read such a layout, and forgets what it has prepared of the cells that differ. No reader may be at work.
func (s *Source) Advance(to *model.Layout) {
	s.Top = to.Cells[s.Top.ID]
	for id, after := range to.Cells {
		c := &s.cells[id]
		if before := c.of; before != after && !before.SameAs(after) {
			c.of = after
			for layer := range c.layers {
				c.advance(model.LayerID(layer))
			}
		}
	}
}

// advance keeps what is known of a layer's flat shapes, which edits leave as they are.
func (c *cell) advance(id model.LayerID) {
	p, l := c.layers[id].Load(), c.of.Layer(id)
	if p == nil || p == nothingPrepared || p.merged != nil || l == nil || l.Shapes == 0 || l.Drawn().Flat != p.own.Flat {
		c.layers[id].Store(nil)
		return
	}
	p.extent, p.own.Drawn = l.Extent, l.Drawn()
}
