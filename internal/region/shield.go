package region

import (
	"math/bits"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// An EdgeIndex finds a region's edges by window.
type EdgeIndex struct {
	*Region
	index *dynbucket.Index
	hits  []uint32
}

// NewEdgeIndex indexes the edges of r, for use by one goroutine.
func NewEdgeIndex(r *Region) *EdgeIndex {
	bounds := make([]geom.Rect, r.Len())
	for i := range bounds {
		bounds[i] = r.Edge(int32(i)).Bounds()
	}
	return &EdgeIndex{Region: r, index: dynbucket.Build(bounds)}
}

// search returns the edges whose bounds touch window. The result is valid until the next search.
func (x *EdgeIndex) search(window geom.Rect) []uint32 {
	x.hits = x.index.AppendSearch(x.hits[:0], window)
	return x.hits
}

// Joins returns the two lines that join the ends of a pair that c found.
func (c *Check) Joins(p *Pair) [2]geom.Edge {
	if c.A.Inward != c.B.Inward {
		return [2]geom.Edge{{A: p.First.A, B: p.Second.A}, {A: p.First.B, B: p.Second.B}}
	}
	return [2]geom.Edge{{A: p.First.A, B: p.Second.B}, {A: p.First.B, B: p.Second.A}}
}

// AppendShields appends the edges that meet both joins of a pair, at two
// different points. The pair's own edges are among them.
func (x *EdgeIndex) AppendShields(dst []int32, joins [2]geom.Edge) []int32 {
	for _, i := range x.search(joins[0].Bounds()) {
		if e := x.Edge(int32(i)); e.Meets(joins[1]) && e.Meets(joins[0]) && !meetsAlike(e, joins[0], joins[1]) {
			dst = append(dst, int32(i))
		}
	}
	return dst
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
