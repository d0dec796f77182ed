package kdtree

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/leaf"
)

// AppendSearch appends to dst the id of each rectangle that shares a point
// with window, once, in no particular order.
func (ix *Index) AppendSearch(dst []uint32, window geom.Rect) []uint32 {
	if ix.Len() == 0 || !ix.bounds[1].outer.Touches(window) {
		return dst
	}
	return ix.search(dst, subtree{1, 0, ix.Len()}, window)
}

// search takes a subtree whose outer bounds touch window.
func (ix *Index) search(dst []uint32, t subtree, window geom.Rect) []uint32 {
	for {
		// If even the inner bounds pass all four comparisons, every rectangle in the subtree touches the window.
		if leaf.Touches(&ix.bounds[t.node].inner, window) {
			return append(dst, ix.ids[t.from:t.to]...)
		}
		if ix.isLeaf(t) {
			return leaf.AppendTouching(dst, ix.rects[t.from:t.to], ix.ids[t.from:t.to], window)
		}
		low, high := t.halves()
		inLow, inHigh := leaf.Touches(&ix.bounds[low.node].outer, window), leaf.Touches(&ix.bounds[high.node].outer, window)
		switch {
		case inLow && inHigh:
			dst, t = ix.search(dst, low, window), high
		case inLow:
			t = low
		case inHigh:
			t = high
		default:
			return dst
		}
	}
}
