// Package rtree is Guttman's R-tree: a balanced tree whose nodes hold between
// m and M entries, each a rectangle around all that lies below it.
//
// [Index.Insert] splits a full node by the quadratic method, and
// [Index.Delete] dissolves a node that falls below m and inserts its entries
// again. [Build] packs a whole set at once, which is quicker and gives a better
// tree. Every rectangle is stored exactly once.
package rtree

import (
	"cmp"
	"slices"

	"github.com/layq/layq/geom"
)

// An Index is an R-tree. The zero Index is empty and ready to use.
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

// settle fills in the defaults, and keeps m within its range.
func (c *config) settle() {
	c.maxEntries = cmp.Or(c.maxEntries, 16)
	c.minEntries = min(cmp.Or(c.minEntries, max(c.maxEntries*2/5, 2)), c.maxEntries/2)
}

// New returns an empty index. It needs no bounds.
func New(options ...Option) *Index {
	ix := &Index{}
	for _, option := range options {
		option(&ix.config)
	}
	ix.settle()
	return ix
}

// Len returns the number of rectangles held.
func (ix *Index) Len() int { return ix.size }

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
func (ix *Index) Stats() Stats {
	stats := Stats{Bytes: 16*cap(ix.rects) + 4*cap(ix.refs) + 2*cap(ix.counts) + 4*cap(ix.free)}
	if ix.size > 0 {
		stats.Rects, stats.Nodes = ix.size, len(ix.counts)-len(ix.free)
		stats.Leaves, stats.Height = ix.leaves(ix.root, ix.height), ix.height+1
		stats.LoadFactor = float64(ix.size) / float64(stats.Leaves*ix.maxEntries)
	}
	return stats
}

func (ix *Index) leaves(n uint32, level int) int {
	if level == 0 {
		return 1
	}
	total := 0
	_, children := ix.node(n)
	for _, child := range children {
		total += ix.leaves(child, level-1)
	}
	return total
}

// node returns the entries of n. The slices are good until the next newNode.
func (ix *Index) node(n uint32) ([]geom.Rect, []uint32) {
	from := int(n) * ix.maxEntries
	to := from + int(ix.counts[n])
	return ix.rects[from:to], ix.refs[from:to]
}

func (ix *Index) newNode() uint32 {
	if last := len(ix.free) - 1; last >= 0 {
		n := ix.free[last]
		ix.free = ix.free[:last]
		return n
	}
	slots := len(ix.refs) + ix.maxEntries
	ix.rects, ix.refs = slices.Grow(ix.rects, ix.maxEntries)[:slots], slices.Grow(ix.refs, ix.maxEntries)[:slots]
	ix.counts = append(ix.counts, 0)
	return uint32(len(ix.counts) - 1)
}

func (ix *Index) freeNode(n uint32) {
	ix.counts[n] = 0
	ix.free = append(ix.free, n)
}

// put adds e to node n, which must have room.
func (ix *Index) put(n uint32, e entry) {
	slot := int(n)*ix.maxEntries + int(ix.counts[n])
	ix.rects[slot], ix.refs[slot] = e.rect, e.ref
	ix.counts[n]++
}

// drop removes entry i of node n.
func (ix *Index) drop(n uint32, i int) {
	rects, refs := ix.node(n)
	rects[i], refs[i] = rects[len(rects)-1], refs[len(refs)-1]
	ix.counts[n]--
}

// entryFor returns the entry by which a parent holds node n.
func (ix *Index) entryFor(n uint32) entry {
	e := entry{geom.Nowhere(), n}
	rects, _ := ix.node(n)
	for _, r := range rects {
		e.rect = e.rect.Union(r)
	}
	return e
}
