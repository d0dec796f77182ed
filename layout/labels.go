package layout

import (
	"context"
	"iter"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Label is one placed copy of a text.
type Label struct {
	Layer Layer
	Text  string // the file's bytes, which need not be UTF-8
	At    geom.Point
	Cell  *Cell // that it is written in
}

// Labels yields the labels whose position lies within window, edges included.
// No layers means all. An error is the last result.
func (c *Cell) Labels(ctx context.Context, window geom.Rect, layers ...Layer) iter.Seq2[Label, error] {
	return untilError(func(yield func(Label) bool) error {
		f := newFinder(c, Query{Window: window, Layers: layers})
		defer f.release()
		f.walker.Labels = true
		return f.walk(ctx, func(in *model.Instance, layer *model.CellLayer) bool { return f.labels(in, layer, yield) })
	})
}

// labels yields an instance's own labels on one layer, and reports whether to go on.
func (f *finder) labels(in *model.Instance, layer *model.CellLayer, yield func(Label) bool) bool {
	l, own := f.top.Layout, layer.Own()
	f.ids = l.AppendLabels(f.ids[:0], own, in.Window)
	slices.Sort(f.ids)
	for _, i := range f.ids {
		text, at := own.Label(i)
		if at = in.Transform.Point(at); f.Window.ContainsPoint(at) &&
			!yield(Label{Layer(l.Layers[layer.ID]), string(text), at, (*Cell)(in.Owner().Handle())}) {
			return false
		}
	}
	return true
}
