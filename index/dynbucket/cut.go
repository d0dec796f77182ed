package dynbucket

import (
	"math"
	"slices"

	"github.com/layq/layq/geom"
)

// An axis is the coordinate that a cut divides.
type axis bool

const (
	alongX axis = false
	alongY axis = true
)

func (a axis) extent(r *geom.Rect) (low, high int32) {
	if a == alongY {
		return r.MinY, r.MaxY
	}
	return r.MinX, r.MaxX
}

// A cut is a proposed border through some entries, and what it would do to them.
type cut struct {
	axis
	border       int32   // the first coordinate of the upper side
	spread       float64 // between the first entry's start and the last one's
	length       float64 // of the mean entry
	shortLength  float64 // of the mean entry that does not cross
	below, above int     // entries wholly on one side
	crossing     int
}

// propose returns a cut near the middle of entries, in a region that begins at start.
func propose(entries []entry, a axis, start int32) cut {
	first, last := int32(math.MaxInt32), start
	for i := range entries {
		low, _ := a.extent(&entries[i].Rect)
		first, last = min(first, low), max(last, low)
	}
	first = max(first, start)
	c := cut{axis: a, border: first}
	if first < last {
		spread := int64(last) - int64(first)
		c.border, c.spread = roundest(first+int32(spread/4), last-int32(spread/4)), float64(spread)
	}
	var total, short int64
	for i := range entries {
		low, high := a.extent(&entries[i].Rect)
		below, above := oneIf(high < c.border), oneIf(low >= c.border)
		length := int64(high) - int64(low)
		c.below, c.above = c.below+below, c.above+above
		total, short = total+length, short+length*int64(below+above)
	}
	c.crossing = len(entries) - c.below - c.above
	c.length = float64(total) / float64(max(len(entries), 1))
	c.shortLength = float64(short) / float64(max(c.below+c.above, 1))
	return c
}

// separates reports whether the cut is worth making: each side keeps to itself at least as
// many entries as the cut duplicates. So a region never gets much smaller than its rectangles.
func (c *cut) separates() bool { return c.spread > 0 && c.crossing <= min(c.below, c.above) }

// blockedBy reports whether r crosses the cut and is far longer than the
// entries that do not, as a rail is among vias. It belongs in a coarser grid.
func (c *cut) blockedBy(r geom.Rect) bool {
	const far = 8
	low, high := c.extent(&r)
	return low < c.border && c.border <= high && c.below+c.above > 0 &&
		float64(high)-float64(low) > far*c.shortLength
}

// tooWide reports whether a region is wider for its height than suits entries
// of the given mean size. Matching their aspect ratio duplicates the fewest, but
// windows are squarish, so both sizes are padded by part of the region's.
func tooWide(width, height, entryWidth, entryHeight float64) bool {
	pad := math.Sqrt(width*height)/4 + 1
	return width*(entryHeight+pad) > height*(entryWidth+pad)
}

// appendSide appends the entries that meet low..high on an axis. It can filter
// in place, with dst = entries[:0].
func appendSide(dst, entries []entry, a axis, low, high int32) []entry {
	n := len(dst)
	dst = slices.Grow(dst, len(entries))[:n+len(entries)]
	for i := range entries {
		from, to := a.extent(&entries[i].Rect)
		dst[n] = entries[i]
		n += oneIf(from <= high) & oneIf(to >= low)
	}
	return dst[:n]
}

// oneIf compiles to no branch, which matters where the outcome is a coin toss.
func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
