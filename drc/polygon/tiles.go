package polygon

import (
	"context"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

var operations = map[region.Rule]string{region.And: "and", region.Positive: "or", region.Not: "not", region.Xor: "xor"}

// inTiles has the checker's engine compute the job, on all cores.
func (j *job) inTiles(ctx context.Context, window geom.Rect) ([]Polygon, error) {
	e, err := j.expression(window)
	if err != nil {
		return nil, err
	}
	session := op.NewSession(op.Settings{Settings: engine.Settings{Unit: j.root().unit}})
	defer session.Close()
	result, err := session.Result(e)
	if err != nil || result.Node.Empty() {
		return nil, err
	}
	var mu sync.Mutex
	var parts [][]Polygon
	keep := func(_ int, shapes []shape.Shape) error {
		part := copied(shapes)
		mu.Lock()
		defer mu.Unlock()
		parts = append(parts, part)
		return nil
	}
	if err := session.Run(ctx, []*engine.Node{result.Node}, engine.Job{Within: []geom.Rect{window}, Report: keep}); err != nil {
		return nil, err
	}
	return slices.Concat(parts...), nil
}

// expression returns the job in a deck's operations.
func (j *job) expression(window geom.Rect) (_ *op.Expr, err error) {
	made := make(map[*node]*op.Expr, len(j.steps))
	apply := func(name string, to *op.Expr, args op.Args) (*op.Expr, error) {
		return op.FindInDecks(name, shape.Polygons).Apply(to, args)
	}
	for _, s := range j.steps {
		switch {
		case s.cell != nil:
			made[s.node] = op.Input(op.Source{Top: model.Unwrap(s.cell)}, shape.Polygons, model.Layer(s.layer))
		case s.given != nil:
			made[s.node] = op.Constant(shape.Polygons, s.given.shapes(&j.work))
		case s.b != nil:
			made[s.node], err = apply(operations[s.rule], made[s.a], op.Args{"other": made[s.b]})
		default:
			made[s.node], err = apply("sized", made[s.a], op.Args{"distance": float64(s.by) * j.root().unit})
		}
		if err != nil {
			return nil, err
		}
	}
	return apply("and", made[j.root()], op.Args{"other": op.Constant(shape.Polygons, []shape.Shape{shape.Box(window)})})
}
