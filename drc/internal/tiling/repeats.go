package tiling

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/geom"
)

// Where a layout repeats itself, the tiles follow it, so that many hold the same:
//
//	+--+--+-----+--+--+
//	|a |b |     |a |b |    two copies of a cell,
//	+--+--+     +--+--+    each cut in the same way
//	|c |d |     |c |d |
//	+--+--+-----+--+--+

// A cutter cuts tiles by work, around repeats.
type cutter struct {
	*Tiling
	leastSide int64
}

// cutAround cuts r along the sides of repeats, until each part lies in one of them or in none.
func (c cutter) cutAround(r geom.Rect, samples []geom.Point, repeats []source.Repeat) {
	inner := r.Intersect(c.extent).Grow(-c.leastSide / 4) // a cut outside it would leave a sliver
	repeats = slices.DeleteFunc(slices.Clone(repeats), func(p source.Repeat) bool { return inner.Empty() || !p.Bounds.Overlaps(inner) })
	if len(repeats) == 0 {
		first := len(c.Tiles)
		c.cutByWork(r, samples, c.leastSide)
		c.Repeats[first] = len(c.Tiles) == first+1 && r != Plane // the gaps between repeats are often alike too
		return
	}
	upright, at, found := bestSide(inner, repeats)
	if !found {
		upright, at, found = c.middleLine(inner, repeats[0])
	}
	if !found {
		c.add(r, samples, true)
		return
	}
	low, high, below := cut(r, samples, upright, at)
	c.cutAround(low, samples[:below], repeats)
	c.cutAround(high, samples[below:], repeats)
}

// bestSide returns the line through r that runs most along the sides of repeats, and least through them.
func bestSide(r geom.Rect, repeats []source.Repeat) (upright bool, at int32, found bool) {
	best := math.Inf(-1)
	for _, axis := range [...]bool{true, false} {
		var lines []int32
		for _, p := range repeats {
			lines = append(lines, across(p.Bounds.Min(), axis), across(p.Bounds.Max(), axis))
		}
		slices.Sort(lines)
		for _, line := range slices.Compact(lines) {
			if line <= across(r.Min(), axis) || line >= across(r.Max(), axis) {
				continue
			}
			along := int64(0)
			for _, p := range repeats {
				switch from, to := across(p.Bounds.Min(), axis), across(p.Bounds.Max(), axis); {
				case line == from || line == to:
					along += length(p.Bounds.Intersect(r), !axis)
				case from < line && line < to:
					along -= length(p.Bounds.Intersect(r), !axis)
				}
			}
			// Of equal lines the middle one is best, which keeps the recursion shallow.
			offCentre := math.Abs(float64(line)-float64(across(r.Min(), axis))-float64(length(r, axis))/2) / float64(length(r, axis))
			if score := float64(along)/float64(length(r, !axis)) - offCentre/100; score > best {
				best, upright, at, found = score, axis, line, true
			}
		}
	}
	return upright, at, found
}

// middleLine returns the middle one of a repeat's grid lines through r, across the axis that has more.
func (c cutter) middleLine(r geom.Rect, p source.Repeat) (upright bool, at int32, found bool) {
	area, most := float64(p.Bounds.Width())*float64(p.Bounds.Height()), int64(0)
	wanted := max(math.Sqrt(area*float64(c.tileWeight)/float64(p.Weight)), 1.5*float64(c.leastSide))
	for i, axis := range [...]bool{true, false} {
		side := length(p.Bounds, axis)
		if pitch := p.Pitch[i]; pitch > 0 {
			side = pitch * int64(max(math.Round(wanted/float64(pitch)), 1))
		} else {
			side = side/int64(max(math.Round(float64(side)/wanted), 1)) + 1
		}
		origin := int64(across(p.Bounds.Min(), axis))
		first, last := (int64(across(r.Min(), axis))-origin)/side+1, (int64(across(r.Max(), axis))-origin-1)/side
		if lines := last - first + 1; lines > most {
			most, upright, at, found = lines, axis, int32(origin+(first+last)/2*side), true
		}
	}
	return upright, at, found
}

// length returns the side of r that an upright cut, or a level one, divides.
func length(r geom.Rect, upright bool) int64 {
	if upright {
		return r.Width()
	}
	return r.Height()
}
