package quadtree

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// Build returns an index of points, whose ids are their positions.
func Build(points []geom.Point, options ...Option) *Index {
	ix, extent := New(options...), geom.Nowhere()
	for _, p := range points {
		extent = extent.Union(geom.RectOf(p, p))
	}
	if len(points) > 0 {
		ix.nodes, ix.root = []node{{}}, square.Around(extent)
	}
	for i, p := range points {
		ix.Insert(p, uint32(i))
	}
	return ix
}
