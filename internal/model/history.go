package model

import "github.com/layq/layq/geom"

// A Change is a place in a cell at which an edit has put something on a layer, or taken something away.
type Change struct {
	Cell     int
	Layer    Layer
	Bounds   geom.Rect
	ZeroArea bool // it has put a shape of no area there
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
