// Package quadlist is the quad-list quadtree of Weyten and de Pauw, the index
// that dynamic bucketing was first measured against.
//
// A square is cut in four when it holds too many rectangles, and a rectangle
// is stored in every leaf that it meets. Four lists a leaf let a search report
// it once all the same.
//
// Two rules keep memory linear where the plain structure's is not. A rectangle
// stays in an inner node, which also has four lists, once it would span too
// many of the squares below. And a leaf whose rectangles all share a point is
// not cut, since no cut can part them.
package quadlist

import (
	"unsafe"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// An Index is a quad-list quadtree. Make one with [New] or [Build].
// Any number of goroutines may search it while none edits it.
type Index struct {
	config
	root  square.Square
	nodes []node // the root comes first; none until there is a root
	size  int
}

type node struct {
	bucket
	children uint32 // the first of four in a row, or 0 in a leaf
	retryAt  uint32 // a leaf that could not be cut waits until it holds this many
}

// An Option tunes an index. No option changes what a search finds.
type Option func(*config)

type config struct {
	threshold int
	maxSpan   int
	bounds    geom.Rect
}

// Threshold sets how many rectangles a leaf holds before it is cut: 64 by
// default, and at least 1.
func Threshold(n int) Option { return func(c *config) { c.threshold = max(n, 1) } }

// MaxSpan sets how many squares of one size it may take to cover a
// rectangle that is stored in them: 8 by default, and at least 1. A rectangle
// is stored at most 2n+2 times. A large n gives the structure as published,
// with everything in the leaves.
func MaxSpan(n int) Option { return func(c *config) { c.maxSpan = max(n, 1) } }

// Bounds starts the root as the square around r, not around the first
// rectangles. The root still grows to take in whatever lies outside.
func Bounds(r geom.Rect) Option { return func(c *config) { c.bounds = r } }

// New returns an empty index.
func New(options ...Option) *Index {
	x := &Index{config: config{threshold: 64, maxSpan: 8, bounds: geom.Nowhere()}}
	for _, option := range options {
		option(&x.config)
	}
	return x
}

// Len returns the number of rectangles held.
func (x *Index) Len() int { return x.size }

// Stats describes the shape of an index.
type Stats struct {
	Rects           int     // rectangles held
	Nodes           int     // inner nodes and leaves
	Leaves          int     // empty ones included
	Bytes           int     // memory held
	LoadFactor      float64 // rectangles in the mean leaf, over the threshold
	DuplicateFactor float64 // nodes that the mean rectangle is in
}

// Stats measures the index by visiting every node.
func (x *Index) Stats() Stats {
	stats := Stats{Rects: x.size, Nodes: len(x.nodes), Bytes: cap(x.nodes) * int(unsafe.Sizeof(node{}))}
	stored, inLeaves := 0, 0
	for i := range x.nodes {
		n := &x.nodes[i]
		stored += len(n.ids)
		stats.Bytes += 16*cap(n.rects) + 4*cap(n.ids)
		if n.children == 0 {
			stats.Leaves++
			inLeaves += len(n.ids)
		}
	}
	if x.size > 0 {
		stats.LoadFactor = float64(inLeaves) / float64(stats.Leaves) / float64(x.threshold)
		stats.DuplicateFactor = float64(stored) / float64(x.size)
	}
	return stats
}
