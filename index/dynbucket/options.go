package dynbucket

import (
	"cmp"

	"github.com/layq/layq/geom"
)

// An Option changes how an index arranges itself, never what a search finds.
type Option func(*config)

// Threshold sets how many rectangles a bucket holds before it is split, from 2
// to 65536; the default is 144. A bulk build fills buckets to two thirds of it.
func Threshold(n int) Option {
	return func(c *config) { c.threshold = min(max(n, leastThreshold), greatestThreshold) }
}

// Paper makes the index follow the published algorithm, for repeating its
// experiments: there is one structure, a full bucket's region is halved by the
// paper's rule whatever that duplicates, and [Build] inserts one by one. The
// least region is a quarter as long as the rectangles in it.
//
// Memory is then linear only for small rectangles, evenly spread.
func Paper() Option { return func(c *config) { c.paper = true } }

// WiresApart keeps all horizontal wires in one structure and all vertical wires
// in another, a wire being over four times as long as it is wide. By default
// only those that are long beside a bucket are set apart, and under [Paper] none.
func WiresApart() Option { return func(c *config) { c.wiresApart = true } }

const (
	defaultThreshold  = 144
	leastThreshold    = 2
	greatestThreshold = 1 << 16
)

type config struct {
	threshold  int // 0 for the default
	paper      bool
	wiresApart bool
}

// limit returns the threshold for a grid. Every search passes through the
// coarse grids as well as the main one, so their buckets are kept small.
func (c *config) limit(at rank) int {
	n := cmp.Or(c.threshold, defaultThreshold)
	if at == mainRank || c.paper {
		return n
	}
	return max(n/2, leastThreshold)
}

// firstRank returns the finest grid that r may go to.
func (c *config) firstRank(r geom.Rect) rank {
	if c.wiresApart && shapeOf(r) != notAWire {
		return mainRank.next(r)
	}
	return mainRank
}
