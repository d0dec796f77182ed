package region

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// A stop is a grid point that an edge must respect. Where edges cross between
// grid points, the rounded crossing is a magnet: every edge through its pixel
// is bent to it. Any other vertex is a pin, which an edge may come to rest on
// but never jumps over. This is stable snap rounding (Hershberger, 2013): it
// makes no new crossings, leaves edges that cross nothing alone, and what
// becomes of an edge depends only on what lies within its bounds.
type stop struct {
	geom.Point
	magnet bool
}

// node cuts weighted edges so that they meet only at their ends, or coincide.
// It returns the pieces that are not horizontal.
func node(verticals []Span, slants []slant) []slant {
	edges := make([]slant, 0, 2*(len(verticals)+len(slants)))
	edges = append(edges, netSlants(slices.Clone(slants))...)
	for _, s := range verticals {
		edges = append(edges, slant{geom.Edge{A: geom.Point{X: s.At, Y: s.Lo}, B: geom.Point{X: s.At, Y: s.Hi}}, s.Sign})
	}
	upright := len(edges)
	edges = appendHorizontals(edges)

	bounds := make([]geom.Rect, len(edges))
	for i, e := range edges {
		bounds[i] = e.Bounds()
	}
	near := dynbucket.Build(bounds)
	stops := make([]stop, 0, 3*upright)
	var hits []uint32
	for i, e := range edges[:upright] {
		stops = append(stops, stop{Point: e.A}, stop{Point: e.B})
		hits = near.AppendSearch(hits[:0], bounds[i])
		for _, j := range hits {
			if f := edges[j]; int(j) > i && e.Side(f.A)*e.Side(f.B) < 0 && f.Side(e.A)*f.Side(e.B) < 0 {
				at, exact := crossing(e.Edge, f.Edge)
				stops = append(stops, stop{at, !exact})
			}
		}
		checkCrossings(len(stops), len(edges))
	}
	stops = distinctStops(stops)

	bounds = bounds[:0]
	for _, s := range stops {
		bounds = append(bounds, geom.RectOf(s.Point, s.Point))
	}
	near = dynbucket.Build(bounds)
	pieces := make([]slant, 0, 2*upright)
	var passed []stop
	for _, e := range edges[:upright] {
		hits, passed = near.AppendSearch(hits[:0], e.Bounds()), passed[:0]
		for _, j := range hits {
			if s := stops[j]; s.Point != e.A && s.Point != e.B && passesPixel(e.Edge, s.Point) {
				passed = append(passed, s)
			}
		}
		pieces = appendRoute(pieces, e, passed)
	}
	return netSlants(pieces)
}

// appendHorizontals appends the horizontal edges that close the outlines.
func appendHorizontals(edges []slant) []slant {
	type tip struct {
		geom.Point
		flow int32
	}
	tips := make([]tip, 0, 2*len(edges))
	for _, e := range edges {
		tips = append(tips, tip{e.A, -e.weight}, tip{e.B, e.weight})
	}
	sortByKey(tips, func(t tip) uint64 { return key(t.Y, t.X) })
	flow := int32(0)
	for i, t := range tips {
		if flow != 0 && tips[i-1].Point != t.Point {
			edges = append(edges, slant{geom.Edge{A: tips[i-1].Point, B: t.Point}, flow})
		}
		flow += t.flow
	}
	return edges
}

func distinctStops(stops []stop) []stop {
	sortByKey(stops, func(s stop) uint64 { return key(s.X, s.Y) })
	distinct := stops[:0]
	for _, s := range stops {
		if last := len(distinct) - 1; last >= 0 && distinct[last].Point == s.Point {
			distinct[last].magnet = distinct[last].magnet || s.magnet
		} else {
			distinct = append(distinct, s)
		}
	}
	return distinct
}

