package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/errkind"
)

const (
	// MaxDepth is the most levels that a hierarchy may have.
	MaxDepth = 1000
	// MaxCellLayers bounds the sum, over all cells, of the layers used in or below each.
	MaxCellLayers = 1 << 25
)

// A summarizer gives each cell its extents and flat counts, children first.
type summarizer struct {
	open  []*Cell // the cells being visited, whose Depth is -1; that of unvisited cells is 0
	slot  []int32 // by layer: 1 + its position in the Layers of the current cell
	group []int32 // by cell and orientation: 1 + its position among the groups of the current cell
	total int     // of cell layers so far
}

func newSummarizer(l *Layout) *summarizer {
	return &summarizer{slot: make([]int32, len(l.Layers)), group: make([]int32, len(l.Cells)*int(firstForm))}
}

func summarize(l *Layout) error {
	s := newSummarizer(l)
	for _, c := range l.Cells {
		if err := s.visit(c); err != nil {
			return err
		}
	}
	return nil
}

func (s *summarizer) visit(c *Cell) error {
	switch {
	case c.Depth > 0:
		return nil
	case c.Depth < 0:
		return s.cycle(c)
	case len(s.open) >= MaxDepth:
		return tooDeep(s.open[0])
	}
	c.Depth, s.open = -1, append(s.open, c)
	below := 0
	for i := range c.placements.Len() {
		child := c.Layout.Cells[c.placements.list[i].cell]
		if child.Depth <= 0 {
			if err := s.visit(child); err != nil {
				return err
			}
		}
		below = max(below, child.Depth)
	}
	if below >= MaxDepth {
		return tooDeep(c)
	}
	c.Depth, s.open = below+1, s.open[:len(s.open)-1]
	return s.sum(c)
}

func tooDeep(c *Cell) error {
	return fmt.Errorf("the hierarchy below cell %q is over %d levels deep", c.Name, MaxDepth)
}

func (s *summarizer) cycle(c *Cell) error {
	const shown = 5
	var names []string
	for _, member := range s.open[slices.Index(s.open, c):] {
		if !member.Inline {
			names = append(names, fmt.Sprintf("%q", member.Name))
		}
	}
	if len(names) > shown {
		names = append(names[:shown], "...")
	}
	return fmt.Errorf("cells form a cycle, %s > %q; no cell may place itself", strings.Join(names, " > "), c.Name)
}

// A group is the single placements of one cell in one orientation. They are
// summed up together, so that a million vias cost one pass over their layers.
type group struct {
	key     uint32
	origins geom.Rect
	count   uint64
}

func (s *summarizer) sum(c *Cell) error {
	for i, layer := range c.Layers {
		s.slot[layer.ID] = int32(i + 1)
	}
	var groups []group
	for i := range c.placements.Len() {
		p := &c.placements.list[i]
		if p.form >= firstForm {
			child, transform, array := c.Placement(uint32(i))
			if err := s.add(c, child, transform, array, c.placements.forms[p.form-firstForm].Array.Size()); err != nil {
				return err
			}
			continue
		}
		key := p.cell*firstForm + p.form
		if s.group[key] == 0 {
			groups = append(groups, group{key: key, origins: geom.Nowhere()})
			s.group[key] = int32(len(groups))
		}
		g := &groups[s.group[key]-1]
		g.origins = g.origins.Union(geom.RectOf(p.at, p.at))
		g.count++
	}
	for _, g := range groups {
		s.group[g.key] = 0
		corners := Array{Columns: 2, Rows: 2, Column: Step{X: float64(g.origins.Width())}, Row: Step{Y: float64(g.origins.Height())}}
		transform := geom.Place(geom.Orientation(g.key%firstForm), g.origins.Min())
		if err := s.add(c, c.Layout.Cells[g.key/firstForm], transform, &corners, g.count); err != nil {
			return err
		}
	}

	s.total += len(c.Layers)
	if s.total > MaxCellLayers {
		return fmt.Errorf("the cells use over %d layers between them; read fewer layers", MaxCellLayers)
	}
	c.sortLayers()
	for _, layer := range c.Layers {
		s.slot[layer.ID] = 0
	}
	c.total()
	return nil
}

func (c *Cell) sortLayers() {
	slices.SortFunc(c.Layers, func(a, b CellLayer) int { return cmp.Compare(a.ID, b.ID) })
}

// total sums up c's layers.
func (c *Cell) total() {
	c.Extent, c.Shapes, c.Labels = geom.Nowhere(), 0, 0
	for _, layer := range c.Layers {
		c.Extent = c.Extent.Union(layer.Extent)
		c.Shapes, c.Labels = AddCopies(c.Shapes, layer.Shapes, 1), AddCopies(c.Labels, layer.Labels, 1)
	}
}

// add counts copies of child into c, over the bounds of array.
func (s *summarizer) add(c, child *Cell, transform geom.Transform, array *Array, copies uint64) error {
	c.offGrid = c.offGrid || child.offGrid || !onGrid(&transform)
	for _, from := range child.Layers {
		bounds, fits := placedBounds(from.Extent, transform, array)
		if !fits {
			return errkind.Newf(errkind.ErrOutOfRange, "cell %q, as placed in %q, leaves the range of 32-bit coordinates", child.Name, c.Name)
		}
		if s.slot[from.ID] == 0 {
			c.Layers = append(c.Layers, CellLayer{ID: from.ID, Extent: geom.Nowhere()})
			s.slot[from.ID] = int32(len(c.Layers))
		}
		to := &c.Layers[s.slot[from.ID]-1]
		to.Extent = to.Extent.Union(bounds)
		to.Shapes, to.Labels = AddCopies(to.Shapes, from.Shapes, copies), AddCopies(to.Labels, from.Labels, copies)
		to.Slanted = to.Slanted || from.Shapes > 0 && (from.Slanted || !transform.Rectilinear())
	}
	return nil
}
