package layout

import (
	"context"
	"iter"
	"slices"
	"sync"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Mode is how a shape must meet a window.
type Mode uint8

// The modes. A window is closed: its edges belong to it.
const (
	Touch   Mode = iota // it shares at least one point with the window
	Overlap             // it shares some area
	Inside              // it lies within the window
)

// A Query picks shapes by a window.
type Query struct {
	Window   geom.Rect
	Layers   []Layer // none means all
	Mode     Mode
	ByBounds bool // test a shape's bounding box, not its outline
	Own      bool // leave out the shapes of the cells that are placed
}

// ErrTooMany ends a query that would have to visit millions of placements in a
// cell that expands to over 10^11 shapes. Small windows on such a cell still work.
var ErrTooMany = model.ErrTooMany

// Window yields every shape on the layers that touches window, whole, and once
// for each placement. No layers means all. It is a simpler [Cell.Search], which takes no
// context and yields no error. On a saved index, check [Layout.Err] afterwards.
func (c *Cell) Window(window geom.Rect, layers ...Layer) iter.Seq[Shape] {
	return func(yield func(Shape) bool) {
		f := newFinder(c, Query{Window: window, Layers: layers})
		defer f.release()
		f.walker.Tireless = true
		_ = f.search(context.Background(), func(*model.Instance) bool { return yield(f.shape) }) // Layout.Err keeps it
	}
}

// Search yields every shape that q picks, whole, and once for each placement.
// An error is the last result, and means that the others are incomplete.
func (c *Cell) Search(ctx context.Context, q Query) iter.Seq2[Shape, error] {
	return untilError(func(yield func(Shape) bool) error {
		f := newFinder(c, q)
		defer f.release()
		return f.search(ctx, func(*model.Instance) bool { return yield(f.shape) })
	})
}

// untilError yields what produce does, and then its error, unless the caller has stopped.
func untilError[T any](produce func(yield func(T) bool) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		wanted := true
		err := produce(func(v T) bool {
			wanted = yield(v, nil)
			return wanted
		})
		if err != nil && wanted {
			var none T
			yield(none, err)
		}
	}
}

// A finder is one query under way, with scratch memory that outlives it.
type finder struct {
	Query
	placer
	top    *model.Cell
	walker model.Walker
	ids    []uint32
	shape  Shape // the current one
}

var finders = sync.Pool{New: func() any { return new(finder) }}

func newFinder(c *Cell, q Query) *finder {
	f := finders.Get().(*finder)
	f.Query, f.top = q, model.Unwrap(c)
	f.walker.Layers, f.walker.Ordered, f.walker.ByBounds = layerSet(f.top.Layout, q.Layers), true, q.ByBounds
	if q.Own {
		f.walker.Only = func(c *model.Cell) bool { return c.Inline }
	}
	return f
}

// release lets go of the layout, which the pool must not keep alive.
func (f *finder) release() {
	f.walker.Reset()
	f.top, f.shape = nil, Shape{}
	finders.Put(f)
}

func layerSet(l *model.Layout, layers []Layer) model.LayerSet {
	if len(layers) == 0 {
		return nil
	}
	inner := make([]model.Layer, len(layers))
	for i, layer := range layers {
		inner[i] = model.Layer(layer)
	}
	return l.LayerSet(inner...)
}

// search sets f.shape to each shape that the query picks, and calls found, until that returns false.
func (f *finder) search(ctx context.Context, found func(*model.Instance) bool) error {
	return f.walk(ctx, func(in *model.Instance, layer *model.CellLayer) bool {
		drawn := layer.Drawn()
		f.shape.Layer, f.shape.Cell, f.shape.member = Layer(f.top.Layout.Layers[layer.ID]), (*Cell)(in.Owner().Handle()), in.Member()
		for _, n := range f.candidates(in, layer) {
			own, i := drawn.Shape(n)
			f.place(&f.shape, own, i, &in.Transform)
			if f.picks(&f.shape) && !found(in) {
				return false
			}
		}
		return true
	})
}

// walk visits each layer of each instance that may hold something in the window, until visit returns false.
func (f *finder) walk(ctx context.Context, visit func(*model.Instance, *model.CellLayer) bool) error {
	return f.walker.Walk(ctx, f.top, f.Window, func(in *model.Instance) model.Next {
		for i := range in.Cell.Layers {
			if layer := &in.Cell.Layers[i]; f.concerns(in, layer) && !visit(in, layer) {
				return model.Stop
			}
		}
		return model.Descend
	})
}

// concerns reports whether an instance's own content on a layer may be in the window.
func (f *finder) concerns(in *model.Instance, layer *model.CellLayer) bool {
	return f.walker.Layers.Has(layer.ID) && layer.Extent.Touches(in.Window) && layer.Drawn().Flat != nil
}

// candidates returns the numbers of the shapes whose bounds touch the window, in order if the walk is.
func (f *finder) candidates(in *model.Instance, layer *model.CellLayer) []uint32 {
	drawn := layer.Drawn()
	if in.Window.Contains(layer.Extent) && !drawn.Edited() {
		f.ids = f.ids[:0]
		for i := range drawn.Len() {
			f.ids = append(f.ids, uint32(i))
		}
		return f.ids
	}
	f.ids = drawn.AppendShapes(f.ids[:0], f.top.Layout, in.Window)
	if f.walker.Ordered {
		slices.Sort(f.ids)
	}
	return f.ids
}

func (q *Query) picks(s *Shape) bool { return q.picksIn(q.Window, s.Bounds, s.points) }

// picksIn tests a shape against the window in any frame that the two share. Nil points are the bounds.
func (q *Query) picksIn(window, bounds geom.Rect, points geom.Polygon) bool {
	plain := points == nil || q.ByBounds
	switch q.Mode {
	case Inside:
		return window.Contains(bounds)
	case Overlap:
		return window.Overlaps(bounds) && (plain || points.Overlaps(window))
	}
	return window.Touches(bounds) && (plain || window.Contains(bounds) || points.Touches(window))
}
