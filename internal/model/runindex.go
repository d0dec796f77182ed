package model

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
)

const runLength = 16

// A runIndex cuts rectangles, in the file's order, into runs of 16, and indexes
// the bounds of each run. Tools write neighbouring shapes together, so most
// runs are small, and a search scans few rectangles that it does not want.
type runIndex struct {
	rects []geom.Rect
	index index.Searcher // of the runs
}

func newRunIndex(rects []geom.Rect, build func([]geom.Rect) index.Searcher) runIndex {
	bounds := make([]geom.Rect, 0, (len(rects)+runLength-1)/runLength)
	for run := range slices.Chunk(rects, runLength) {
		bounds = append(bounds, boundsOf(run))
	}
	return runIndex{rects, build(bounds)}
}

// appendSearch appends the position of each rectangle that touches window.
// It also returns how many others it had to scan.
func (x *runIndex) appendSearch(dst []uint32, window geom.Rect) (_ []uint32, wasted int64) {
	// The runs that touch the window are kept in dst until their rectangles have been appended.
	start := len(dst)
	dst = x.index.AppendSearch(dst, window)
	runs := dst[start:]
	// Several runs are tested before any result is read, so that their cache misses overlap.
	var masks [16]uint64
	for batch := range slices.Chunk(runs, len(masks)) {
		for i, run := range batch {
			first := int(run) * runLength
			masks[i] = touchMask(x.rects[first:min(first+runLength, len(x.rects))], &window)
		}
		for i, run := range batch {
			dst = appendBits(dst, masks[i], run*runLength)
		}
	}
	dst = slices.Delete(dst, start, start+len(runs))
	return dst, int64(len(runs)*runLength - (len(dst) - start))
}
