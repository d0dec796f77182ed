package region

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// An edgeIndex finds a region's edges by window.
type edgeIndex struct {
	*Region
	index *dynbucket.Index
	hits  []uint32
}

// newEdgeIndex indexes the edges of r, for use by one goroutine.
func newEdgeIndex(r *Region) *edgeIndex {
	bounds := make([]geom.Rect, r.Len())
	for i := range bounds {
		bounds[i] = r.Edge(int32(i)).Bounds()
	}
	return &edgeIndex{Region: r, index: dynbucket.Build(bounds)}
}

// search returns the edges whose bounds touch window. The result is valid until the next search.
func (x *edgeIndex) search(window geom.Rect) []uint32 {
	x.hits = x.index.AppendSearch(x.hits[:0], window)
	return x.hits
}
