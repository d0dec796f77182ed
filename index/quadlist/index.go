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
	"cmp"
	"unsafe"

	"github.com/layq/layq/index/internal/square"
)

// An Index is a quad-list quadtree. The zero Index is empty and ready to use.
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
	threshold int // 0 for the default
	paper     bool
}

func (c *config) limit() int { return cmp.Or(c.threshold, 128) }

// Threshold sets how many rectangles a leaf holds before it is split: 128 by
// default, and at least 1.
func Threshold(n int) Option { return func(c *config) { c.threshold = max(n, 1) } }

// Paper makes the index follow the published algorithm, for repeating its
// experiments: every rectangle is in leaves, however many it meets, and the
// root grows from the origin.
//
// Memory is then linear only for small rectangles, evenly spread.
func Paper() Option { return func(c *config) { c.paper = true } }

// New returns an empty index. It needs no bounds.
func New(options ...Option) *Index {
	ix := &Index{}
	for _, option := range options {
		option(&ix.config)
	}
	return ix
}

// Len returns the number of rectangles held.
func (ix *Index) Len() int { return ix.size }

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
func (ix *Index) Stats() Stats {
	stats := Stats{Rects: ix.size, Nodes: len(ix.nodes), Bytes: cap(ix.nodes) * int(unsafe.Sizeof(node{}))}
	stored, inLeaves := 0, 0
	for i := range ix.nodes {
		n := &ix.nodes[i]
		stored += len(n.ids)
		stats.Bytes += 16*cap(n.rects) + 4*cap(n.ids)
		if n.children == 0 {
			stats.Leaves++
			inLeaves += len(n.ids)
		}
	}
	if ix.size > 0 {
		stats.LoadFactor = float64(inLeaves) / float64(stats.Leaves) / float64(ix.limit())
		stats.DuplicateFactor = float64(stored) / float64(ix.size)
	}
	return stats
}
