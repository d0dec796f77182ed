// Package kdtree has balanced k-d trees: [Points] for range and
// nearest-neighbour search in any dimension, and [Index] for rectangles, which
// it takes as points in four dimensions.
//
// Both are built once and never change. Each node halves its points at the
// median of their most widely spread coordinate, and keeps their bounds.
package kdtree

import (
	"math/bits"

	"github.com/layq/layq/geom"
)

// An Index is a 4-d tree of rectangles. Any number of goroutines may search it.
type Index struct {
	shape
	bounds []bounds // by node
	rects  []geom.Rect
	ids    []uint32
}

// bounds are the least and greatest of each of the four coordinates in a subtree.
type bounds struct {
	outer geom.Rect // the least minima and the greatest maxima
	inner geom.Rect // the greatest minima and the least maxima, so often inside out
}

// A shape is the outline of a tree, which needs no links: every leaf is at one
// depth, the root is node 1, and node n has the children 2n and 2n+1.
type shape struct{ leaves int }

// A subtree is a node and the run of points under it.
type subtree struct{ node, from, to int }

func newShape(points int, options []Option, threshold int) shape {
	c := config{threshold: threshold}
	for _, option := range options {
		option(&c)
	}
	return shape{leaves: 1 << bits.Len(uint(max(points-1, 0)/c.threshold))}
}

func (s shape) isLeaf(t subtree) bool { return t.node >= s.leaves }

func (t subtree) halves() (low, high subtree) {
	middle := (t.from + t.to) >> 1
	return subtree{2 * t.node, t.from, middle}, subtree{2*t.node + 1, middle, t.to}
}

// An Option tunes a tree. No option changes what a search finds.
type Option func(*config)

type config struct{ threshold int }

// Threshold sets how many a leaf holds before it is split: by default 32
// rectangles or 16 points, and at least 1.
func Threshold(n int) Option { return func(c *config) { c.threshold = max(n, 1) } }

// Len returns the number of rectangles held.
func (ix *Index) Len() int { return len(ix.ids) }

// Stats describes the shape of an index.
type Stats struct {
	Rects  int // rectangles held
	Nodes  int // inner nodes and leaves
	Leaves int
	Bytes  int // memory held
}

// Stats measures the index.
func (ix *Index) Stats() Stats {
	return Stats{Rects: ix.Len(), Nodes: max(2*ix.leaves-1, 0), Leaves: ix.leaves, Bytes: 32*len(ix.bounds) + 20*ix.Len()}
}
