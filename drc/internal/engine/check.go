package engine

import (
	"fmt"
	"slices"

	"github.com/layq/layq/drc/internal/expr"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
)

// A view is the inputs of a distance check around one window.
type view struct {
	*scope
	region.Check
	n        *node
	a, b     *patch
	trusted  geom.Rect // where the inputs are true
	shields  []int32
	polygons *region.Pieces // of a, once needed
}

// view returns the inputs of the check n for the pairs that touch window, or nil if there can be none.
func (s *scope) view(n *node, window geom.Rect) *view {
	inputs := []*node{n.a}
	if n.b != nil && n.b.shapes < n.a.shapes {
		inputs = []*node{n.b, n.a}
	} else if n.b != nil {
		inputs = []*node{n.a, n.b}
	}
	near := window.Grow(zoneReach(n))
	trusted := near
	for _, input := range inputs {
		p := s.get(input, near)
		if p.Empty() {
			return nil
		}
		trusted = trusted.Union(region.Around(near, p.S))
	}
	v := &view{scope: s, n: n, trusted: trusted.Grow(zoneReach(n))}
	v.a = s.get(n.a, v.trusted)
	v.b = v.a
	v.Distance, v.Metric = int32(n.Low), n.Metric
	v.A = region.Side{Region: v.a.Region, Inward: n.Op == expr.Width || n.Op == expr.Overlap || n.Op == expr.Enclosing}
	v.B = v.A
	if n.b != nil {
		v.b = s.get(n.b, v.trusted)
		v.B = region.Side{Region: v.b.Region, Inward: n.Op == expr.Overlap || n.Op == expr.Enclosed, Second: true}
	}
	return v
}

// pairs returns the whole pairs of n that touch window. It may leave out any
// with a part of an edge that skip, if not nil, accepts.
func (s *scope) pairs(n *node, window geom.Rect, skip func(geom.Edge) bool) []region.Pair {
	if !n.Op.IsCheck() {
		return s.vertexPairs(n, window)
	}
	v := s.view(n, window)
	if v == nil {
		return nil
	}
	found := v.candidates(window)
	pairs := found[:0]
	for i, pair := range found {
		if i%1024 == 0 {
			s.stopIfCancelled()
		}
		in := v
		if !v.holds(&pair) {
			if skip != nil && (skip(pair.First) || skip(pair.Second)) {
				continue
			}
			if in, pair = v.complete(pair, window); in == nil || !pair.Touches(window) {
				continue
			}
		}
		if in.counts(&pair) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// mostCandidates bounds the pairs of one check in one tile, which grow with the square of a distance that is far too large.
const mostCandidates = 4 << 20

// candidates returns the pairs that touch window, whole or not, before shielding.
func (v *view) candidates(window geom.Rect) (found []region.Pair) {
	v.Pairs(v.Check, func(pair region.Pair) {
		if !pair.Touches(window) {
			return
		}
		if found = append(found, pair); len(found) > mostCandidates+8*(v.a.Len()+v.b.Len()) {
			panic(abort{fmt.Errorf("a check at %.12g um finds over %d pairs of edges in one tile; distances are in micrometres, "+
				"and if this one is meant, choose smaller tiles", v.n.Low*v.plan.Unit, mostCandidates)})
		}
	})
	return found
}

// holds reports whether the view has enough of a pair's edges to show all of it.
func (v *view) holds(pair *region.Pair) bool {
	return v.trusted.Contains(pair.Bounds().Grow(int64(v.Distance))) || v.A.Edge(pair.I).Slanted() || v.B.Edge(pair.J).Slanted()
}

// complete follows a pair of long parallel edges that touches window, in ever longer
// windows. It returns the whole pair and a view that holds it, or nil if there is none.
func (v *view) complete(pair region.Pair, window geom.Rect) (*view, region.Pair) {
	near := window.Grow(zoneReach(v.n))
	e, f := v.A.Edge(pair.I), v.B.Edge(pair.J)
	if !e.Touches(near) || !f.Touches(near) {
		return nil, pair
	}
	first, second := region.WitnessOf(e, near), region.WitnessOf(f, near)
	window = pair.Bounds().Intersect(v.trusted).Union(geom.Edge(first).Bounds()).Union(geom.Edge(second).Bounds())
	for {
		window = v.plan.lengthened(window, e)
		wider := v.aside().view(v.n, window)
		if wider == nil {
			panic(lostTrack())
		}
		i, j := wider.A.Find(first), wider.B.Find(second)
		if i < 0 || j < 0 {
			panic(lostTrack())
		}
		pair, violates := wider.Pair(i, j)
		if !violates {
			return nil, pair
		}
		if wider.holds(&pair) {
			return wider, pair
		}
	}
}

// lengthened returns window several times as long in the direction of the axis-parallel edge e.
func (p *Plan) lengthened(window geom.Rect, e geom.Edge) geom.Rect {
	if e.A.X == e.B.X {
		longer := window.Grow(window.Height() + p.micron).Intersect(p.grid.universe).Union(window)
		window.MinY, window.MaxY = longer.MinY, longer.MaxY
	} else {
		longer := window.Grow(window.Width() + p.micron).Intersect(p.grid.universe).Union(window)
		window.MinX, window.MaxX = longer.MinX, longer.MaxX
	}
	return window
}

// counts reports whether a whole pair is a violation: between the right polygons, and not shielded.
func (v *view) counts(pair *region.Pair) bool {
	op := v.n.Op
	if v.n.a.Op.GivesEdges() {
		return true
	}
	if !v.n.Unshielded && v.shielded(pair) {
		return false
	}
	if op == expr.Width || op == expr.Notch || op == expr.Isolated {
		return v.samePolygon(pair.I, pair.J, pair.Bounds()) != (op == expr.Isolated)
	}
	return true
}

func (v *view) shielded(pair *region.Pair) bool {
	joins, twoLayers := v.Joins(pair), v.n.b != nil
	if twoLayers {
		v.shields = v.b.shields().Append(v.shields[:0], joins)
		if slices.ContainsFunc(v.shields, func(j int32) bool { return j != pair.J }) {
			return true
		}
	}
	anyShields := v.n.Op == expr.Space || v.n.Op == expr.Isolated
	v.shields = v.a.shields().Append(v.shields[:0], joins)
	return slices.ContainsFunc(v.shields, func(i int32) bool {
		return i != pair.I && (twoLayers || i != pair.J) && (anyShields || v.samePolygon(pair.I, i, pair.Bounds()))
	})
}

// samePolygon reports whether two edges of the first input, which lie at place, bound one polygon.
func (v *view) samePolygon(i, j int32, place geom.Rect) bool {
	n := v.n.a
	if v.polygons == nil {
		v.polygons = v.pieces(n, v.trusted, false)
	}
	pieces := v.polygons
	var witnesses [2]region.Witness
	var labels [2]int32
	for k, edge := range [2]int32{i, j} {
		witnesses[k] = region.WitnessOf(v.A.Edge(edge), place.Grow(1))
		if labels[k] = pieces.Locate(witnesses[k]); labels[k] < 0 {
			panic(lostTrack())
		}
	}
	if labels[0] == labels[1] || v.trusted.Contains(pieces.List[labels[0]].Bounds) || v.trusted.Contains(pieces.List[labels[1]].Bounds) {
		return labels[0] == labels[1]
	}
	return n.polygons.follow(v.worker, witnesses[0]).first == n.polygons.follow(v.worker, witnesses[1]).first
}
