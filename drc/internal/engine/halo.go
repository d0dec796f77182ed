package engine

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/expr"
	"github.com/layq/layq/drc/internal/region"
)

// guard is how far a frame reaches beyond the window that it serves, so that
// the edges made by cutting it lie clear of that window.
const guard = 2

// spare is room for all the guards that one operation adds.
const spare = 6 * guard

// halos returns, by node, how far beyond a tile its readers will ask for it, so
// that the tile computes it once. It is 0 for nodes that are not expected to be read.
// Halos only save time: a frame that proves too small grows.
//
// slant gives the length of a layer's longest slanted edges, which frames must hold whole.
func (p *Plan) halos(roots []*node, slant func(*layer) int64) []int64 {
	halos, slack := make([]int64, len(p.nodes)), make([]int64, len(p.nodes))
	for i, n := range p.nodes {
		if n.layer != nil && n.slanted {
			slack[i] = slant(n.layer)
		}
		for input := range n.inputs {
			slack[i] = max(slack[i], slack[input.id])
		}
	}
	for _, n := range roots {
		halos[n.id] = spare + p.margin(n) + 2*slack[n.id]
	}
	for i, n := range slices.Backward(p.nodes) {
		for input := range n.inputs {
			// The second input of opIfSmallGap is seldom read, and would widen every frame.
			if halos[i] > 0 && (n.Op != opIfSmallGap || input == n.a) {
				halos[input.id] = max(halos[input.id], halos[i]+p.reach(n)+spare+slack[input.id])
			}
		}
	}
	return halos
}

// overreach returns how far any node can read or draw beyond the layout.
func (p *Plan) overreach() int64 {
	depths := make([]int64, len(p.nodes))
	for i, n := range p.nodes {
		for input := range n.inputs {
			depths[i] = max(depths[i], depths[input.id]+p.reach(n)+spare)
		}
	}
	return slices.Max(depths)
}

// reach returns how far beyond its own frame a node reads its inputs.
func (p *Plan) reach(n *node) int64 {
	switch op := n.Op; {
	case op == expr.Sized:
		return region.SizeReach(int32(n.Low), n.slanted)
	case op == expr.Snapped:
		return int64(n.Low)
	case op == expr.Corners:
		return 1
	case op == expr.WithLength && !math.IsInf(n.High, 1):
		return int64(max(n.Low, n.High)) + 1
	case op == expr.WithLength || op == expr.OfLength:
		return int64(n.Low) + 1
	case op.IsCheck():
		return 2 * zoneReach(n)
	case op == expr.WithAngle && (n.slanted || region.AnyRightAngle(n.Low, n.High)):
		return 2 * p.cornerLength()
	case op == expr.WithArea && math.IsInf(n.High, 1):
		return p.areaMargin(n.Low)
	case op == expr.WithArea || op == opIfSmallGap:
		return p.areaMargin(n.High)
	case op.IsSelection() || op == opExterior:
		return p.micron / 2 // cuts, which most selections sort, are smaller
	}
	return 0
}

// margin returns how far beyond a tile a result is read, so that most of its markers are seen whole.
func (p *Plan) margin(n *node) int64 {
	if n.Op.GivesPairs() {
		return 0
	}
	return p.micron / 8
}

// areaMargin returns the length at which a wire of usual width has that area.
func (p *Plan) areaMargin(area float64) int64 {
	return int64(min(3*math.Sqrt(area), 8*float64(p.micron)))
}

// zoneReach returns how far along an axis the two edges of a check's pair can lie from any point between them.
func zoneReach(n *node) int64 {
	if n.slanted {
		return int64(n.Low)*3/2 + guard
	}
	return int64(n.Low) + guard
}
