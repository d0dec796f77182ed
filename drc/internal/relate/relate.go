package relate

import (
	"slices"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// Touch reports whether two shapes share a point. A pair includes the space between its edges.
func (t *Tester) Touch(a *shape.Shape, ofA shape.Kind, b *shape.Shape, ofB shape.Kind) bool {
	switch {
	case !a.Bounds.Touches(b.Bounds):
		return false
	case ofA == shape.Pairs:
		return t.Touch(AsPolygon(a), shape.Polygons, b, ofB)
	case ofB == shape.Pairs || ofA > ofB:
		return t.Touch(b, ofB, a, ofA)
	case ofA != shape.Polygons:
		return segment(a).Meets(segment(b))
	case ofB != shape.Polygons:
		return t.meets(a, segment(b)) || t.covers(a, b.Points[0], b.Points[0])
	case a.IsBox() && (b.IsBox() || a.Bounds.Contains(b.Bounds)):
		return true
	case IsLarge(a) && !IsLarge(b):
		a, b = b, a
	}
	for _, e := range t.near(0, a, b.Bounds) {
		if t.meets(b, e) {
			return true
		}
	}
	return t.covers(b, a.Points[0], a.Points[0]) || t.covers(a, b.Points[0], b.Points[0])
}

// segment returns an edge, or a label's place as an edge of no length.
func segment(s *shape.Shape) geom.Edge {
	return geom.Edge{A: s.Points[0], B: s.Points[len(s.Points)-1]}
}

// AsPolygon returns the space between the edges of a pair. It may have no area.
func AsPolygon(pair *shape.Shape) *shape.Shape {
	return &shape.Shape{Points: pair.Quadrilateral(), Bounds: pair.Bounds}
}

// meets reports whether an edge shares a point with a polygon's outline.
func (t *Tester) meets(polygon *shape.Shape, e geom.Edge) bool {
	return slices.ContainsFunc(t.near(1, polygon, e.Bounds()), e.Meets)
}

// Overlap reports whether two polygons share some area.
func (t *Tester) Overlap(a, b *shape.Shape) bool {
	if !a.Bounds.Overlaps(b.Bounds) {
		return false
	}
	if b.IsBox() {
		a, b = b, a
	}
	if a.IsBox() {
		if place, known := t.placeOfBox(a.Bounds, b); known {
			return place&region.Inside != 0
		}
	}
	return !t.Combine(region.And, []shape.Shape{*a}, []shape.Shape{*b}).Empty()
}

// Within reports whether polygon b covers all of polygon a.
func (t *Tester) Within(a, b *shape.Shape) bool {
	if !b.Bounds.Contains(a.Bounds) || b.IsBox() {
		return b.Bounds.Contains(a.Bounds)
	}
	if place, known := t.placeOfBox(a.Bounds, b); known && (a.IsBox() || place != region.Inside|region.Outside) {
		return place == region.Inside
	}
	return t.Combine(region.Not, []shape.Shape{*a}, []shape.Shape{*b}).Empty()
}

// placeOfBox returns where the inside of a box lies with respect to a polygon, if that is plain to see.
func (t *Tester) placeOfBox(box geom.Rect, polygon *shape.Shape) (place region.Place, known bool) {
	if box.Width() == 0 || box.Height() == 0 {
		return 0, false
	}
	entered := false
	for _, e := range t.near(1, polygon, box) {
		if b := e.Bounds(); b.MaxX > box.MinX && b.MinX < box.MaxX && b.MaxY > box.MinY && b.MinY < box.MaxY {
			if e.Slanted() {
				return 0, false
			}
			entered = true
		}
	}
	switch {
	case entered: // unless the edge is a cut that leads to a hole, which takes more points
		return region.Inside | region.Outside, len(polygon.Holes) > 0 || len(polygon.Points) <= 8
	case t.covers(polygon, box.Min(), box.Max()):
		return region.Inside, true
	}
	return region.Outside, true
}

// Reaches reports whether some stretch of an edge lies in a place with respect to a polygon.
func (t *Tester) Reaches(e geom.Edge, place region.Place, polygon *shape.Shape) bool {
	if !t.meets(polygon, e) {
		return place&region.Inside != 0 && t.covers(polygon, e.A, e.A) || place&region.Outside != 0 && !t.covers(polygon, e.A, e.A)
	}
	if e.A == e.B {
		return place&region.OnOutline != 0
	}
	if b, box := e.Bounds(), polygon.Bounds; polygon.IsBox() && !e.Slanted() && place&region.OnOutline == 0 {
		enters := b.MaxX > box.MinX && b.MinX < box.MaxX && b.MaxY > box.MinY && b.MinY < box.MaxY
		return place&region.Inside != 0 && enters || place&region.Outside != 0 && !box.Contains(b)
	}
	polygons := []shape.Shape{*polygon}
	return !t.CutEdges(region.EdgeSet([]geom.Edge{e}), t.Merged(t.Frame(e.Bounds(), polygons), polygons), place).Empty()
}

// Meets reports whether a shape shares a point with window.
func (t *Tester) Meets(s *shape.Shape, kind shape.Kind, window geom.Rect) bool {
	switch {
	case kind != shape.Polygons || window.Contains(s.Bounds):
		return s.Touches(kind, window)
	case s.IsBox():
		return s.Bounds.Touches(window)
	}
	touches := func(e geom.Edge) bool { return e.Touches(window) }
	return slices.ContainsFunc(t.near(1, s, window), touches) || t.covers(s, window.Min(), window.Min())
}

// Holds reports whether a polygon covers the space between the edges of a pair, which may have no area.
func (t *Tester) Holds(polygon, pair *shape.Shape) bool {
	between := AsPolygon(pair)
	if between.Points.Area() > 0 {
		return t.Within(between, polygon)
	}
	return !t.outlineReaches(between, region.Outside, polygon)
}

// Enters reports whether the space between the edges of a pair, which may have no area, reaches into a polygon.
func (t *Tester) Enters(pair, polygon *shape.Shape) bool {
	between := AsPolygon(pair)
	if between.Points.Area() > 0 {
		return t.Overlap(between, polygon)
	}
	return t.outlineReaches(between, region.Inside, polygon)
}

func (t *Tester) outlineReaches(of *shape.Shape, place region.Place, polygon *shape.Shape) bool {
	for e := range of.Edges {
		if t.Reaches(e, place, polygon) {
			return true
		}
	}
	return false
}
