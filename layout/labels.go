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
		return f.walk(ctx, func(in *model.Instance, layer *model.CellLayer) bool {
			for i, at := range f.labels(in, layer.Own()) {
				text, _ := layer.Own().Label(i)
				if !yield(Label{Layer(f.top.Layout.Layers[layer.ID]), string(text), at, (*Cell)(in.Owner().Handle())}) {
					return false
				}
			}
			return true
		})
	})
}

// labels yields the number and the placed position of each of an instance's own labels within the window.
func (f *finder) labels(in *model.Instance, own *model.Shapes) iter.Seq2[uint32, geom.Point] {
	return func(yield func(uint32, geom.Point) bool) {
		f.ids = f.top.Layout.AppendLabels(f.ids[:0], own, in.Window)
		slices.Sort(f.ids)
		for _, i := range f.ids {
			_, at := own.Label(i)
			at = in.Transform.Point(at)
			if f.Window.ContainsPoint(at) && !yield(i, at) {
				return
			}
		}
	}
}
