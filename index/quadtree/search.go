package quadtree

import (
	"iter"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// AppendSearch appends to dst the id of each point within window, edges
// included, in no particular order.
func (ix *Index) AppendSearch(dst []uint32, window geom.Rect) []uint32 {
	ix.walk(window, func(n uint32) {
		for _, e := range ix.nodes[n].entries {
			if window.ContainsPoint(e.at) {
				dst = append(dst, e.id)
			}
		}
	})
	return dst
}

// AppendCollisions appends to dst the id of each point that collides with p:
// squares of the given side, centred on the two, would touch. A point held at
// p itself collides with it.
func (ix *Index) AppendCollisions(dst []uint32, p geom.Point, side uint32) []uint32 {
	return ix.AppendSearch(dst, reach(p, side))
}

// Collisions yields the ids of every two points that collide, as
// [Index.AppendCollisions] defines it. Each pair comes once, in either order.
// The index must not be edited meanwhile.
func (ix *Index) Collisions(side uint32) iter.Seq2[uint32, uint32] {
	return func(yield func(uint32, uint32) bool) {
		for home := range ix.nodes {
			for i := range ix.nodes[home].entries {
				if !ix.pairWithEarlier(uint32(home), i, side, yield) {
					return
				}
			}
		}
	}
}

// pairWithEarlier yields the collisions of entry i of node home with the
// entries before it, in order of node and then of entry.
func (ix *Index) pairWithEarlier(home uint32, i int, side uint32, yield func(uint32, uint32) bool) bool {
	e := ix.nodes[home].entries[i]
	window, more := reach(e.at, side), true
	ix.walk(window, func(n uint32) {
		others := ix.nodes[n].entries
		if n == home {
			others = others[:i]
		} else if n > home {
			return
		}
		for _, other := range others {
			if more && window.ContainsPoint(other.at) {
				more = yield(other.id, e.id)
			}
		}
	})
	return more
}

// reach returns where the points that collide with p lie. It may cross into
// any number of neighbouring quadrants.
func reach(p geom.Point, side uint32) geom.Rect { return geom.RectOf(p, p).Grow(int64(side)) }

// Cost counts the nodes that a search for window visits.
func (ix *Index) Cost(window geom.Rect) (nodes int) {
	ix.walk(window, func(uint32) { nodes++ })
	return nodes
}

// walk visits each node whose square meets window.
func (ix *Index) walk(window geom.Rect, visit func(n uint32)) {
	if ix.size > 0 && ix.root.Rect().Touches(window) {
		ix.walkFrom(0, ix.root, window, visit)
	}
}

func (ix *Index) walkFrom(n uint32, s square.Square, window geom.Rect, visit func(n uint32)) {
	visit(n)
	children := ix.nodes[n].children
	if children == 0 {
		return
	}
	for met := s.Met(window); met != 0; met = met.Rest() {
		ix.walkFrom(children+met.First(), s.Quadrant(met.First()), window, visit)
	}
}
