// Package shape holds whole polygons, edges, edge pairs and labels: what a
// layer is made of, when an operation looks at its members one by one.
package shape

import (
	"cmp"
	"slices"

	"github.com/layq/layq/geom"
)

// A Kind is what a layer holds. Kinds are bits, so a set of them is a Kind too.
type Kind uint8

// The kinds of layer.
const (
	Polygons Kind = 1 << iota
	Edges
	Pairs
	Labels

	Any = Polygons | Edges | Pairs | Labels
)

func (k Kind) String() string {
	var names string
	for i, name := range [...]string{"polygons", "edges", "edge pairs", "labels"} {
		if k&(1<<i) == 0 {
			continue
		}
		if names != "" {
			names += " or "
		}
		names += name
	}
	return names
}

// A Shape is one member of a layer, in database units. Its kind is its layer's.
// Outlines and edges run with their inside on the right. Its points never change.
type Shape struct {
	// Points are a polygon's hull, an edge's two ends, the ends of a pair's
	// first and second edge, or a label's place.
	Points geom.Polygon
	Holes  []geom.Polygon
	Bounds geom.Rect

	Text      string // of a label
	Props     Props
	Symmetric bool // of a pair: it comes from a check of one layer, so neither edge is the first

	Orientation geom.Orientation // of a label
}

// Bytes is about how much memory a small shape takes.
const Bytes = 136

// Of returns the shape that has these points and holes.
func Of(points geom.Polygon, holes ...geom.Polygon) Shape {
	return Shape{Points: points, Holes: holes, Bounds: points.Bounds()}
}

// Box returns a rectangle as a polygon.
func Box(r geom.Rect) Shape { return Shape{Points: AppendBox(nil, r), Bounds: r} }

// AppendBox appends the hull of a rectangle.
func AppendBox(points geom.Polygon, r geom.Rect) geom.Polygon {
	return append(points, r.Min(), geom.Point{X: r.MinX, Y: r.MaxY}, r.Max(), geom.Point{X: r.MaxX, Y: r.MinY})
}

// First returns an edge, or the first edge of a pair.
func (s *Shape) First() geom.Edge { return geom.Edge{A: s.Points[0], B: s.Points[1]} }

// Second returns the second edge of a pair.
func (s *Shape) Second() geom.Edge { return geom.Edge{A: s.Points[2], B: s.Points[3]} }

// Rings yields a polygon's hull, and then its holes.
func (s *Shape) Rings(yield func(geom.Polygon) bool) {
	if !yield(s.Points) {
		return
	}
	for _, hole := range s.Holes {
		if !yield(hole) {
			return
		}
	}
}

// Edges yields the edges of a polygon's hull, and then those of its holes.
func (s *Shape) Edges(yield func(geom.Edge) bool) {
	for ring := range s.Rings {
		for i := range ring {
			if !yield(ring.Edge(i)) {
				return
			}
		}
	}
}

// IsBox reports whether a polygon is an axis-parallel rectangle.
func (s *Shape) IsBox() bool { return len(s.Points) == 4 && len(s.Holes) == 0 && s.Points.IsRect() }

// Clone returns s with points of its own.
func (s *Shape) Clone() Shape {
	clone := *s
	clone.Points, clone.Holes = slices.Clone(s.Points), slices.Clone(s.Holes)
	for i, hole := range s.Holes {
		clone.Holes[i] = slices.Clone(hole)
	}
	return clone
}

// Touches reports whether s shares a point with window. A pair includes the space between its edges.
func (s *Shape) Touches(kind Kind, window geom.Rect) bool {
	if !window.Touches(s.Bounds) || window.Contains(s.Bounds) {
		return window.Touches(s.Bounds)
	}
	switch kind {
	case Edges:
		return s.First().Touches(window)
	case Pairs:
		return PairTouches(s.First(), s.Second(), window)
	}
	return s.Points.Touches(window) && !slices.ContainsFunc(s.Holes, func(hole geom.Polygon) bool { return surrounds(hole, window) })
}

// PairTouches reports whether the convex hull of two edges shares a point with window.
func PairTouches(e, f geom.Edge, window geom.Rect) bool {
	if bounds := e.Bounds().Union(f.Bounds()); !window.Touches(bounds) || window.Contains(bounds) {
		return window.Touches(bounds)
	}
	for _, triangle := range [...][3]geom.Point{{e.A, e.B, f.A}, {e.A, e.B, f.B}, {f.A, f.B, e.A}, {f.A, f.B, e.B}} {
		if geom.Polygon(triangle[:]).Touches(window) {
			return true
		}
	}
	return false
}

// surrounds reports whether r lies inside a ring, clear of its edges.
func surrounds(ring geom.Polygon, r geom.Rect) bool {
	if !ring.Bounds().Contains(r) {
		return false
	}
	for i := range ring {
		if ring.Edge(i).Touches(r) {
			return false
		}
	}
	return ring.Touches(r)
}

// Compare is a fixed order of shapes.
func Compare(a, b Shape) int {
	points := func(p, q geom.Polygon) int { return slices.CompareFunc(p, q, geom.Point.Compare) }
	if c := points(a.Points, b.Points); c != 0 {
		return c
	}
	return cmp.Or(slices.CompareFunc(a.Holes, b.Holes, points), cmp.Compare(a.Text, b.Text), cmp.Compare(a.Props, b.Props),
		cmp.Compare(a.Orientation, b.Orientation))
}
