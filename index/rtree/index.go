// Package rtree is Guttman's R-tree: a balanced tree whose nodes hold between
// m and M entries, each a rectangle around all that lies below it.
//
// [Index.Insert] splits a full node by the quadratic method, and
// [Index.Delete] dissolves a node that falls below m and inserts its entries
// again. [Build] packs a whole set at once, which is quicker and gives a better
// tree. Every rectangle is stored exactly once.
package rtree

import (
	"slices"

	"github.com/layq/layq/geom"
)

// An Index is an R-tree. Make one with [New] or [Build].
// Any number of goroutines may search it while none edits it.
type Index struct {
	config
	// Node n has maxEntries slots from n*maxEntries, of which counts[n] are in use.
	rects  []geom.Rect
	refs   []uint32 // ids in a leaf, nodes above
	counts []uint16
	free   []uint32 // nodes to be used again
	root   uint32
	height int // the root's level; leaves are at 0
	size   int
}

type entry struct {
	rect geom.Rect
	ref  uint32
}

// An Option tunes an index. No option changes what a search finds.
type Option func(*config)

type config struct{ minEntries, maxEntries int }

// MaxEntries sets M, the most entries in a node: 16 by default, and kept within 4 to 1024.
func MaxEntries(n int) Option { return func(c *config) { c.maxEntries = min(max(n, 4), 1024) } }

// MinEntries sets m, the fewest entries in a node other than the root: 40%
// of M by default, and kept within 2 to M/2.
func MinEntries(n int) Option { return func(c *config) { c.minEntries = max(n, 2) } }

// New returns an empty index.
func New(options ...Option) *Index {
	x := &Index{config: config{maxEntries: 16}}
	for _, option := range options {
		option(&x.config)
	}
	if x.minEntries == 0 {
		x.minEntries = max(x.maxEntries*2/5, 2)
	}
	x.minEntries = min(x.minEntries, x.maxEntries/2)
	return x
}

// Len returns the number of rectangles held.
func (x *Index) Len() int { return x.size }

// Stats describes the shape of an index.
type Stats struct {
	Rects      int // rectangles held
	Nodes      int // inner nodes and leaves
	Leaves     int
	Height     int     // levels of nodes
	Bytes      int     // memory held
	LoadFactor float64 // rectangles in the mean leaf, over M
}

// Stats measures the index by visiting every inner node.
func (x *Index) Stats() Stats {
	stats := Stats{Bytes: 16*cap(x.rects) + 4*cap(x.refs) + 2*cap(x.counts) + 4*cap(x.free)}
	if x.size > 0 {
		stats.Rects, stats.Nodes = x.size, len(x.counts)-len(x.free)
		stats.Leaves, stats.Height = x.leaves(x.root, x.height), x.height+1
		stats.LoadFactor = float64(x.size) / float64(stats.Leaves*x.maxEntries)
	}
	return stats
}

func (x *Index) leaves(n uint32, level int) int {
	if level == 0 {
		return 1
	}
	total := 0
	_, children := x.node(n)
	for _, child := range children {
		total += x.leaves(child, level-1)
	}
	return total
}

// node returns the entries of n. The slices are good until the next newNode.
func (x *Index) node(n uint32) ([]geom.Rect, []uint32) {
	from := int(n) * x.maxEntries
	to := from + int(x.counts[n])
	return x.rects[from:to], x.refs[from:to]
}

func (x *Index) newNode() uint32 {
	if last := len(x.free) - 1; last >= 0 {
		n := x.free[last]
		x.free = x.free[:last]
		return n
	}
	slots := len(x.refs) + x.maxEntries
	x.rects, x.refs = slices.Grow(x.rects, x.maxEntries)[:slots], slices.Grow(x.refs, x.maxEntries)[:slots]
	x.counts = append(x.counts, 0)
	return uint32(len(x.counts) - 1)
}

func (x *Index) freeNode(n uint32) {
	x.counts[n] = 0
	x.free = append(x.free, n)
}

// put adds e to node n, which must have room.
func (x *Index) put(n uint32, e entry) {
	slot := int(n)*x.maxEntries + int(x.counts[n])
	x.rects[slot], x.refs[slot] = e.rect, e.ref
	x.counts[n]++
}

// drop removes entry i of node n.
func (x *Index) drop(n uint32, i int) {
	rects, refs := x.node(n)
	rects[i], refs[i] = rects[len(rects)-1], refs[len(refs)-1]
	x.counts[n]--
}

// entryFor returns the entry by which a parent holds node n.
func (x *Index) entryFor(n uint32) entry {
	e := entry{geom.Nowhere(), n}
	rects, _ := x.node(n)
	for _, r := range rects {
		e.rect = e.rect.Union(r)
	}
	return e
}
