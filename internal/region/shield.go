package region

import (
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
		if e := x.Edge(int32(i)); e.Meets(joins[1]) && e.Meets(joins[0]) && meeting(e, joins[0]) != meeting(e, joins[1]) {
			dst = append(dst, int32(i))
		}
	}
	return dst
}

// meeting returns the bounds of what two edges that meet have in common, rounded.
func meeting(e, f geom.Edge) geom.Rect {
	if e.Turn(f) == 0 {
		return e.Bounds().Intersect(f.Bounds())
	}
	at, _ := crossing(e, f)
	return geom.RectOf(at, at)
}
