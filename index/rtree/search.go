package rtree

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/scan"
)

// AppendSearch appends to dst the id of each rectangle that shares a point
// with window, once, in no particular order.
func (x *Index) AppendSearch(dst []uint32, window geom.Rect) []uint32 {
	if x.size == 0 || window.Empty() {
		return dst
	}
	return x.search(dst, x.root, x.height, window)
}

func (x *Index) search(dst []uint32, n uint32, level int, window geom.Rect) []uint32 {
	rects, refs := x.node(n)
	if level == 0 {
		return scan.AppendTouching(dst, rects, refs, window)
	}
	for i := range rects {
		switch {
		case !scan.Touches(&rects[i], window):
		case window.Contains(rects[i]):
			dst = x.appendAll(dst, refs[i], level-1)
		default:
			dst = x.search(dst, refs[i], level-1, window)
		}
	}
	return dst
}

func (x *Index) appendAll(dst []uint32, n uint32, level int) []uint32 {
	_, refs := x.node(n)
	if level == 0 {
		return append(dst, refs...)
	}
	for _, child := range refs {
		dst = x.appendAll(dst, child, level-1)
	}
	return dst
}

// AppendEqual appends to dst the id of each rectangle that equals r.
func (x *Index) AppendEqual(dst []uint32, r geom.Rect) []uint32 {
	x.descend(holding(r), func(n uint32, level int) {
		if level > 0 {
			return
		}
		rects, ids := x.node(n)
		for i, id := range ids {
			if rects[i] == r {
				dst = append(dst, id)
			}
		}
	})
	return dst
}

// Cost is the work of one search.
type Cost struct {
	Nodes    int // nodes visited
	Examined int // entries read in leaves, whether or not they needed a test
}

// Cost counts the work of a search for window. It walks the tree by itself, so
// that searches pay nothing for counting.
func (x *Index) Cost(window geom.Rect) Cost { return x.cost(window.Touches) }

// EqualCost is [Index.Cost] for [Index.AppendEqual].
func (x *Index) EqualCost(r geom.Rect) Cost { return x.cost(holding(r)) }

func holding(r geom.Rect) func(geom.Rect) bool {
	return func(cover geom.Rect) bool { return cover.Contains(r) }
}

func (x *Index) cost(accept func(cover geom.Rect) bool) Cost {
	var cost Cost
	x.descend(accept, func(n uint32, level int) {
		cost.Nodes++
		if level == 0 {
			cost.Examined += int(x.counts[n])
		}
	})
	return cost
}

// descend visits the root, and each node whose cover is accepted.
func (x *Index) descend(accept func(cover geom.Rect) bool, visit func(n uint32, level int)) {
	var walk func(n uint32, level int)
	walk = func(n uint32, level int) {
		visit(n, level)
		covers, children := x.node(n)
		for i := 0; level > 0 && i < len(covers); i++ {
			if accept(covers[i]) {
				walk(children[i], level-1)
			}
		}
	}
	if x.size > 0 {
		walk(x.root, x.height)
	}
}
