package main

import (
	"context"
	"errors"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// editCalls each leave the layout as they found it. Some search it after each edit, as an editor does to draw it.
func (c *course) editCalls() []call {
	e := layout.NewEditor(c.top.Layout())
	found := func(ctx context.Context, p geom.Point) (float64, error) {
		top, err := e.Layout().Top(c.Top)
		if err != nil {
			return 0, err
		}
		return counted(top.Search(ctx, layout.Query{Window: c.around(p, 1), Layers: []layout.Layer{c.First}, ByBounds: true}))
	}
	draw := func(p geom.Point) (layout.ID, error) { return e.AddBox(c.Top, c.First, c.around(p, 1)) }
	step, some := geom.Place(geom.R0, geom.Point{X: 1}), c.Points[:min(len(c.Points), 10)]
	return []call{
		once("`Take`, the top cell", func(context.Context) (float64, error) {
			empty, err := (&layout.Builder{Unit: c.top.Layout().Unit()}).Build()
			if err != nil {
				return 0, err
			}
			other := layout.NewEditor(empty)
			if err := other.Take(layout.Mapping{}, c.top); err != nil {
				return 0, err
			}
			return girth(other.Layout().Tops()[0].Extent()), nil
		}),
		atEach("`AddBox`, `Move` and `Delete`", c.Points, func(_ context.Context, p geom.Point) (float64, error) {
			id, err := draw(p)
			return 0, errors.Join(err, e.Move(step, id), e.Delete(id))
		}),
		atEach("`AddBox`, `Search` and `Delete`", some, func(ctx context.Context, p geom.Point) (float64, error) {
			id, errDraw := draw(p)
			count, err := found(ctx, p)
			return count, errors.Join(errDraw, err, e.Delete(id))
		}),
		atEach("`Snapshot`, `AddBox`, `Restore` and `Search`", some, func(ctx context.Context, p geom.Point) (float64, error) {
			before := e.Snapshot()
			if _, err := draw(p); err != nil {
				return 0, err
			}
			e.Restore(before)
			return found(ctx, p)
		}),
		atEach("`Place`, `Search` and `Delete`", some, func(ctx context.Context, p geom.Point) (float64, error) {
			if c.Cell == c.Top { // the layout is flat
				return 0, nil
			}
			id, errPlace := e.Place(c.Top, c.Cell, geom.Place(geom.R0, p))
			count, err := found(ctx, p)
			return count, errors.Join(errPlace, err, e.Delete(id))
		}),
	}
}
