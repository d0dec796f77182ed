package oasiswrite

import (
	"iter"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/oasis"
	"github.com/layq/layq/internal/model"
)

// A sketcher turns shapes and labels into elements, in memory that it uses again for the next.
type sketcher struct {
	element
	texts  map[string]uint64 // the number of each label's text
	placed geom.Polygon
	moves  bool // the transform is not the identity
}

// drawn yields a cell's own shapes and labels on one layer, under a transform on the grid.
func (s *sketcher) drawn(c *model.Cell, on *model.CellLayer, t geom.Transform) iter.Seq2[*element, vector] {
	return func(yield func(*element, vector) bool) {
		own := on.Own()
		if own == nil {
			return
		}
		s.layer = c.Layout.Layers[on.ID]
		s.moves = t != geom.Transform{}
		for i := range uint32(len(own.Bounds)) {
			if !yield(&s.element, s.shape(own, i, &t)) {
				return
			}
		}
		for i := range uint32(own.Labels()) {
			text, at := own.Label(i)
			_, properties := own.LabelAnnotation(i).CutStyle()
			s.begin(textRecord, properties)
			s.body = s.body.unsigned(s.texts[string(text)])
			if !yield(&s.element, vectorOf(t.Point(at))) {
				return
			}
		}
	}
}

func (s *sketcher) begin(record byte, a model.Annotation) {
	s.record, s.width, s.height, s.body, s.extra, s.annotation = record, 0, 0, s.body[:0], s.extra[:0], a
}

// shape sets the element to shape i, and returns its position.
func (s *sketcher) shape(own *model.Shapes, i uint32, t *geom.Transform) vector {
	s.begin(polygonRecord, own.ShapeAnnotation(i))
	kind, points := own.Outline(i)
	if kind == model.Path {
		path, known := own.SpineIn(s.placed, i)
		s.placed = path.Spine
		if known && oasis.HoldsPath(path) {
			s.placed = t.AppendPolygon(s.placed[:0], s.placed)
			s.record, s.width = pathRecord, int64(magnitude(int64(path.Width))/2)
			s.extra, s.body = s.extra.ends(s.width, int64(path.Begin), int64(path.End)), s.body.spine(s.placed)
			return vectorOf(s.placed[0])
		}
	}
	if points == nil {
		r := own.Bounds[i]
		if s.moves {
			r, _ = t.Bounds(r)
		}
		s.record, s.width, s.height = rectangleRecord, r.Width(), r.Height()
		return vectorOf(r.Min())
	}
	s.placed = t.AppendPolygon(s.placed[:0], points)
	for len(s.placed) < 3 { // as a path of no width has
		s.placed = append(s.placed, s.placed[len(s.placed)-1])
	}
	s.body = s.body.outline(s.placed)
	return vectorOf(s.placed[0])
}
