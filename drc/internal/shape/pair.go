package shape

import "github.com/layq/layq/geom"

// Distance returns the least distance between the edges of a pair.
func (s *Shape) Distance() float64 {
	e, f := s.First(), s.Second()
	if e.A != e.B && f.A != f.B && e.Meets(f) {
		return 0
	}
	return min(e.Distance(f.A), e.Distance(f.B), f.Distance(e.A), f.Distance(e.B))
}

// Between returns the four points around the space between the edges of a pair.
func (s *Shape) Between() [4]geom.Point {
	e, f := s.First(), s.Second()
	if e.Along(f) > 0 {
		f = f.Reversed()
	}
	return [4]geom.Point{e.A, e.B, f.A, f.B}
}
