package source

import (
	"fmt"
	"math"
	"strconv"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// AppendShapes appends a layer's shapes as they are drawn, unmerged: at least those that touch window.
func (r *Reader) AppendShapes(shapes []shape.Shape, l *Layer, window geom.Rect, arena *shape.Arena) []shape.Shape {
	r.walkOwn(l, false, window, func(drawn model.Drawn, t geom.Transform, window geom.Rect) {
		r.hits = drawn.AppendShapes(r.hits[:0], l.Top.Layout, window)
		for _, n := range r.hits {
			own, i := drawn.Shape(n)
			polygon := placedShape(own, i, t, arena)
			if l.Props {
				polygon.Props = propsOf(own.ShapeAnnotation(i))
			}
			shapes = append(shapes, polygon)
		}
	})
	return shapes
}

func placedShape(own *model.Shapes, i uint32, t geom.Transform, arena *shape.Arena) shape.Shape {
	_, points := own.Outline(i)
	if _, onGrid := t.Orientation(); points == nil && onGrid {
		placed, _ := t.Bounds(own.Bounds[i])
		return arena.Box(placed)
	}
	if points == nil {
		points = shape.AppendBox(arena.Points(4)[:0], own.Bounds[i])
	}
	return shape.Of(shape.Hull(t.AppendPolygon(arena.Points(len(points))[:0], points)))
}

// propsOf returns a shape's properties. A name that is a number, as all are in GDSII, is that number.
func propsOf(annotation model.Annotation) (props shape.Props) {
	for _, property := range annotation.Properties() {
		var key, value any = property.Name, nil
		if number, err := strconv.ParseInt(property.Name, 10, 64); err == nil {
			key = number
		}
		if len(property.Values) > 1 {
			value = fmt.Sprint(property.Values)
		} else if len(property.Values) == 1 {
			value = property.Values[0]
		}
		if unsigned, is := value.(uint64); is && unsigned <= math.MaxInt64 {
			value = int64(unsigned)
		}
		props = props.With(key, value)
	}
	return props
}

// AppendLabels appends a layer's labels: at least those in window.
func (r *Reader) AppendLabels(labels []shape.Shape, l *Layer, window geom.Rect, arena *shape.Arena) []shape.Shape {
	r.walkOwn(l, true, window, func(drawn model.Drawn, t geom.Transform, window geom.Rect) {
		r.hits = drawn.AppendLabels(r.hits[:0], l.Top.Layout, window)
		for _, n := range r.hits {
			own, i := drawn.Label(n)
			text, at := own.Label(i)
			label := arena.Of(t.Point(at))
			style, _ := own.LabelAnnotation(i).CutStyle()
			label.Text, label.Orientation = string(text), shape.Facing(t.After(geom.NewTransform(style.Mirror, style.Degrees, 1, geom.Point{})))
			if l.Props {
				label.Props = propsOf(own.LabelAnnotation(i))
			}
			labels = append(labels, label)
		}
	})
	return labels
}

// walkOwn visits each instance's own shapes on a layer, with window in the instance's coordinates.
func (r *Reader) walkOwn(l *Layer, labels bool, window geom.Rect, visit func(drawn model.Drawn, t geom.Transform, window geom.Rect)) {
	r.walk(l, l.alone(), labels, window, func(in *model.Instance, t geom.Transform) model.Next {
		if here := in.Cell.Layer(l.ID); here != nil && here.Drawn().Flat != nil {
			visit(here.Drawn(), t, t.Preimage(window))
		}
		return model.Descend
	})
}
