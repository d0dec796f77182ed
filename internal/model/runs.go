package model

import (
	"slices"

	"github.com/layq/layq/geom"
)

const runLength = 16

// runs are rectangles in the file's order, the bounds of each run of them, the
// bounds of each run of those, and so on. They cost one pass to make, and prune
// well because tools write neighbouring shapes together.
type runs [][]geom.Rect

func newRuns(rects []geom.Rect) runs {
	levels := runs{rects}
	for len(rects) > runLength {
		above := make([]geom.Rect, 0, (len(rects)+runLength-1)/runLength)
		for run := range slices.Chunk(rects, runLength) {
			minX, minY, maxX, maxY := run[0].MinX, run[0].MinY, run[0].MaxX, run[0].MaxY
			for i := range run {
				r := &run[i]
				minX, minY, maxX, maxY = min(minX, r.MinX), min(minY, r.MinY), max(maxX, r.MaxX), max(maxY, r.MaxY)
			}
			above = append(above, geom.Rect{MinX: minX, MinY: minY, MaxX: maxX, MaxY: maxY})
		}
		levels, rects = append(levels, above), above
	}
	return levels
}

// appendSearch appends the position of each rectangle that touches window, in
// order, and returns how many it scanned. Each level's hits give way to those of the level below.
func (levels runs) appendSearch(dst []uint32, window geom.Rect) (found []uint32, scanned int64) {
	start := len(dst)
	dst = append(dst, 0)
	for _, rects := range slices.Backward(levels) {
		end := len(dst)
		// Several runs are tested before any result is looked at, so that their cache misses overlap.
		var masks [16]uint64
		for some := range slices.Chunk(dst[start:end], len(masks)) {
			for i, run := range some {
				first := int(run) * runLength
				masks[i] = touchMask(rects[first:min(first+runLength, len(rects))], &window)
			}
			for i, run := range some {
				dst = appendBits(dst, masks[i], run*runLength)
			}
		}
		scanned += int64(end-start) * runLength
		dst = slices.Delete(dst, start, end)
	}
	return dst, scanned
}
