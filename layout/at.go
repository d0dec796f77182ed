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
	// Instance names the placement that the shape lies in, after those above it, with slashes.
	// Routers write such names as property 61. It is empty if none of the placements has one.
	Instance string
}

// mostSorted bounds the hits that are held to be sorted, since an array may stack billions of shapes on one point.
const mostSorted = 1 << 12

// At yields the shapes that cover p, edges included, in the order of their
// layers. No layers means all. An error is the last result.
func (c *Cell) At(ctx context.Context, p geom.Point, layers ...Layer) iter.Seq2[Hit, error] {
	return untilError(func(yield func(Hit) bool) error {
		f := newFinder(c, Query{Window: geom.RectOf(p, p), Layers: layers})
		defer f.release()
		hits := make([]Hit, 0, 16)
		err := f.search(ctx, func(in *model.Instance) bool {
			hits = append(hits, f.hit(in))
			return len(hits) < mostSorted
		})
		if err != nil {
			return err
		}
		if len(hits) == mostSorted {
			return f.hitsByLayer(ctx, yield)
		}
		slices.SortStableFunc(hits, func(a, b Hit) int { return a.Layer.Compare(b.Layer) })
		slices.Values(hits)(yield)
		return nil
	})
}

// hitsByLayer holds no hits, at the cost of a walk for each layer.
func (f *finder) hitsByLayer(ctx context.Context, yield func(Hit) bool) error {
	wanted, one := f.walker.Layers, make(model.LayerSet, len(f.top.Layout.Layers))
	f.walker.Layers = one
	for i := range f.top.Layers {
		id, more := f.top.Layers[i].ID, true
		if !wanted.Has(id) {
			continue
		}
		one[id] = true
		err := f.search(ctx, func(in *model.Instance) bool {
			more = yield(f.hit(in))
			return more
		})
		one[id] = false
		if err != nil || !more {
			return err
		}
	}
	return nil
}

// hit returns the current shape, which was found at a point.
func (f *finder) hit(in *model.Instance) Hit {
	hit := Hit{f.shape, cellsDownTo(in), model.JoinNames(in.Names())}
	hit.under, hit.isUnder = f.Window.Min(), true
	return hit
}

func cellsDownTo(in *model.Instance) []*Cell {
	cells := make([]*Cell, 0, in.Depth+1)
	for ; in != nil; in = in.Parent {
		if !in.Cell.Inline {
			cells = append(cells, (*Cell)(in.Cell.Handle()))
		}
	}
	slices.Reverse(cells)
	return cells
}
