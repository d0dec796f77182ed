// Package leaf tests a run of rectangles against a window. It is the inner
// loop that the tree indexes share.
package leaf

import (
	"slices"

	"github.com/layq/layq/geom"
)

// AppendTouching appends ids[i] for each rects[i] that touches window. Neither
// the rectangles nor the window may be empty.
func AppendTouching(dst []uint32, rects []geom.Rect, ids []uint32, window geom.Rect) []uint32 {
	// Whether a rectangle in a leaf touches is a coin toss to the branch
	// predictor, so every id is stored and only the length depends on it.
	n := len(dst)
	dst = slices.Grow(dst, len(rects))[:n+len(rects)]
	ids = ids[:len(rects)]
	for i := range rects {
		dst[n] = ids[i]
		n += touches(&rects[i], window)
	}
	return dst[:n]
}

// Touches is [geom.Rect.Touches] for rectangles known not to be empty.
func Touches(r *geom.Rect, window geom.Rect) bool { return touches(r, window) != 0 }

// touches returns 1 or 0.
func touches(r *geom.Rect, w geom.Rect) int {
	slack := (int64(w.MaxX) - int64(r.MinX)) | (int64(r.MaxX) - int64(w.MinX)) |
		(int64(w.MaxY) - int64(r.MinY)) | (int64(r.MaxY) - int64(w.MinY))
	return int(uint64(^slack) >> 63)
}
