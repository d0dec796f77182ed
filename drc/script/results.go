package script

import (
	"context"
	"iter"
	"maps"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
)

// results are the shapes of the layers that a script has output.
type results map[reference][]*result

type result struct {
	kind   shape.Kind
	mu     sync.Mutex
	shapes []shape.Shape
}

func (r results) of(layer reference) iter.Seq2[shape.Kind, *shape.Shape] {
	return func(yield func(shape.Kind, *shape.Shape) bool) {
		for _, part := range r[layer] {
			for i := range part.shapes {
				if !yield(part.kind, &part.shapes[i]) {
					return
				}
			}
		}
	}
}

// outputOf returns what the output of a layer holds: its shapes, and any labels that were read with them.
func (w *workspace) outputOf(layer reference) ([]*op.Expr, error) {
	e, err := w.expr(layer)
	if err != nil {
		return nil, err
	}
	if labels := w.nodes[layer.node].labels; labels != nil {
		return []*op.Expr{e, labels}, nil
	}
	return []*op.Expr{e}, nil
}

// find adds the shapes of some layers to those that have been found.
func (s *server) find(layers []reference) error {
	missing := slices.DeleteFunc(slices.Clone(layers), func(layer reference) bool {
		_, known := s.found[layer]
		return known
	})
	found, err := s.compute(s.ctx, missing, s.options.Progress)
	if err != nil {
		return err
	}
	maps.Copy(found, s.found)
	s.found = found
	return nil
}

// compute finds the shapes of some layers, all in one pass.
func (w *workspace) compute(ctx context.Context, layers []reference, progress func(done, total int64)) (results, error) {
	found := results{}
	var nodes []*engine.Node
	var parts []*result
	for _, layer := range layers {
		exprs, err := w.outputOf(layer)
		if err != nil {
			return nil, err
		}
		found[layer] = nil
		for _, e := range exprs {
			ready, err := w.session.Result(e)
			if err != nil {
				return nil, refusal(err)
			}
			if ready.Node.Empty() {
				continue
			}
			if !slices.Contains(nodes, ready.Node) {
				nodes, parts = append(nodes, ready.Node), append(parts, &result{kind: e.Kind})
			}
			found[layer] = append(found[layer], parts[slices.Index(nodes, ready.Node)])
		}
	}
	if nodes == nil {
		return found, nil
	}
	err := w.session.Run(ctx, nodes, engine.Job{Progress: progress, Report: func(i int, shapes []shape.Shape) error {
		part := parts[i]
		part.mu.Lock()
		defer part.mu.Unlock()
		for k := range shapes {
			part.shapes = append(part.shapes, shapes[k].Clone())
		}
		return nil
	}})
	for _, part := range parts {
		slices.SortFunc(part.shapes, shape.Compare)
	}
	return found, refusal(err)
}
