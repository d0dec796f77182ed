package cut

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/layq/layq/geom"
)

// Split returns pieces of at most that many points, which together cover p. It cuts along an axis if
// that meets the outline on the grid, and else from corner to corner, so that no edge moves. Where it finds
// neither, it rounds the new corners. A tangle that no cut makes shorter is returned as it is.
// If the outline crosses itself, the pieces may cover more where its loops run opposite ways.
func Split(p geom.Polygon, most int) []geom.Polygon {
	if len(p) <= most {
		return []geom.Polygon{p}
	}
	middles := middlesOf(p)
	halves := across(p, slices.DeleteFunc(slices.Clone(middles), func(b border) bool { return !b.isExactFor(p) }))
	if halves == nil {
		halves = alongChord(p)
	}
	if halves == nil {
		halves = across(p, middles)
	}
	if halves == nil {
		return []geom.Polygon{p}
	}
	var pieces []geom.Polygon
	for _, half := range halves {
		pieces = append(pieces, Split(half, most)...)
	}
	return pieces
}

// middlesOf returns the line along each axis that has half of p's points on either side. The one that crosses fewer edges comes first.
func middlesOf(p geom.Polygon) []border {
	middles := []border{{horizontal: false, inward: 1}, {horizontal: true, inward: 1}}
	places, crossings := make([]int64, len(p)), [2]int{}
	for k := range middles {
		b := &middles[k]
		for i, point := range p {
			places[i], _ = b.split(point)
		}
		slices.Sort(places)
		b.at = int32(places[len(p)/2])
		for i := range p {
			if b.crosses(p.Edge(i)) {
				crossings[k]++
			}
		}
	}
	if crossings[1] < crossings[0] {
		slices.Reverse(middles)
	}
	return middles
}

func (b border) crosses(e geom.Edge) bool { return (b.depth(e.A) > 0) != (b.depth(e.B) > 0) }

// isExactFor reports whether each edge of p that crosses b does so at a grid point.
func (b border) isExactFor(p geom.Polygon) bool {
	size := func(v int64) uint64 { return uint64(max(v, -v)) }
	for i := range p {
		if e := p.Edge(i); b.crosses(e) {
			_, from := b.split(e.A)
			_, to := b.split(e.B)
			high, low := bits.Mul64(size(to-from), size(b.depth(e.A)))
			if bits.Rem64(high, low, size(b.depth(e.A)-b.depth(e.B))) != 0 {
				return false
			}
		}
	}
	return true
}

// across returns the pieces on both sides of the first line that makes all of them a good deal shorter than p, or nil.
func across(p geom.Polygon, lines []border) []geom.Polygon {
	for _, b := range lines {
		pieces := append(b.cut(p), border{b.horizontal, b.at, -b.inward}.cut(p)...)
		if len(pieces) > 0 && !slices.ContainsFunc(pieces, func(piece geom.Polygon) bool { return len(piece) > len(p)-len(p)/8 }) {
			return pieces
		}
	}
	return nil
}

// alongChord returns the two sides of a line within p from one corner to another, or nil.
// From each of a few corners it tries those that are far away along the outline: the nearest ones, and then some of any distance.
func alongChord(p geom.Polygon) []geom.Polygon {
	const starts, endsTried = 32, 8
	n, area := len(p), p.Area()
	gap := max(n/8, 2)
	for start := range starts {
		first := start * n / starts
		ring := slices.Concat(p[first:], p[:first])
		var ends []int
		for j := gap; j <= n-gap; j++ {
			ends = append(ends, j)
		}
		length := func(j int) float64 { return geom.Edge{A: ring[0], B: ring[j]}.Length() }
		slices.SortStableFunc(ends, func(i, j int) int { return cmp.Compare(length(i), length(j)) })
		for k := 0; k < len(ends); k++ {
			j := ends[k]
			if k >= endsTried {
				k += len(ends) / endsTried
			}
			if !isClear(ring, j) {
				continue
			}
			// A chord that lies outside makes one side run the other way.
			a, b := ring[:j+1], slices.Concat(ring[j:], ring[:1])
			if a.Area()*area > 0 && b.Area()*area > 0 {
				return []geom.Polygon{a, b}
			}
		}
	}
	return nil
}

// isClear reports whether the line from the first corner to corner j meets only the edges that end at those.
func isClear(ring geom.Polygon, j int) bool {
	chord := geom.Edge{A: ring[0], B: ring[j]}
	for i := 1; i < len(ring)-1; i++ {
		if i != j-1 && i != j && chord.Meets(ring.Edge(i)) {
			return false
		}
	}
	return true
}
