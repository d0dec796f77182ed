package region

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/layq/layq/geom"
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

// A noder finds the winding numbers beside edges at any angle. It keeps its memory from one use to the next.
type noder struct {
	verticals []Span      // sorted and apart; Sign is the weight
	slants    []geom.Edge // upward
	weights   []int32     // of the slants

	tree        slantTree
	horizontals []Span // and, once those are done with, the crossings as spans of no length
	crossings   []stop
	stops       []stopOf
	pieces      []slant

	line, fragments []fragment
	starting        []slant
}

// A stopOf is a stop whose pixel a slanted edge passes.
type stopOf struct {
	stop
	slant int32
}

// fragments cuts weighted edges so that none crosses another, and returns them with their winding numbers.
// The verticals must be as [net] leaves them. The result is valid until the workspace is used again.
func (w *Workspace) fragments(verticals []Span, slants []slant) []fragment {
	n := &w.noder
	n.take(verticals, slants)
	ends := w.sortedEnds(&Region{V: n.verticals, S: n.slants})
	n.findStops(w, ends)
	if len(n.stops) > 0 {
		n.route()
		ends = w.sortedEnds(&Region{V: n.verticals, S: n.slants})
	}
	return n.wind(ends)
}

func (n *noder) take(verticals []Span, slants []slant) {
	n.verticals, n.slants, n.weights = verticals, n.slants[:0], n.weights[:0]
	for _, e := range netSlants(slants) {
		n.slants, n.weights = append(n.slants, e.Edge), append(n.weights, e.weight)
	}
}

// edge returns an edge by its number. The verticals come first.
func (n *noder) edge(i int32) slant {
	if k := int(i) - len(n.verticals); k >= 0 {
		return slant{n.slants[k], n.weights[k]}
	}
	s := n.verticals[i]
	return slant{geom.Edge{A: geom.Point{X: s.At, Y: s.Lo}, B: geom.Point{X: s.At, Y: s.Hi}}, s.Sign}
}

// findStops finds the stops of the slanted edges. Other edges are never bent, and so need none.
func (n *noder) findStops(w *Workspace, ends []end) {
	n.tree.fill(n.slants)
	n.stops, n.crossings = n.stops[:0], n.crossings[:0]
	all := &Region{V: n.verticals, S: n.slants, H: n.closing(ends), slants: &n.tree}
	w.eachNear(&n.tree, all, 1, func(i, j int32) {
		e, f := n.slants[i], all.Edge(j)
		if j == all.firstSlant()+i {
			return
		}
		if f.A.Y != f.B.Y { // a horizontal edge ends where others do
			n.addStop(i, stop{Point: f.A})
			n.addStop(i, stop{Point: f.B})
		}
		if (j < all.firstSlant() || j > all.firstSlant()+i) && parts(e, f) && parts(f, e) {
			at, exact := crossing(e, f)
			n.crossings = append(n.crossings, stop{at, !exact})
			checkCrossings(max(len(n.crossings), len(n.stops)/4), all.Len())
		}
	})
	crossings, points := distinctStops(n.crossings), n.horizontals[:0]
	for _, s := range crossings {
		points = append(points, Span{At: s.X, Lo: s.Y, Hi: s.Y})
	}
	w.eachNear(&n.tree, &Region{V: points}, 1, func(i, j int32) { n.addStop(i, crossings[j]) })
}

// parts reports whether the line of e has the ends of f on different sides.
func parts(e, f geom.Edge) bool {
	a, b := cross(e, f.A), cross(e, f.B)
	return a^b < 0 && a != 0 && b != 0
}

// closing returns the horizontal edges that close the outlines.
func (n *noder) closing(ends []end) []Span {
	n.horizontals = n.horizontals[:0]
	flow := int32(0)
	for i, tip := range ends {
		if flow != 0 && ends[i-1].X != tip.X {
			n.horizontals = append(n.horizontals, Span{tip.Y, ends[i-1].X, tip.X, flow})
		}
		if e := n.edge(tip.edge()); e.A == tip.Point {
			flow -= e.weight
		} else {
			flow += e.weight
		}
	}
	return n.horizontals
}

func (n *noder) addStop(i int32, s stop) {
	if e := n.slants[i]; s.Point != e.A && s.Point != e.B && e.Bounds().ContainsPoint(s.Point) && passesPixel(e, s.Point) {
		n.stops = append(n.stops, stopOf{s, i})
	}
}

// route replaces each slanted edge by its pieces between its stops.
func (n *noder) route() {
	sortByKey(n.stops, func(s *stopOf) uint64 { return uint64(s.slant) })
	pieces, stops, passed := n.pieces[:0], n.stops, n.crossings
	for i, e := range n.slants {
		for passed = passed[:0]; len(stops) > 0 && int(stops[0].slant) == i; stops = stops[1:] {
			passed = append(passed, stops[0].stop)
		}
		pieces = appendRoute(pieces, slant{e, n.weights[i]}, passed)
	}
	n.pieces = pieces
	var upright []Span
	pieces = slices.DeleteFunc(pieces, func(e slant) bool {
		if e.A.X == e.B.X {
			upright = append(upright, Span{e.A.X, e.A.Y, e.B.Y, e.weight})
		}
		return e.A.X == e.B.X
	})
	if upright != nil {
		n.verticals = appendSum(nil, n.verticals, net(upright))
	}
	n.take(n.verticals, pieces)
}

func distinctStops(stops []stop) []stop {
	sortByKey(stops, func(s *stop) uint64 { return key(s.X, s.Y) })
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
	sortByKey(edges, func(e *slant) uint64 { return key(e.A.Y, e.A.X) })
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
			continue
		}
		sums[last].weight += e.weight
		if sums[last].weight == 0 {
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
	passed, leftward := distinctStops(passed), e.B.X < e.A.X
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
