// Package quadtree has two trees that cut squares in four: [Index] holds
// points, for range and collision queries, and [Region] holds a bitmap.
// For rectangles, see package quadlist.
package quadtree

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// An Index is a quadtree of points, which may coincide. Make one with [New] or
// [Build]. Any number of goroutines may search it while none edits it.
type Index struct {
	config
	root  square.Square
	nodes []node // the root comes first; none until there is a root
	size  int
}

// A leaf holds more than the threshold only if all its points coincide.
type node struct {
	entries  []entry
	children uint32 // the first of four in a row, or 0 in a leaf
}

type entry struct {
	at geom.Point
	id uint32
}

// An Option tunes an index. No option changes what a search finds.
type Option func(*config)

type config struct{ threshold int }

// Threshold sets how many points a leaf holds before it is cut: 16 by default, and at least 1.
func Threshold(n int) Option { return func(c *config) { c.threshold = max(n, 1) } }

// New returns an empty index. Its root grows to take in whatever is inserted.
func New(options ...Option) *Index {
	x := &Index{config: config{threshold: 16}}
	for _, option := range options {
		option(&x.config)
	}
	return x
}

// Build returns an index of points, whose ids are their positions.
func Build(points []geom.Point, options ...Option) *Index {
	x, extent := New(options...), geom.Nowhere()
	for _, p := range points {
		extent = extent.Union(geom.RectOf(p, p))
	}
	if len(points) > 0 {
		x.nodes, x.root = []node{{}}, square.Around(extent)
	}
	for i, p := range points {
		x.Insert(p, uint32(i))
	}
	return x
}

// Len returns the number of points held.
func (x *Index) Len() int { return x.size }
