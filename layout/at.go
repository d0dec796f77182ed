package layout

import (
	"context"
	"iter"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Hit is a shape under a point.
type Hit struct {
	Shape
	Cells []*Cell // from the queried cell down to the shape's own
}

// At yields the shapes that cover p, edges included, in the order of their
// layers. No layers means all. An error is the last result.
func (c *Cell) At(ctx context.Context, p geom.Point, layers ...Layer) iter.Seq2[Hit, error] {
	return untilError(func(yield func(Hit) bool) error {
		f := newFinder(c, Query{Window: geom.RectOf(p, p), Layers: layers})
		defer f.release()
		wanted, one := f.walker.Layers, make(model.LayerSet, len(f.top.Layout.Layers))
		f.walker.Layers = one
		for i := range f.top.Layers {
			layer, more := &f.top.Layers[i], true
			if !wanted.Has(layer.ID) || layer.Shapes == 0 || !layer.Extent.ContainsPoint(p) {
				continue
			}
			one[layer.ID] = true
			err := f.search(ctx, func(in *model.Instance) bool {
				more = yield(Hit{f.shape, cellsDownTo(in)})
				return more
			})
			one[layer.ID] = false
			if err != nil || !more {
				return err
			}
		}
		return f.top.Layout.Err()
	})
}

func cellsDownTo(in *model.Instance) (cells []*Cell) {
	for ; in != nil; in = in.Parent {
		if !in.Cell.Inline {
			cells = append(cells, (*Cell)(in.Cell.Handle()))
		}
	}
	slices.Reverse(cells)
	return cells
}
