package model

import "github.com/layq/layq/geom"

// A Kind is how a file described a shape.
type Kind uint32

// A polygon that is a rectangle is a Box. A Path is kept as its outline, beside its [Shapes.Spine].
const (
	Box Kind = iota
	Polygon
	Path
)

// Shapes are one cell's own shapes and labels on one layer. Shapes are
// numbered from 0, plain boxes first.
type Shapes struct {
	Bounds []geom.Rect // of every shape

	outlines []outline // of the shapes after the plain boxes
	points   []geom.Point
	labels   []label
	texts    []byte

	annotations annotations // of the shapes, and then of the labels
	spines      annotations // of the paths

	shapeIndex, labelIndex lazyIndex

	key *Key // of the one element of a list that an edit has made
}

// An outline's points, and a label's text, begin where those of the one before end.
type (
	outline struct {
		end  uint32
		kind Kind
	}
	label struct {
		at  geom.Point
		end uint32
	}
)

// Boxes returns how many shapes, from the first, are plain boxes.
func (s *Shapes) Boxes() int { return len(s.Bounds) - len(s.outlines) }

// Outline returns shape i's kind and points. The points are nil if its bounds
// are all of it, as for a box or a straight path, and must not be changed.
func (s *Shapes) Outline(i uint32) (Kind, geom.Polygon) {
	k := int(i) - s.Boxes()
	if k < 0 {
		return Box, nil
	}
	begin, o := uint32(0), s.outlines[k]
	if k > 0 {
		begin = s.outlines[k-1].end
	}
	if begin == o.end {
		return o.kind, nil
	}
	return o.kind, s.points[begin:o.end:o.end]
}

// Labels returns how many labels there are.
func (s *Shapes) Labels() int { return len(s.labels) }

// Label returns label i. The text must not be changed.
func (s *Shapes) Label(i uint32) (text []byte, at geom.Point) {
	begin := uint32(0)
	if i > 0 {
		begin = s.labels[i-1].end
	}
	return s.texts[begin:s.labels[i].end], s.labels[i].at
}

// AppendShapes appends the number of each shape whose bounds touch window, in no particular order.
func (l *Layout) AppendShapes(dst []uint32, s *Shapes, window geom.Rect) []uint32 {
	if len(s.Bounds) < leastIndexed {
		return appendTouching(dst, s.Bounds, window)
	}
	return s.shapeIndex.appendSearch(dst, window, l, len(s.Bounds), func() []geom.Rect { return s.Bounds })
}

// AppendLabels appends the number of each label within window, in no particular order.
func (l *Layout) AppendLabels(dst []uint32, s *Shapes, window geom.Rect) []uint32 {
	if len(s.labels) >= leastIndexed {
		return s.labelIndex.appendSearch(dst, window, l, len(s.labels), s.labelBounds)
	}
	for i := range s.labels {
		if window.ContainsPoint(s.labels[i].at) {
			dst = append(dst, uint32(i))
		}
	}
	return dst
}

func (s *Shapes) labelBounds() []geom.Rect {
	bounds := make([]geom.Rect, len(s.labels))
	for i, label := range s.labels {
		bounds[i] = geom.RectOf(label.at, label.at)
	}
	return bounds
}

// HasZeroArea reports whether any shape has no area.
func (s *Shapes) HasZeroArea() bool {
	for i := range uint32(len(s.Bounds)) {
		if s.zeroArea(i) {
			return true
		}
	}
	return false
}

func (s *Shapes) zeroArea(i uint32) bool {
	_, points := s.Outline(i)
	return s.Bounds[i].Width() == 0 || s.Bounds[i].Height() == 0 || points != nil && points.Area() == 0
}
