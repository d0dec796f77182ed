package engine

import (
	"math"

	"github.com/layq/layq/drc/internal/expr"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
)

// vertexPairs returns the pairs that touch window and mark a vertex off the grid, or a corner.
func (s *scope) vertexPairs(n *node, window geom.Rect) []region.Pair {
	var pairs []region.Pair
	if n.Op == expr.OffGrid {
		for _, p := range s.get(n.a, window).AppendOffGrid(nil, int32(n.Low), window) {
			pairs = append(pairs, region.Pair{First: geom.Edge{A: p, B: p}, Second: geom.Edge{A: p, B: p}})
		}
		return pairs
	}
	if !n.slanted && !region.AnyRightAngle(n.Low, n.High) {
		return nil
	}
	length := s.plan.cornerLength()
	near := window.Grow(length)
	for _, c := range s.get(n.a, near.Grow(length)).AppendAngles(nil, n.Low, n.High, near) {
		pair := region.Pair{First: shortened(c.In.Reversed(), length).Reversed(), Second: shortened(c.Out, length), Degrees: c.Degrees}
		if pair.Touches(window) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// cornerLength is how much of its edges the marker of a corner shows.
func (p *Plan) cornerLength() int64 { return p.micron / 4 }

// shortened returns the start of e, as far as length along either axis.
func shortened(e geom.Edge, length int64) geom.Edge {
	dx, dy := e.Delta()
	share := min(float64(length)/float64(max(dx, -dx, dy, -dy)), 1)
	e.B = geom.Point{X: e.A.X + int32(math.Round(share*float64(dx))), Y: e.A.Y + int32(math.Round(share*float64(dy)))}
	return e
}

// offGrid returns how far p is from the nearest point of a grid.
func offGrid(p geom.Point, grid float64) float64 {
	return math.Hypot(math.Remainder(float64(p.X), grid), math.Remainder(float64(p.Y), grid))
}
