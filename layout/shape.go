package layout

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Kind is how a shape was drawn.
type Kind uint8

// A polygon that is a rectangle is a Box, and a box placed at a slant is a Polygon.
const (
	Box     = Kind(model.Box)
	Polygon = Kind(model.Polygon)
	Path    = Kind(model.Path)
)

// String returns "box", "polygon" or "path".
func (k Kind) String() string {
	switch k {
	case Box:
		return "box"
	case Path:
		return "path"
	}
	return "polygon"
}

// A Shape is one placed copy of a box, polygon or path. It may be kept.
type Shape struct {
	Layer  Layer
	Kind   Kind
	Cell   *Cell // that it is drawn in
	Bounds geom.Rect

	points geom.Polygon // nil if the bounds are all of it
	drawnAs

	isUnder bool       // it was asked for at a point,
	under   geom.Point // which is this
}

// drawnAs says where a shape or label is drawn.
type drawnAs struct {
	own    *model.Shapes
	number uint32
	member model.Member
	turn   geom.Orientation // of a path
	onGrid bool             // likewise
}

// A Property is a name with its values, as a file attaches them to a shape.
type Property struct {
	Name   string // for GDSII, the attribute number in decimal
	Values []any  // each a string, int64, uint64 or float64; GDSII has one string
}

// Properties returns the shape's own properties, in the file's order. Those of its placements are not included.
func (s Shape) Properties() []Property {
	if s.own == nil {
		return nil
	}
	return propertiesOf(s.own.ShapeAnnotation(s.number))
}

func propertiesOf(a model.Annotation) (properties []Property) {
	for _, p := range a.Properties() {
		properties = append(properties, Property(p))
	}
	return properties
}

// Path returns the spine, the width and the ends of a path. It returns false for any other shape, for a path that is
// magnified or placed at a slant, and for one from a saved index of a release that kept only outlines.
func (s Shape) Path() (geom.Path, bool) {
	if s.Kind != Path || !s.onGrid {
		return geom.Path{}, false
	}
	p, known := s.own.Spine(s.number)
	t := geom.Place(s.turn, geom.Point{})
	turned, _ := t.Bounds(s.own.Bounds[s.number])
	p.Spine = t.Moved(geom.Edge{A: turned.Min(), B: s.Bounds.Min()}.Delta()).AppendPolygon(p.Spine[:0], p.Spine)
	return p, known
}

// AppendOutline appends the shape's vertices to dst. Those of a rectangle run
// clockwise from its lower left corner.
func (s Shape) AppendOutline(dst geom.Polygon) geom.Polygon {
	if s.points != nil {
		return append(dst, s.points...)
	}
	corners := s.Bounds.Corners()
	return append(dst, corners[0], corners[3], corners[2], corners[1])
}

func (s *Shape) distance(p geom.Point) float64 {
	if s.points != nil {
		return s.points.Distance(p)
	}
	return s.Bounds.Distance(p)
}

// A placer transforms shapes into the top cell's frame. It takes memory for their
// points from shared blocks, so that a shape seldom costs an allocation.
type placer struct{ spare geom.Polygon }

// place gives s the geometry of shape i of own, under t.
func (p *placer) place(s *Shape, own *model.Shapes, i uint32, t *geom.Transform) {
	kind, outline := own.Outline(i)
	s.Kind, s.points, s.own, s.number = Kind(kind), nil, own, i
	if kind == model.Path {
		s.turn, s.onGrid = t.Orientation()
	}
	if outline == nil {
		r := own.Bounds[i]
		if t.Rectilinear() {
			s.Bounds = geom.RectOf(t.Point(r.Min()), t.Point(r.Max()))
			return
		}
		corners := r.Corners()
		outline, s.Kind = corners[:], max(s.Kind, Polygon)
	}
	const block = 512
	if len(p.spare) < len(outline) {
		p.spare = make(geom.Polygon, max(block, len(outline)))
	}
	s.points, p.spare = t.AppendPolygon(p.spare[:0:len(outline)], outline), p.spare[len(outline):]
	s.Bounds = s.points.Bounds()
}

// hasArea reports whether s covers some area. A bow tie does, though its signed area is 0.
func (s *Shape) hasArea() bool {
	return s.Bounds.Overlaps(s.Bounds) && (s.points == nil || s.points.Area() != 0 || s.points.Overlaps(s.Bounds))
}

// touches reports whether two shapes share a point.
func (s *Shape) touches(other *Shape) bool {
	shared := s.Bounds.Intersect(other.Bounds)
	switch {
	case shared.Empty():
		return false
	case s.points == nil:
		return other.points == nil || other.points.Touches(shared)
	case other.points == nil:
		return s.points.Touches(shared)
	}
	var few [32]geom.Edge
	near := few[:0]
	for i := range other.points {
		if e := other.points.Edge(i); e.Bounds().Touches(shared) {
			near = append(near, e)
		}
	}
	for i := range s.points {
		if e := s.points.Edge(i); e.Bounds().Touches(shared) && slices.ContainsFunc(near, e.Meets) {
			return true
		}
	}
	// No edges meet, so one lies wholly within the other, or they are apart.
	covers := func(p geom.Polygon, q geom.Point) bool { return p.Touches(geom.RectOf(q, q)) }
	return covers(s.points, other.points[0]) || covers(other.points, s.points[0])
}
