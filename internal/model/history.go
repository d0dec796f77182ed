package model

import (
	"context"

	"github.com/layq/layq/geom"
)

// A Change is a place in a cell at which an edit has put something on a layer, or taken something away.
type Change struct {
	Cell     int
	Layer    Layer
	Bounds   geom.Rect
	Placed   bool // that was a placement
	ZeroArea bool // that was a shape of no area
}

// A history is the changes that led to a state, the last first. States share what they have in common. Nil is none.
type history struct {
	before  *history
	length  int
	changes []Change
}

func (h *history) then(changes []Change) *history { return &history{h, h.steps() + 1, changes} }

func (h *history) steps() int {
	if h == nil {
		return 0
	}
	return h.length
}

// ChangesFrom returns all places at which l may differ from another layout, if both were edited
// from one, and have the same cells and layers. Undoing an edit changes the same places as making it.
func (l *Layout) ChangesFrom(other *Layout) (changes []Change, known bool) {
	if l.root() != other.root() || l.base() != other.base() || len(l.Cells) != len(other.Cells) {
		return nil, false
	}
	for id := len(l.base().Cells); id < len(l.Cells); id++ {
		if l.Cells[id].Name != other.Cells[id].Name {
			return nil, false
		}
	}
	for a, b := l.history(), other.history(); a != b; a = a.before {
		if a.steps() < b.steps() {
			a, b = b, a
		}
		changes = append(changes, a.changes...)
	}
	return changes, true
}

func (l *Layout) base() *Layout {
	if l.snapshot != nil {
		return l.snapshot.base
	}
	return l
}

func (l *Layout) history() *history {
	if l.snapshot != nil {
		return l.snapshot.history
	}
	return nil
}

// SameAs reports whether c is known to hold what another state of it does, here and below.
func (c *Cell) SameAs(other *Cell) bool {
	// An edit gives each cell that it reaches a new summary.
	return len(c.Layers) == len(other.Layers) && (len(c.Layers) == 0 || &c.Layers[0] == &other.Layers[0])
}

// PlacedChanges returns changes as two states of a top cell show them: each in all copies of its cell. One that is below the
// top counts as placed.
func PlacedChanges(ctx context.Context, changes []Change, before, after *Cell) (placed []Change, err error) {
	const most = 1 << 12
	below := map[int][]Change{}
	for _, c := range changes {
		if c.Cell == after.ID {
			placed = append(placed, c)
		} else {
			below[c.Cell] = append(below[c.Cell], c)
		}
	}
	for _, top := range [...]*Cell{before, after} {
		if len(below) == 0 || err != nil {
			break
		}
		err = top.EachCopy(ctx, -1, func(c *Cell) bool { return below[c.ID] != nil }, func(in *Copy) bool {
			for _, c := range below[in.Cell.ID] {
				c.Bounds, _ = in.Transform.Bounds(c.Bounds)
				placed = append(placed, Change{Cell: top.ID, Layer: c.Layer, Bounds: c.Bounds.Grow(1), Placed: true})
			}
			return len(placed) <= most
		})
	}
	if len(placed) <= most {
		return placed, err
	}
	whole := map[Layer]bool{}
	for _, c := range changes {
		whole[c.Layer] = true
	}
	placed = placed[:0]
	for layer := range whole {
		placed = append(placed, Change{Cell: after.ID, Layer: layer, Bounds: before.Extent.Union(after.Extent), Placed: true})
	}
	return placed, err
}
