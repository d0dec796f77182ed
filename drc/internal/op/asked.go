package op

import (
	"context"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// Asked is what a deck has asked of a layout while it chose its rules. If an edit changes no answer, the deck would choose the same.
type Asked struct {
	mu       sync.Mutex
	Empty    []*Expr       // whether these are empty
	Layers   []model.Layer // anything of these
	Anything bool          // of any layer, or of the hierarchy
	Tops     bool          // which cells no other places
}

type askedKey struct{}

// Recording returns a context in which all questions are noted in a, whichever session they are put to.
func (a *Asked) Recording(ctx context.Context) context.Context {
	return context.WithValue(ctx, askedKey{}, a)
}

func record(ctx context.Context, note func(*Asked)) {
	if a, recording := ctx.Value(askedKey{}).(*Asked); recording {
		a.mu.Lock()
		defer a.mu.Unlock()
		note(a)
	}
}

// AskAnything notes a question that goes to the layout itself, and not to a session.
func AskAnything(ctx context.Context) { record(ctx, func(a *Asked) { a.Anything = true }) }

// AskTops notes that a deck has been told the layout's top cells.
func AskTops(ctx context.Context) { record(ctx, func(a *Asked) { a.Tops = true }) }

func askIfEmpty(ctx context.Context, e *Expr) {
	record(ctx, func(a *Asked) { a.Empty = append(a.Empty, e) })
}

func askAbout(ctx context.Context, e *Expr) {
	record(ctx, func(a *Asked) {
		Walk([]*Expr{e}, true, func(e *Expr) {
			_, layers := e.Reads()
			a.Layers, a.Anything = append(a.Layers, layers...), a.Anything || e.Op.Name == "zero_area_shapes"
		})
		slices.SortFunc(a.Layers, model.Layer.Compare)
		a.Layers = slices.Compact(a.Layers)
	})
}

// Node returns the layer of an expression's shapes, unmerged.
func (s *Session) Node(e *Expr) (*engine.Node, error) { return s.build(e) }

// Watch is [engine.Graph.Watch].
func (s *Session) Watch(probes []engine.Probe, within []geom.Rect) (*engine.Watch, error) {
	return s.graph.Watch(probes, within)
}
