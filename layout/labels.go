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

	drawnAs
}

// Properties returns the label's own properties, in the file's order.
func (l Label) Properties() []Property {
	if l.own == nil {
		return nil
	}
	return propertiesOf(l.own.LabelAnnotation(l.number))
}

// Labels yields the labels whose position lies within window, edges included.
// No layers means all. An error is the last result.
func (c *Cell) Labels(ctx context.Context, window geom.Rect, layers ...Layer) iter.Seq2[Label, error] {
	return c.labels(ctx, Query{Window: window, Layers: layers})
}

// OwnLabels is like [Cell.Labels], but leaves out those of the cells that c places.
func (c *Cell) OwnLabels(ctx context.Context, window geom.Rect, layers ...Layer) iter.Seq2[Label, error] {
	return c.labels(ctx, Query{Window: window, Layers: layers, Own: true})
}

func (c *Cell) labels(ctx context.Context, q Query) iter.Seq2[Label, error] {
	return untilError(func(yield func(Label) bool) error {
		f := newFinder(c, q)
		defer f.release()
		f.walker.Labels = true
		return f.walk(ctx, func(in *model.Instance, layer *model.CellLayer) bool {
			for own, i := range f.labels(in, layer.Drawn()) {
				if !yield(f.label(in, layer, own, i)) {
					return false
				}
			}
			return true
		})
	})
}

// label returns label i of a list, as an instance places it.
func (f *finder) label(in *model.Instance, layer *model.CellLayer, own *model.Shapes, i uint32) Label {
	text, at := own.Label(i)
	return Label{
		Layer: Layer(f.top.Layout.Layers[layer.ID]), Text: string(text), At: in.Transform.Point(at), Cell: (*Cell)(in.Owner().Handle()),
		drawnAs: drawnAs{own: own, number: i, member: in.Member()},
	}
}

// labels yields the list and the number of each of an instance's own labels within the window.
func (f *finder) labels(in *model.Instance, drawn model.Drawn) iter.Seq2[*model.Shapes, uint32] {
	return func(yield func(*model.Shapes, uint32) bool) {
		f.ids = drawn.AppendLabels(f.ids[:0], f.top.Layout, in.Window)
		slices.Sort(f.ids)
		for _, n := range f.ids {
			own, i := drawn.Label(n)
			if _, at := own.Label(i); f.Window.ContainsPoint(in.Transform.Point(at)) && !yield(own, i) {
				return
			}
		}
	}
}
