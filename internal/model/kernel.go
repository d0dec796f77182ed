package model

import (
	"math/bits"

	"github.com/layq/layq/geom"
)

// This file holds the loops over rectangles that have a vector form on amd64.

// appendTouching appends the position of each rectangle that touches window.
func appendTouching(dst []uint32, rects []geom.Rect, window geom.Rect) []uint32 {
	first := uint32(0)
	for ; len(rects) > 64; rects, first = rects[64:], first+64 {
		dst = appendBits(dst, touchMask(rects[:64], &window), first)
	}
	return appendBits(dst, touchMask(rects, &window), first)
}

// appendBits appends first plus the position of each bit that is set.
func appendBits(dst []uint32, mask uint64, first uint32) []uint32 {
	for ; mask != 0; mask &= mask - 1 {
		dst = append(dst, first+uint32(bits.TrailingZeros64(mask)))
	}
	return dst
}

// portableTouchMask sets bit i if rectangle i, of at most 64, touches window.
// It has no branch: on a window's border, hits and misses are equally likely.
func portableTouchMask(rects []geom.Rect, window *geom.Rect) (mask uint64) {
	minX, minY, maxX, maxY := int64(window.MinX), int64(window.MinY), int64(window.MaxX), int64(window.MaxY)
	for i := len(rects) - 1; i >= 0; i-- {
		r := &rects[i]
		apart := (maxX - int64(r.MinX)) | (maxY - int64(r.MinY)) | (int64(r.MaxX) - minX) | (int64(r.MaxY) - minY)
		mask = mask<<1 | ^uint64(apart)>>63
	}
	return mask
}

// portableBoundsOf returns the least rectangle around rects, which must not be empty themselves.
func portableBoundsOf(rects []geom.Rect) geom.Rect {
	bounds := geom.Nowhere()
	for _, r := range rects {
		bounds = bounds.Union(r)
	}
	return bounds
}
