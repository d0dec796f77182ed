package rtree

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/leaf"
)

// AppendSearch appends to dst the id of each rectangle that shares a point
// with window, once, in no particular order.
func (ix *Index) AppendSearch(dst []uint32, window geom.Rect) []uint32 {
	if ix.size == 0 || window.Empty() {
		return dst
	}
	return ix.search(dst, ix.root, ix.height, window)
}

func (ix *Index) search(dst []uint32, n uint32, level int, window geom.Rect) []uint32 {
	rects, refs := ix.node(n)
	if level == 0 {
		return leaf.AppendTouching(dst, rects, refs, window)
	}
	for i := range rects {
		switch {
		case !leaf.Touches(&rects[i], window):
		case window.Contains(rects[i]):
			dst = ix.appendAll(dst, refs[i], level-1)
		default:
			dst = ix.search(dst, refs[i], level-1, window)
		}
	}
	return dst
}

func (ix *Index) appendAll(dst []uint32, n uint32, level int) []uint32 {
	_, refs := ix.node(n)
	if level == 0 {
		return append(dst, refs...)
	}
	for _, child := range refs {
		dst = ix.appendAll(dst, child, level-1)
	}
	return dst
}

// AppendEqual appends to dst the id of each rectangle that equals r.
func (ix *Index) AppendEqual(dst []uint32, r geom.Rect) []uint32 {
	ix.descend(holding(r), func(n uint32, level int) {
		if level > 0 {
			return
		}
		rects, ids := ix.node(n)
		for i, id := range ids {
			if rects[i] == r {
				dst = append(dst, id)
			}
		}
	})
	return dst
}

// EqualCost counts the nodes that [Index.AppendEqual] visits. It walks the
// tree by itself, so that searches pay nothing for counting.
func (ix *Index) EqualCost(r geom.Rect) (nodes int) {
	ix.descend(holding(r), func(uint32, int) { nodes++ })
	return nodes
}

func holding(r geom.Rect) func(geom.Rect) bool {
	return func(cover geom.Rect) bool { return cover.Contains(r) }
}

// descend visits the root, and each node whose cover is accepted.
func (ix *Index) descend(accept func(cover geom.Rect) bool, visit func(n uint32, level int)) {
	var walk func(n uint32, level int)
	walk = func(n uint32, level int) {
		visit(n, level)
		covers, children := ix.node(n)
		for i := 0; level > 0 && i < len(covers); i++ {
			if accept(covers[i]) {
				walk(children[i], level-1)
			}
		}
	}
	if ix.size > 0 {
		walk(ix.root, ix.height)
	}
}
