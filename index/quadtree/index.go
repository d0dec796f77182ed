// Package quadtree has two trees that cut squares in four: [Index] holds
// points, for range and collision queries, and [Region] holds a bitmap.
// For rectangles, see package quadlist.
package quadtree

import (
	"cmp"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// An Index is a quadtree of points, which may coincide. The zero Index is empty
// and ready to use. Any number of goroutines may search it while none edits it.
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

type config struct {
	threshold int // 0 for the default
}

func (c *config) limit() int { return cmp.Or(c.threshold, 16) }

// Threshold sets how many points a leaf holds before it is split: 16 by default, and at least 1.
func Threshold(n int) Option { return func(c *config) { c.threshold = max(n, 1) } }

// New returns an empty index. It needs no bounds.
func New(options ...Option) *Index {
	ix := &Index{}
	for _, option := range options {
		option(&ix.config)
	}
	return ix
}

// Len returns the number of points held.
func (ix *Index) Len() int { return ix.size }
