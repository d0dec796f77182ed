package source

import (
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// AppendShapes appends a layer's shapes as they are drawn, unmerged: at least those that touch window.
func (r *Reader) AppendShapes(shapes []shape.Shape, l *Layer, window geom.Rect, arena *shape.Arena) []shape.Shape {
	r.walkOwn(l, false, window, func(own *model.Shapes, t geom.Transform, window geom.Rect) {
		_, onGrid := t.Orientation()
		r.hits = l.Top.Layout.AppendShapes(r.hits[:0], own, window)
		for _, i := range r.hits {
			_, points := own.Outline(i)
			if points == nil && onGrid {
				placed, _ := t.Bounds(own.Bounds[i])
				shapes = append(shapes, arena.Box(placed))
				continue
			}
			if points == nil {
				points = shape.AppendBox(arena.Points(4)[:0], own.Bounds[i])
			}
			shapes = append(shapes, shape.Of(shape.Hull(t.AppendPolygon(arena.Points(len(points))[:0], points))))
		}
	})
	return shapes
}

// AppendLabels appends a layer's labels: at least those in window.
func (r *Reader) AppendLabels(labels []shape.Shape, l *Layer, window geom.Rect, arena *shape.Arena) []shape.Shape {
	r.walkOwn(l, true, window, func(own *model.Shapes, t geom.Transform, window geom.Rect) {
		r.hits = l.Top.Layout.AppendLabels(r.hits[:0], own, window)
		for _, i := range r.hits {
			text, at := own.Label(i)
			label := arena.Of(t.Point(at))
			label.Text = string(text)
			labels = append(labels, label)
		}
	})
	return labels
}

// walkOwn visits each instance's own shapes on a layer, with window in the instance's coordinates.
func (r *Reader) walkOwn(l *Layer, labels bool, window geom.Rect, visit func(own *model.Shapes, t geom.Transform, window geom.Rect)) {
	r.walk(l, l.alone(), labels, window, func(in *model.Instance, t geom.Transform) model.Next {
		if here := in.Cell.Layer(l.ID); here != nil && here.Own() != nil {
			visit(here.Own(), t, t.Preimage(window))
		}
		return model.Descend
	})
}
