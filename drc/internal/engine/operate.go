package engine

import (
	"math"

	"github.com/layq/layq/drc/internal/expr"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
)

// compute returns the patch of n, which gives polygons or edges, in frame.
func (s *scope) compute(n *node, frame geom.Rect) *patch {
	var r *region.Region
	switch op := n.Op; {
	case op == expr.Layer:
		soup := s.Soup(frame)
		s.fill(soup, n.layer, frame)
		return s.merge(soup, frame, region.Positive)
	case op == expr.And || op == expr.Or || op == expr.Not || op == expr.Xor:
		return s.combine(n, frame)
	case op.IsSelection() || op == opExterior:
		return &patch{Region: s.selection(n, frame), frame: frame, sound: true}
	case op.GivesEdges():
		r = s.edges(n, frame)
	case op == expr.Holes:
		r = s.get(n.a, frame).Region
	case op == opIfSmallGap && s.hasSmallPiece(n, frame):
		r = s.get(n.b, frame).Region
	case op == opIfSmallGap:
		r = nothing
	default:
		return s.merge(s.draw(n, frame), frame, region.Positive)
	}
	return lent(r, frame)
}

// lent returns a region that is true in frame, and anything beyond it, as a patch.
func lent(r *region.Region, frame geom.Rect) *patch {
	return &patch{Region: r, frame: frame, sound: r.Empty()}
}

// combine computes a boolean operation. An input that settles it spares the other.
func (s *scope) combine(n *node, frame geom.Rect) *patch {
	first, second := n.a, n.b
	if second.shapes < first.shapes {
		first, second = second, first
	}
	switch cheap := s.get(first, frame); {
	case cheap.Empty() && (n.Op == expr.And || n.Op == expr.Not && first == n.a),
		cheap.Covers(frame) && n.Op == expr.Not && first == n.b:
		return lent(nothing, frame)
	case cheap.Empty(), cheap.Covers(frame) && n.Op == expr.And:
		return lent(s.get(second, frame).Region, frame)
	}
	rule := region.Positive
	switch n.Op {
	case expr.And:
		rule = region.And
	case expr.Not:
		rule = region.Not
	case expr.Xor:
		rule = region.Xor
	}
	a, b := s.get(n.a, frame), s.get(n.b, frame)
	soup := s.Soup(frame)
	soup.AddRegion(a.Region, 1)
	soup.AddRegion(b.Region, 2)
	return s.merge(soup, frame, rule)
}

// draw returns the shapes of an operation that makes new polygons.
func (s *scope) draw(n *node, frame geom.Rect) *region.Soup {
	soup, within := s.Soup(frame), frame.Grow(s.plan.reach(n))
	switch n.Op {
	case opUniverse:
		soup.AddBox(s.plan.grid.universe, 1)
	case expr.Sized:
		// A slanted edge's strip depends on the edges at both of its ends.
		a := s.get(n.a, region.Around(within, s.get(n.a, within).S))
		s.AddSized(soup, a.Region, int32(n.Low))
	case expr.Snapped:
		soup.AddSnapped(s.get(n.a, within).Region, int32(n.Low))
	case expr.Corners:
		for _, p := range s.get(n.a, within).AppendCorners(nil) {
			soup.AddBox(geom.RectOf(p, p).Grow(1), 1)
		}
	case expr.PairPolygons:
		for _, pair := range s.pairs(n.a, frame, nil) {
			outline := pair.Outline()
			s.addOutline(soup, outline[:], s.windingOf(outline[:]))
		}
	}
	return soup
}

// edges computes an operation that gives edges.
func (s *scope) edges(n *node, frame geom.Rect) *region.Region {
	switch n.Op {
	case expr.Edges:
		return s.get(n.a, frame).AsEdges()
	case expr.EdgesAnd:
		return s.cutEdges(n, frame, region.Inside|region.OnOutline)
	case expr.EdgesNot:
		return s.cutEdges(n, frame, region.Outside)
	case expr.InsidePart:
		return s.cutEdges(n, frame, region.Inside)
	case expr.WithLength, expr.OfLength:
		// An edge that the frame cuts is longer than any bound here.
		a := s.get(n.a, frame.Grow(s.plan.reach(n)))
		least, below := n.Low, n.High
		if n.Op == expr.OfLength {
			below = least + 1
		}
		return s.FilterEdges(a.Region, func(e geom.Edge) bool {
			length := math.Round(e.Length())
			return (least <= length && length < below) != n.Negate
		})
	}
	both := n.a.b == nil
	var edges []geom.Edge
	for _, pair := range s.pairs(n.a, frame, nil) {
		if both || n.Op == expr.FirstEdges {
			edges = append(edges, pair.First)
		}
		if both || n.Op == expr.SecondEdges {
			edges = append(edges, pair.Second)
		}
	}
	return region.EdgeSet(edges)
}

func (s *scope) cutEdges(n *node, frame geom.Rect, places region.Place) *region.Region {
	if places&region.Outside == 0 && s.get(n.b, frame).Empty() {
		return nothing
	}
	a := s.get(n.a, frame)
	if a.Empty() {
		return nothing
	}
	b := s.get(n.b, region.Around(frame, a.S))
	if b.Empty() {
		return a.Region
	}
	return s.CutEdges(a.Region, b.Region, places)
}
