package viewer

import (
	"context"
	"hash/maphash"
	"sync"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/render/internal/violation"
)

// This file finds the markers to show in a cell that is opened alone.

// An innerFault is a marker in the coordinates of a cell below the top.
type innerFault struct {
	*drc.Marker
	rule   int
	copies []int // the rule's markers that are this fault, in each placement of the cell
}

// A site tells a rule's faults apart. A turned or mirrored copy lists the same points in another order.
type site struct {
	bounds geom.Rect
	edges  uint64
}

func siteOf(m *drc.Marker) site {
	s := site{bounds: m.Bounds()}
	for _, e := range violation.Edges(m) {
		s.edges += maphash.Comparable(siteSeed, e) + maphash.Comparable(siteSeed, e.Reversed())
	}
	return s
}

var siteSeed = maphash.MakeSeed()

// faultsIn returns the faults of a cell and of the cells in it. A top cell has none, since its markers need no moving.
func (c *content) faultsIn(cell *model.Cell) ([]innerFault, error) {
	c.mu.Lock()
	if c.inner[cell] == nil {
		// The work outlasts a request, so that panning does not start it anew.
		c.inner[cell] = sync.OnceValues(func() ([]innerFault, error) { return c.findFaults(c.current, cell) })
	}
	find := c.inner[cell]
	c.mu.Unlock()
	return find()
}

func (c *content) findFaults(ctx context.Context, cell *model.Cell) (faults []innerFault, _ error) {
	within := map[string]bool{}
	for lower := range model.Census(cell) {
		within[lower.Name] = true
	}
	var walker model.Walker
	for i, r := range c.rules {
		known := map[site]int{}
		for k, m := range r.markers {
			if !within[m.Cell] {
				continue
			}
			moved, err := moveInto(ctx, &walker, c.topOf(m), cell, m)
			if err != nil {
				return nil, err
			} else if moved == nil {
				continue
			}
			place := siteOf(moved)
			if _, found := known[place]; !found {
				known[place], faults = len(faults), append(faults, innerFault{Marker: moved, rule: i})
			}
			faults[known[place]].copies = append(faults[known[place]].copies, k)
		}
	}
	return faults, nil
}

// moveInto returns a marker of top in the coordinates of a lower cell. It is nil
// unless the copy of the cell that the marker belongs to is that cell, or is placed in it.
func moveInto(ctx context.Context, walker *model.Walker, top, cell *model.Cell, m *drc.Marker) (moved *drc.Marker, _ error) {
	if top == nil || top == cell || m.Cell == "" || m.Cell == top.Name {
		return nil, nil
	}
	err := walker.Walk(ctx, top, m.Bounds(), func(in *model.Instance) model.Next {
		if in.Cell.Inline || in.Cell.Name != m.Cell {
			return model.Descend
		}
		if !isCopyOf(m, in.Transform) {
			return model.Skip
		}
		for ; in != nil; in = in.Parent {
			if in.Cell == cell {
				moved = unplaced(m, in.Transform)
				return model.Stop
			}
		}
		return model.Skip
	})
	return moved, err
}

// isCopyOf reports whether a placement of a marker's cell takes the marker's place in that cell to where it is.
func isCopyOf(m *drc.Marker, placement geom.Transform) bool {
	if m.InCell.Empty() {
		return true
	}
	placed, _ := placement.Bounds(m.InCell)
	if _, onGrid := placement.Orientation(); onGrid {
		return placed == m.Bounds()
	}
	return placed.Grow(2 + int64(placement.Magnification())).Contains(m.Bounds())
}

// unplaced returns the geometry and the measure of a marker in the cell that has that placement.
func unplaced(m *drc.Marker, placement geom.Transform) *drc.Marker {
	move := func(points []geom.Point) []geom.Point {
		moved := make([]geom.Point, len(points))
		for i, p := range points {
			around := placement.Preimage(geom.RectOf(p, p)) // off the grid, a few units wide
			moved[i] = geom.Point{X: around.MinX + int32(around.Width()/2), Y: around.MinY + int32(around.Height()/2)}
		}
		return moved
	}
	moved := &drc.Marker{Kind: m.Kind, Text: m.Text, Points: move(m.Points), Quantity: m.Quantity}
	moved.Required = m.Required / placement.Magnification()
	for _, hole := range m.Holes {
		moved.Holes = append(moved.Holes, move(hole))
	}
	return moved
}
