package dynbucket

import (
	"math"
	"slices"
)

// splitAsPublished relieves a full bucket by the paper's rule: split what can
// be split without doubling a directory, the bucket before the strip, and
// otherwise double whichever brings the region nearer its entries' aspect ratio.
func (ix *Index) splitAsPublished(g *grid, p place, entries []entry) bool {
	region := g.region(p).Intersect(g.bounds)
	var width, height float64 // of the mean entry
	for _, e := range entries {
		width += float64(e.Width()) / float64(len(entries))
		height += float64(e.Height()) / float64(len(entries))
	}
	x, halfWidth := halve(region.MinX, region.MaxX)
	y, halfHeight := halve(region.MinY, region.MaxY)

	const leastShare = 0.25 // of the mean entry, for a side of a region
	canCutX, canCutY := halfWidth > leastShare*width, halfHeight > leastShare*height
	cutY := canCutY
	switch {
	case !canCutX && !canCutY:
		return false
	case !canCutX || !canCutY:
	case y != 0 && grainOf(y) >= g.strips[p.strip].grain():
	case x != 0 && grainOf(x) >= g.grain():
		cutY = false
	default:
		cutY = halfHeight*width >= halfWidth*height
	}
	if cutY {
		ix.splitBucket(g, p, entries, y)
	} else {
		ix.splitDirectory(g, p.strip, x)
	}
	return true
}

// halve returns the middle of the least aligned power of two around low..high,
// and half its length, which is 0 if there is nothing to halve.
func halve(low, high int32) (middle int32, half float64) {
	if low >= high {
		return 0, 0
	}
	middle = roundest(low, high)
	if middle == 0 {
		return 0, max(-float64(low), float64(high)+1)
	}
	return middle, math.Ldexp(1, grainOf(middle))
}

// splitDirectory cuts strip k, and each of its buckets, left of border.
func (ix *Index) splitDirectory(g *grid, k int, border int32) {
	whole, p := g.strips[k], ix.scratch
	g.divideStrip(k, border)
	for _, half := range [...]int{k, k + 1} {
		s := &g.strips[half]
		s.directory = newDirectory(slices.Clone(whole.ends))
		s.buckets = slices.Repeat([]bucket{emptyBucket()}, len(whole.buckets))
		s.starts, s.lines = make([]uint32, len(whole.buckets)), nil
		for i := range whole.buckets {
			p.entries = whole.appendBucket(p.entries[:0], i)
			p.side = appendSide(p.side[:0], p.entries, alongX, g.start(half), g.ends[half])
			s.store(i, p.side, ix.roomAfterSplit(g, len(p.side)))
		}
	}
}
