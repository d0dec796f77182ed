package engine

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/expr"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
)

// facts are what selections ask of a polygon. They add up over its parts.
type facts struct {
	region.Piece
	turns    int32 // 1, less the number of holes
	relation region.Relation
}

// selection returns the polygons of n.a that n picks, as far as they touch frame.
func (s *scope) selection(n *node, frame geom.Rect) *region.Region {
	seen := frame.Grow(s.plan.reach(n))
	if n.Op == expr.Inside && !n.Negate && s.get(n.b, frame).Empty() {
		return nothing
	}
	pieces, relations := s.relatedPieces(&n.picks, seen)
	if len(pieces.List) == 0 {
		return nothing
	}
	var shares []region.Share
	if n.Op == expr.WithHoles && slices.ContainsFunc(pieces.List, func(p region.Piece) bool { return !p.Rectangle() }) {
		shares = pieces.Shares(geom.Everywhere())
	}
	var doubts []int64
	if n.Op == expr.WithArea && len(pieces.S) > 0 {
		doubts = pieces.AreaDoubts()
	}

	keep, open := make([]bool, len(pieces.List)), []bool(nil)
	for i, piece := range pieces.List {
		if !piece.Bounds.Touches(frame) {
			continue
		}
		f, whole := facts{Piece: piece, turns: 1}, seen.Contains(piece.Bounds)
		if relations != nil {
			f.relation = relations[i]
		}
		if shares != nil {
			f.turns = shares[i].Turns
		}
		if doubts != nil && !whole {
			f.TwiceArea -= doubts[i]
		}
		picked, settled := s.plan.picks(n, &f)
		if whole || settled {
			keep[i] = picked
			continue
		}
		if open == nil {
			open = make([]bool, len(keep))
		}
		open[i] = true
	}
	if open != nil {
		pieces.Witnesses(frame, open, func(label int32, w region.Witness) {
			if open[label] {
				open[label] = false
				keep[label], _ = s.plan.picks(n, &n.picks.follow(s.worker, w).facts)
			}
		})
	}
	return s.Keep(pieces, keep)
}

// relatedPieces returns the pieces of an atlas's polygons around window, and
// how each lies to the others there. The relations are nil if there are no others.
func (s *scope) relatedPieces(a *atlas, window geom.Rect) (*region.Pieces, []region.Relation) {
	if a.against == nil || s.get(a.of, window).Empty() {
		return s.pieces(a.of, window, a.apart), nil
	}
	if other := s.get(a.against, window); other.Empty() || other.Covers(window) {
		pieces, relation := s.pieces(a.of, window, a.apart), region.Overlaps
		if other.Empty() {
			relation = region.Uncovered
		}
		return pieces, slices.Repeat([]region.Relation{relation}, len(pieces.List))
	}
	frame := s.clearance(a.of, window).Union(s.clearance(a.against, window))
	pieces := s.pieces(a.of, frame, a.apart)
	return pieces, s.Relate(pieces, s.get(a.against, frame).Region, frame, window)
}

// picks reports whether a selection picks a polygon with these facts, and
// whether it is settled: the same if they are of only a part of it.
func (p *Plan) picks(n *node, f *facts) (picked, settled bool) {
	switch n.Op {
	case expr.Interacting:
		picked = f.relation&(region.Overlaps|region.Abuts) != 0
		settled = picked
	case expr.Inside:
		picked = f.relation&region.Uncovered == 0
		settled = !picked
	case expr.Outside:
		picked = f.relation&region.Overlaps == 0
		settled = !picked
	case expr.WithArea:
		area := float64(f.TwiceArea) / 2
		picked = n.Low <= area && area < n.High
		settled = area >= n.High || picked && math.IsInf(n.High, 1)
	case expr.WithHoles:
		picked = f.turns < 1
	case expr.Rectangles, expr.Squares:
		picked = f.Rectangle() && (n.Op == expr.Rectangles || f.Bounds.Width() == f.Bounds.Height())
		settled = !f.Rectangle()
	case opExterior:
		picked = !p.grid.universe.Grow(-1).Contains(f.Bounds)
		settled = picked
	}
	return picked != n.Negate, settled
}

// hasSmallPiece reports whether a hole under the area n.High may touch frame, given the gaps n.a.
// A hole is no smaller than any gap in it, or than a frame that touches none.
func (s *scope) hasSmallPiece(n *node, frame geom.Rect) bool {
	pieces := s.pieces(n.a, frame.Grow(s.plan.reach(n)), true)
	doubts := pieces.AreaDoubts()
	for i, piece := range pieces.List {
		if piece.Bounds.Touches(frame) && float64(piece.TwiceArea-doubts[i])/2 < n.High {
			return true
		}
	}
	return float64(frame.Width())*float64(frame.Height()) < n.High
}
