package region

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// An Index finds a region's edges by window.
type Index struct {
	*Region
	index *dynbucket.Index
	hits  []uint32
}

// NewIndex indexes the edges of r, for use by one goroutine.
func NewIndex(r *Region) *Index {
	bounds := make([]geom.Rect, r.Len())
	for i := range bounds {
		bounds[i] = r.Edge(int32(i)).Bounds()
	}
	return &Index{Region: r, index: dynbucket.Build(bounds)}
}

// Borrow is as [Region.Borrow].
func (x *Index) Borrow() *Index { return &Index{Region: x.Region, index: x.index} }

// Search returns the edges whose bounds touch window. The result is valid until the next search.
func (x *Index) Search(window geom.Rect) []uint32 {
	x.hits = x.index.AppendSearch(x.hits[:0], window)
	return x.hits
}

// Place returns where p lies with respect to the indexed boundary.
func (x *Index) Place(p geom.Point) Place {
	switch {
	case x.Holds(p):
		return OnOutline
	case x.covers(p, p):
		return Inside
	}
	return Outside
}

// Holds reports whether p lies on an edge or a dot.
func (x *Index) Holds(p geom.Point) bool {
	_, isDot := slices.BinarySearchFunc(x.Dots, p, geom.Point.Compare)
	return isDot || slices.ContainsFunc(x.Search(geom.RectOf(p, p)), func(i uint32) bool { return x.Edge(int32(i)).Side(p) == 0 })
}

// covers reports whether the indexed boundary holds the point halfway from p to q.
func (x *Index) covers(p, q geom.Point) bool {
	twiceY, winding := int64(p.Y)+int64(q.Y), int32(0)
	y := int32(twiceY >> 1)
	for _, i := range x.Search(geom.Rect{MinX: -MaxCoordinate, MinY: y, MaxX: max(p.X, q.X), MaxY: y}) {
		if e := upward(x.Edge(int32(i)), 1); e.A.Y <= y && y < e.B.Y && cross(e.Edge, p) < -cross(e.Edge, q) {
			winding += e.weight
		}
	}
	return winding > 0
}
