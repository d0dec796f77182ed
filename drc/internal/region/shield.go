package region

import (
	"math/bits"

	"github.com/layq/layq/geom"
)

// Shields finds the edges of a region in small windows, such as those that shield a pair. It is for one goroutine.
type Shields struct {
	*Region
	bands [2]bands
	hits  []uint32
}

// Near returns at least the edges that touch a small window, and none whose bounds do not.
func (s *Shields) Near(window geom.Rect) []uint32 {
	s.hits = s.bands[0].appendSearch(s.hits[:0], s.V, 0, window)
	s.hits = s.bands[1].appendSearch(s.hits, s.H, s.firstHorizontal(), transposed(window))
	return s.appendSlants(window)
}

// nearInOrder is Near for a vertical span, or for axis 1 a horizontal one. Those of an axis must come in
// order, with one matcher of the region's own, so that only the edges across them need a search.
func (s *Shields) nearInOrder(span Span, axis int, parallel *matcher) []uint32 {
	window := geom.Rect{MinX: span.At, MinY: span.Lo, MaxX: span.At, MaxY: span.Hi}
	s.hits = parallel.appendTouching(s.hits[:0], span)
	if axis == 0 {
		s.hits = s.bands[1].appendSearch(s.hits, s.H, s.firstHorizontal(), transposed(window))
		return s.appendSlants(window)
	}
	s.hits = s.bands[0].appendSearch(s.hits, s.V, 0, transposed(window))
	return s.appendSlants(transposed(window))
}

// Between returns at least the edges that span a pair. One of its joins lies in window.
func (s *Shields) Between(p *Pair, window geom.Rect) []uint32 {
	e, f := p.First.Bounds(), p.Second.Bounds()
	spans, first, axis := s.V, int32(0), 0
	if e.MinY == e.MaxY {
		e, f, spans, first, axis = transposed(e), transposed(f), s.H, s.firstHorizontal(), 1
	}
	// Where parallel edges lie side by side, so does any axis-parallel shield.
	if lo := max(e.MinY, f.MinY); e.MinX == e.MaxX && f.MinX == f.MaxX && lo < min(e.MaxY, f.MaxY) {
		s.hits = s.bands[axis].appendSearch(s.hits[:0], spans, first, geom.Rect{
			MinX: min(e.MinX, f.MinX), MinY: lo, MaxX: max(e.MinX, f.MinX), MaxY: lo,
		})
		return s.appendSlants(window)
	}
	return s.Near(window)
}

func (s *Shields) appendSlants(window geom.Rect) []uint32 {
	if len(s.S) == 0 {
		return s.hits
	}
	s.hits = s.slantTree().appendTouching(s.hits, uint32(s.firstSlant()), window)
	return s.hits
}

// Joins returns the two lines that join the ends of a pair that c found.
func (c *Check) Joins(p *Pair) [2]geom.Edge {
	if c.A.Inward != c.B.Inward {
		return [2]geom.Edge{{A: p.First.A, B: p.Second.A}, {A: p.First.B, B: p.Second.B}}
	}
	return [2]geom.Edge{{A: p.First.A, B: p.Second.B}, {A: p.First.B, B: p.Second.A}}
}

// Spans reports whether e meets both joins of a pair, at two different points,
// as a shield does. So do the pair's own edges.
func Spans(e geom.Edge, joins [2]geom.Edge) bool {
	return e.Meets(joins[1]) && e.Meets(joins[0]) && !meetsAlike(e, joins[0], joins[1])
}

// meetsAlike reports whether e has the very same points in common with f as with g. It must meet both.
func meetsAlike(e, f, g geom.Edge) bool {
	if e.Turn(f) != 0 && e.Turn(g) != 0 { // compare the ratios in which they cut e
		h1, l1 := bits.Mul64(uint64(abs(cross(f, e.A))), uint64(abs(cross(g, e.B))))
		h2, l2 := bits.Mul64(uint64(abs(cross(g, e.A))), uint64(abs(cross(f, e.B))))
		return h1 == h2 && l1 == l2
	}
	if e.Turn(f) != 0 {
		f, g = g, f
	}
	shared := e.Bounds().Intersect(f.Bounds())
	if e.Turn(g) == 0 {
		return shared == e.Bounds().Intersect(g.Bounds())
	}
	return shared.Min() == shared.Max() && g.Side(shared.Min()) == 0
}

// Headroom returns, by edge, how far ahead of it no other edge of the side lies, up to d. A pair of parallel
// edges that lie side by side has no shield if both have more headroom than they are apart;
// or as much, if they are edges of one layer.
func (w *Workspace) Headroom(s Side, d int32) []int32 {
	room := fresh(w, &w.numberArena, s.Len())
	for i := range room {
		room[i] = d
	}
	// The first edge ahead of one on a boundary faces it, or is slanted.
	w.nearParallel(s, s, d, 0, func(i, j int32) {
		e, _ := s.span(i)
		f, _ := s.span(j)
		if max(e.Lo, f.Lo) < min(e.Hi, f.Hi) {
			room[i], room[j] = min(room[i], f.At-e.At), min(room[j], f.At-e.At)
		}
	})
	w.nearSlants(s.Region, s.Region, d, func(i, j int32) {
		room[i] = 0
		if room[j] > 0 && s.Edge(i).Touches(s.ahead(j, d)) {
			room[j] = 0
		}
	})
	return room
}

// ahead returns what lies within d in front of an axis-parallel edge.
func (s Side) ahead(i, d int32) geom.Rect {
	e := s.facing(s.Edge(i))
	left := geom.Point{X: d * sign(e.A.Y-e.B.Y), Y: d * sign(e.B.X-e.A.X)}
	return geom.RectOf(e.A, geom.Point{X: e.B.X + left.X, Y: e.B.Y + left.Y})
}

// Depth returns how far apart the edges of a pair are, if they are axis-parallel and lie side by side.
func (p *Pair) Depth() (depth int32, beside bool) {
	e, f := p.First.Bounds(), p.Second.Bounds()
	if e.MinY == e.MaxY {
		e, f = transposed(e), transposed(f)
	}
	return max(e.MinX-f.MinX, f.MinX-e.MinX), e.MinX == e.MaxX && f.MinX == f.MaxX && max(e.MinY, f.MinY) < min(e.MaxY, f.MaxY)
}

// Holds reports whether the boundary holds a point that lies on no edge. It looks ever further up for an edge that tells.
func (s *Shields) Holds(p geom.Point) bool {
	for reach := int64(256); len(s.S) == 0; reach *= 8 {
		top := int32(min(int64(p.Y)+reach, MaxCoordinate))
		s.hits = s.bands[1].appendSearch(s.hits[:0], s.H, s.firstHorizontal(), geom.Rect{MinX: p.Y, MinY: p.X, MaxX: top, MaxY: p.X})
		for _, i := range s.hits { // they lie in one band, and so come in order
			if h, _ := s.span(int32(i)); h.Hi > p.X {
				return h.Sign < 0
			}
		}
		if top == MaxCoordinate {
			return false
		}
	}
	i := s.edgeLeftOfMany(p, s.verticalLeftOf(p))
	return i >= 0 && s.Edge(i).A.Y < s.Edge(i).B.Y
}
