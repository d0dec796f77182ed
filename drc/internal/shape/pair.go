package shape

import (
	"math"

	"github.com/layq/layq/geom"
)

// Distance returns the least distance between the edges of a pair.
func (s *Shape) Distance() float64 {
	e, f := s.First(), s.Second()
	if e.A != e.B && f.A != f.B && e.Meets(f) {
		return 0
	}
	return min(e.Distance(f.A), e.Distance(f.B), f.Distance(e.A), f.Distance(e.B))
}

// InternalAngle returns the angle between the lines of a pair's edges, from 0 to 90 degrees; or NaN if one is a dot.
func (s *Shape) InternalAngle() float64 {
	turn := math.Abs(Angle(s.First()) - Angle(s.Second()))
	return min(turn, 180-turn)
}

// AreaBetween returns the area between the edges of a pair.
func (s *Shape) AreaBetween() int64 {
	twice := twiceAround(s.First(), s.Second())
	return max(twice, -twice) / 2
}

// twiceAround returns twice the area that a walk along e and then f runs around clockwise.
func twiceAround(e, f geom.Edge) int64 {
	ax, ay := geom.Edge{A: e.A, B: f.A}.Delta()
	bx, by := geom.Edge{A: e.B, B: f.B}.Delta()
	return ay*bx - ax*by
}

// clockwise turns two edges so that a walk along them runs clockwise around all that lies between them.
func clockwise(e, f geom.Edge) (first, second geom.Edge) {
	straight, crossed := twiceAround(e, f), twiceAround(e.Reversed(), f)
	if more := max(crossed, -crossed) - max(straight, -straight); more > 0 || straight == 0 && e.Along(f) > 0 {
		e, straight = e.Reversed(), crossed
	}
	if straight < 0 {
		return e.Reversed(), f.Reversed()
	}
	return e, f
}

// Between returns the polygon between the edges of a pair, once each has been lengthened
// at both ends and moved outward by enlarge; and whether it has three corners.
func (a *Arena) Between(pair *Shape, enlarge int32) (polygon Shape, some bool) {
	e, f := clockwise(pair.First(), pair.Second())
	d := float64(enlarge)
	switch {
	case enlarge == 0:
	case pair.Bounds.Min() == pair.Bounds.Max():
		return a.Box(pair.Bounds.Grow(int64(max(enlarge, -enlarge)))), true
	case e.A == e.B && f.A == f.B:
		aside := heading(geom.Edge{A: e.A, B: f.A}).Right().Times(d)
		back := aside.Times(-1)
		e, f = geom.Edge{A: shifted(e.A, aside), B: shifted(e.A, back)}, geom.Edge{A: shifted(f.A, back), B: shifted(f.A, aside)}
	default:
		e, f = enlarged(e, d), enlarged(f, d)
	}
	return a.Polygon(e.A, e.B, f.A, f.B)
}

func enlarged(e geom.Edge, d float64) geom.Edge {
	if e.A == e.B {
		return e
	}
	along := heading(e).Times(d)
	out := along.Right().Times(-1)
	return geom.Edge{A: shifted(e.A, out.Plus(along.Times(-1))), B: shifted(e.B, out.Plus(along))}
}

// Quadrilateral returns the four points around the space between the edges of a pair.
func (s *Shape) Quadrilateral() geom.Polygon {
	e, f := clockwise(s.First(), s.Second())
	return geom.Polygon{e.A, e.B, f.A, f.B}
}