// netSlants sorts edges by their lower ends, row by row and then from left to
// right, and sums the weights of those that coincide.
func netSlants(edges []slant) []slant {
	sortByKey(edges, func(e slant) uint64 { return key(e.A.Y, e.A.X) })
	for first := 0; first < len(edges); {
		end := first + 1
		for end < len(edges) && edges[end].A == edges[first].A {
			end++
		}
		if end > first+1 {
			slices.SortFunc(edges[first:end], func(e, f slant) int { return cmp.Or(e.Turn(f.Edge), cmp.Compare(e.B.Y, f.B.Y)) })
		}
		first = end
	}
	sums := edges[:0]
	for _, e := range edges {
		last := len(sums) - 1
		if last < 0 || sums[last].Edge != e.Edge {
			sums = append(sums, e)
		} else if sums[last].weight += e.weight; sums[last].weight == 0 {
			sums = sums[:last]
		}
	}
	return sums
}

// cross returns the cross product of e and the edge from its start to p: positive if p is to the left.
func cross(e geom.Edge, p geom.Point) int64 {
	dx, dy := e.Delta()
	return dx*(int64(p.Y)-int64(e.A.Y)) - dy*(int64(p.X)-int64(e.A.X))
}

// crossing returns where e meets the line of f, which must have e's ends on
// different sides, or one on it. Halves are rounded down.
func crossing(e, f geom.Edge) (at geom.Point, exact bool) {
	part := uint64(abs(cross(f, e.A)))
	whole := part + uint64(abs(cross(f, e.B)))
	along := func(from int32, delta int64) (int32, bool) {
		high, low := bits.Mul64(uint64(abs(delta)), part)
		quotient, rest := bits.Div64(high, low, whole)
		if rest > whole-rest || rest == whole-rest && delta < 0 {
			quotient++
		}
		if delta < 0 {
			return from - int32(quotient), rest == 0
		}
		return from + int32(quotient), rest == 0
	}
	dx, dy := e.Delta()
	x, exactX := along(e.A.X, dx)
	y, exactY := along(e.A.Y, dy)
	return geom.Point{X: x, Y: y}, exactX && exactY
}

// passesPixel reports whether some point of e rounds to p, which lies within e's bounds.
func passesPixel(e geom.Edge, p geom.Point) bool {
	dx, dy := e.Delta()
	off, reach := cross(e, p), abs(dx)+abs(dy)
	if abs(off) > reach {
		return false
	}
	// Of its corners, a pixel holds only the upper right.
	return 2*abs(off) < reach || 2*abs(off) == reach && 2*off+dx-dy == 0
}

// appendRoute appends the pieces of e as it goes through or around the stops whose pixels it passes.
func appendRoute(pieces []slant, e slant, passed []stop) []slant {
	if len(passed) == 0 {
		return append(pieces, e)
	}
	leftward := e.B.X < e.A.X
	slices.SortFunc(passed, func(s, t stop) int {
		if leftward {
			return cmp.Or(cmp.Compare(s.Y, t.Y), cmp.Compare(t.X, s.X))
		}
		return cmp.Or(cmp.Compare(s.Y, t.Y), cmp.Compare(s.X, t.X))
	})
	from, first := e.A, 0
	for i, s := range passed {
		if s.magnet || e.Side(s.Point) == 0 {
			pieces = appendTaut(pieces, e, geom.Edge{A: from, B: s.Point}, passed[first:i])
			from, first = s.Point, i+1
		}
	}
	return appendTaut(pieces, e, geom.Edge{A: from, B: e.B}, passed[first:])
}

// appendTaut appends the shortest way along chord that leaves each pin on the side of e where it was.
func appendTaut(pieces []slant, e slant, chord geom.Edge, pins []stop) []slant {
	worst, excess := -1, int64(-1)
	for i, pin := range pins {
		if past := -int64(e.Side(pin.Point)) * cross(chord, pin.Point); past > excess {
			worst, excess = i, past
		}
	}
	if worst >= 0 {
		pieces = appendTaut(pieces, e, geom.Edge{A: chord.A, B: pins[worst].Point}, pins[:worst])
		return appendTaut(pieces, e, geom.Edge{A: pins[worst].Point, B: chord.B}, pins[worst+1:])
	}
	if chord.A.Y == chord.B.Y {
		return pieces
	}
	return append(pieces, slant{chord, e.weight})
}

func abs(v int64) int64 { return max(v, -v) }

// Crossing returns the point of the grid that is nearest to where two edges meet. They must not be parallel.
func Crossing(e, f geom.Edge) geom.Point {
	at, _ := crossing(e, f)
	return at
}
