package layout

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
)

// wiring is the shapes of a cell that conduct, as pieces. They are flattened tile by tile, as nets lead there, because
// a search of the hierarchy for each contact of a power net would take ten times as long. It is for one goroutine.
type wiring struct {
	top     *Cell
	layers  []Layer // all that conduct, from the bottom up
	groups  []group
	groupOf map[Layer]int
	root    tile
	// gradual makes the first tiles small, since most nets are. The order of pieces then depends on the earlier floods.
	gradual bool

	most    int64        // the limit on held
	held    atomic.Int64 // pieces in all tiles
	reached int32        // the steps of all floods so far
	hits    []uint32
}

// A group is layers that conduct alike: those of a level, or its plates.
type group struct {
	layers, resistors, plates []Layer

	joins []int // the groups that it is connected to, itself included
	below int   // the one of those that a piece on a plate does not reach, or -1
}

// The most pieces that are held, and the most for a cell that expands to over 10^11 shapes.
const (
	mostPieces         = 100_000_000
	mostPiecesWhenVast = 2_000_000
)

const mostLabels = 10_000_000

var errTooMuchWiring = errors.New("too many to follow; trace nets in a smaller cell, or through fewer layers")

func newWiring(top *Cell, stack []Level) (*wiring, error) {
	w := &wiring{top: top, groupOf: map[Layer]int{}, most: mostPieces}
	if model.Unwrap(top).Vast() {
		w.most = mostPiecesWhenVast
	}
	below := -1
	for _, level := range stack {
		if len(level.Plates) > 0 {
			w.groups = append(w.groups, group{layers: level.Plates, below: -1})
		}
		here := len(w.groups)
		w.groups = append(w.groups, group{layers: level.Layers, resistors: level.Resistors, plates: level.Plates, below: below})
		if len(level.Plates) > 0 {
			w.join(here-1, here)
		}
		if below >= 0 {
			w.join(below, here)
		}
		below = here
	}
	for i := range w.groups {
		w.groups[i].joins = append(w.groups[i].joins, i)
		for _, layer := range w.groups[i].layers {
			if slices.Contains(w.layers, layer) {
				return nil, fmt.Errorf("layer %v is in the stack twice", layer)
			}
			w.layers, w.groupOf[layer] = append(w.layers, layer), i
		}
	}
	w.root.window = top.Extent().Grow(1)
	for _, summary := range top.Summaries() {
		if slices.Contains(w.layers, summary.Layer) {
			w.root.expected = model.AddCopies(w.root.expected, summary.Shapes, 1)
		}
	}
	return w, nil
}

func (w *wiring) join(a, b int) {
	w.groups[a].joins, w.groups[b].joins = append(w.groups[a].joins, b), append(w.groups[b].joins, a)
}

// near visits the pieces of some groups in and under t whose bounds touch window. One that crosses tiles is visited in each.
func (w *wiring) near(ctx context.Context, t *tile, window geom.Rect, groups []int, visit func(pieceRef)) error {
	if !t.window.Touches(window) {
		return nil
	}
	if err := w.open(ctx, t); err != nil {
		return err
	}
	for i := range t.halves {
		if err := w.near(ctx, &t.halves[i], window, groups, visit); err != nil {
			return err
		}
	}
	for k := 0; t.sheets != nil && k < len(groups); k++ {
		sheet := &t.sheets[groups[k]]
		w.hits = sheet.appendNear(w.hits[:0], window)
		for _, i := range w.hits {
			visit(pieceRef{t, &sheet.pieces[i]})
		}
	}
	return nil
}

// touching visits the pieces on a layer that touch window.
func (w *wiring) touching(ctx context.Context, window geom.Rect, layer Layer, visit func(pieceRef)) error {
	g, conducts := w.groupOf[layer]
	if !conducts {
		return nil
	}
	return w.near(ctx, &w.root, window, []int{g}, func(p pieceRef) {
		if p.source().layer == layer && p.touchesShape(&Shape{Bounds: window}) {
			visit(p)
		}
	})
}

// piecesOf visits the pieces of a shape; or if it was asked for at a point, those that are there.
func (w *wiring) piecesOf(ctx context.Context, s *Shape, visit func(pieceRef)) error {
	if _, conducts := w.groupOf[s.Layer]; !conducts {
		return fmt.Errorf("layer %v is not in the stack", s.Layer)
	}
	window, key := s.Bounds, keyOf(s)
	if s.isUnder {
		window = geom.RectOf(s.under, s.under)
	}
	return w.touching(ctx, window, s.Layer, func(p pieceRef) {
		if p.number == s.number && keyOf(new(p.shape())) == key {
			visit(p)
		}
	})
}

// labels returns the top cell's own labels in a window that may stand on a conductor. In
// the open processes, as in most, a label has the layer number of its conductor.
func (w *wiring) labels(ctx context.Context, window geom.Rect) (labels []Label, err error) {
	f := newFinder(w.top, Query{Window: window})
	defer f.release()
	f.walker.Labels, f.walker.Layers = true, make(model.LayerSet, len(f.top.Layout.Layers))
	for id, layer := range f.top.Layout.Layers {
		f.walker.Layers[id] = slices.ContainsFunc(w.layers, func(l Layer) bool { return l.Number == layer.Number })
	}
	err = f.walker.Walk(ctx, f.top, window, func(in *model.Instance) model.Next {
		if in.Owner() != f.top {
			return model.Skip
		}
		for i := range in.Cell.Layers {
			if layer := &in.Cell.Layers[i]; f.concerns(in, layer) {
				for own, k := range f.labels(in, layer.Drawn()) {
					labels = append(labels, f.label(in, layer, own, k))
				}
			}
		}
		if len(labels) > mostLabels {
			return model.Stop
		}
		return model.Descend
	})
	if len(labels) > mostLabels {
		return nil, fmt.Errorf("cell %q has over %s labels of its own, which is %w", f.top.Name, text.Number(mostLabels), errTooMuchWiring)
	}
	return labels, err
}

// under returns the pieces that a label stands on: on the label's own layer, or else on the lowest with its number.
func (w *wiring) under(ctx context.Context, label Label) (pieces []pieceRef, err error) {
	for _, layer := range append([]Layer{label.Layer}, w.layers...) {
		if layer.Number == label.Layer.Number && pieces == nil && err == nil {
			err = w.touching(ctx, geom.RectOf(label.At, label.At), layer, func(p pieceRef) { pieces = append(pieces, p) })
		}
	}
	return pieces, err
}
