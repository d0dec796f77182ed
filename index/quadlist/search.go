package quadlist

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/leaf"
	"github.com/layq/layq/index/internal/square"
)

// AppendSearch appends to dst the id of each rectangle that shares a point
// with window, once, in no particular order.
func (ix *Index) AppendSearch(dst []uint32, window geom.Rect) []uint32 {
	if ix.size == 0 || !ix.root.Rect().Touches(window) {
		return dst
	}
	return ix.search(dst, 0, ix.root, window)
}

func (ix *Index) search(dst []uint32, at uint32, s square.Square, window geom.Rect) []uint32 {
	for {
		n := &ix.nodes[at]
		if len(n.ids) > 0 {
			from, to := n.run(listOf(window, s))
			if window.Contains(s.Rect()) {
				dst = append(dst, n.ids[from:to]...)
			} else {
				dst = leaf.AppendTouching(dst, n.rects[from:to], n.ids[from:to], window)
			}
		}
		if n.children == 0 {
			return dst
		}
		// The last quadrant, which is usually the only one, needs no call.
		met := s.Met(window)
		for ; met.Rest() != 0; met = met.Rest() {
			dst = ix.search(dst, n.children+met.First(), s.Quadrant(met.First()), window)
		}
		at, s = n.children+met.First(), s.Quadrant(met.First())
	}
}

// Cost is the work of one search.
type Cost struct {
	Nodes    int // nodes visited
	Examined int // entries read, whether or not they needed a test
}

// Cost counts the work of a search for window. It walks the tree by itself, so
// that searches pay nothing for counting.
func (ix *Index) Cost(window geom.Rect) Cost {
	var cost Cost
	if ix.size > 0 && ix.root.Rect().Touches(window) {
		ix.count(&cost, &ix.nodes[0], ix.root, window)
	}
	return cost
}

func (ix *Index) count(cost *Cost, n *node, s square.Square, window geom.Rect) {
	from, to := n.run(listOf(window, s))
	cost.Nodes++
	cost.Examined += int(to - from)
	if n.children == 0 {
		return
	}
	for met := s.Met(window); met != 0; met = met.Rest() {
		ix.count(cost, &ix.nodes[n.children+met.First()], s.Quadrant(met.First()), window)
	}
}
