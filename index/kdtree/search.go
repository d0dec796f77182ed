package kdtree

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/scan"
)

// AppendSearch appends to dst the id of each rectangle that shares a point
// with window, once, in no particular order.
func (x *Index) AppendSearch(dst []uint32, window geom.Rect) []uint32 {
	if x.Len() == 0 || !x.bounds[1].outer.Touches(window) {
		return dst
	}
	return x.search(dst, subtree{1, 0, x.Len()}, window)
}

// search takes a subtree whose outer bounds touch window.
func (x *Index) search(dst []uint32, t subtree, window geom.Rect) []uint32 {
	for {
		// The inner bounds hold the worst case of each of the four comparisons.
		if scan.Touches(&x.bounds[t.node].inner, window) {
			return append(dst, x.ids[t.from:t.to]...)
		}
		if x.isLeaf(t) {
			return scan.AppendTouching(dst, x.rects[t.from:t.to], x.ids[t.from:t.to], window)
		}
		low, high := t.halves()
		inLow, inHigh := scan.Touches(&x.bounds[low.node].outer, window), scan.Touches(&x.bounds[high.node].outer, window)
		switch {
		case inLow && inHigh:
			dst, t = x.search(dst, low, window), high
		case inLow:
			t = low
		case inHigh:
			t = high
		default:
			return dst
		}
	}
}
