// Package source reads the layers of a layout for the checker, a frame at a
// time, without flattening the layout.
package source

import (
	"fmt"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Source is a cell that a run reads.
type Source struct {
	Top       *model.Cell
	Transform geom.Transform // from the cell to the run's coordinates

	cells    []cell // by id
	censused model.LayerSet
}

// New returns a source. Take its census before reading from it.
func New(top *model.Cell, transform geom.Transform) (*Source, error) {
	if top.Vast() {
		return nil, fmt.Errorf("cell %q expands to over %.0e shapes, too many to check; choose a smaller cell", top.Name, float64(model.MaxFlat))
	}
	return &Source{Top: top, Transform: transform}, nil
}

// Extent returns the bounds of all that the source holds.
func (s *Source) Extent() geom.Rect { return s.placed(s.Top.Extent) }

func (s *Source) placed(r geom.Rect) geom.Rect {
	if r.Empty() {
		return geom.Nowhere()
	}
	bounds, _ := s.Transform.Bounds(r)
	return bounds
}

// A Layer is one layer of a source.
type Layer struct {
	*Source
	ID    model.LayerID
	Props bool // its shapes come with their properties

	Choice    Choice
	ChoiceKey flat.Hash // tells the choice from others, in any file; zero if there is none
}

// Summary returns what the layer holds before any cells are left out, or nil if that is nothing.
func (l *Layer) Summary() *model.CellLayer { return l.Top.Layer(l.ID) }

// Extent returns a rectangle around the layer.
func (l *Layer) Extent() geom.Rect { return l.placed(l.Summary().Extent) }

// Slanted reports whether the layer may have an edge that is parallel to neither axis.
func (l *Layer) Slanted() bool { return l.Summary().Slanted || !l.Transform.Rectilinear() }

// A Choice turns the reading of shapes on or off at some cells, by id. A cell
// that it does not name is read if the cell that places it is. Nil reads all.
type Choice map[int]bool

// reads reports whether an instance's own shapes are read.
func (c Choice) reads(in *model.Instance) bool {
	for ; c != nil && in != nil; in = in.Parent {
		if on, named := c[in.Cell.ID]; named {
			return on
		}
	}
	return true
}

// Effect reports whether a choice leaves any of a layer's shapes or labels in, and whether it leaves any out.
func (c Choice) Effect(top *model.Cell, id model.LayerID) (in, out bool) {
	type visit struct {
		cell int
		on   bool
	}
	seen := map[visit]bool{}
	var enter func(cell *model.Cell, on bool)
	enter = func(cell *model.Cell, on bool) {
		if state, named := c[cell.ID]; named {
			on = state
		}
		layer := cell.Layer(id)
		if layer == nil || seen[visit{cell.ID, on}] {
			return
		}
		seen[visit{cell.ID, on}] = true
		if layer.Own() != nil {
			in, out = in || on, out || !on
		}
		for i := range uint32(cell.Placements().Len()) {
			child, _, _ := cell.Placement(i)
			enter(child, on)
		}
	}
	enter(top, true)
	return in, out
}
