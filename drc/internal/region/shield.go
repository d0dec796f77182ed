package region

import (
	"math"
	"math/bits"

	"github.com/layq/layq/geom"
)

// Shields finds the edges of a boundary that shield pairs, for one goroutine.
type Shields struct {
	*Region
	all, slants *Index
	scanned     int
	hits        []uint32
}

// Near returns the edges whose bounds touch a small window. The sorted spans serve
// as an index of strips, until reading those has cost more than a true index.
func (s *Shields) Near(window geom.Rect) []uint32 {
	const scansPerIndex = 64
	if s.all == nil && s.scanned > scansPerIndex*s.Len() {
		s.all = NewIndex(s.Region)
	}
	if s.all != nil {
		return s.all.Search(window)
	}
	s.hits = s.hits[:0]
	s.scan(s.V, 0, window)
	s.scan(s.H, s.firstHorizontal(), geom.Rect{MinX: window.MinY, MinY: window.MinX, MaxX: window.MaxY, MaxY: window.MaxX})
	if len(s.S) > 0 {
		if s.slants == nil {
			s.slants = NewIndex(&Region{S: s.S})
		}
		for _, i := range s.slants.Search(window) {
			s.hits = append(s.hits, uint32(s.firstSlant())+i)
		}
	}
	return s.hits
}

func (s *Shields) scan(spans []Span, first int32, window geom.Rect) {
	from := firstFrom(spans, window.MinX, math.MinInt32)
	i := from
	for ; i < len(spans) && spans[i].At <= window.MaxX; i++ {
		if (window.MaxY-spans[i].Lo)|(spans[i].Hi-window.MinY) >= 0 {
			s.hits = append(s.hits, uint32(int(first)+i))
		}
	}
	s.scanned += i - from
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
