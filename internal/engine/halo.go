package engine

import (
	"math"

	"github.com/layq/layq/internal/expr"
	"github.com/layq/layq/internal/region"
)

// guard is how far a frame reaches beyond the window that it serves, so that
// the edges made by cutting it lie clear of that window.
const guard = 2

// spare is room for all the guards that one operation adds.
const spare = 6 * guard

// planHalos gives each node the halo that its readers will ask of it, so that a
// tile computes it once. Halos only save time: a frame that proves too small grows.
// It returns how far any node can reach beyond the layout.
func (p *Plan) planHalos() (overreach int64) {
	planned := make([]bool, len(p.nodes))
	for _, n := range p.results {
		planned[n.id], n.halo = true, spare+p.margin(n)+2*p.slack(n)
	}
	for i := len(p.nodes) - 1; i >= 0; i-- {
		n := p.nodes[i]
		for _, input := range [2]*node{n.a, n.b} {
			// The second input of opIfSmallGap is seldom needed, and would widen every frame.
			if planned[i] && input != nil && (n.Op != opIfSmallGap || input == n.a) {
				planned[input.id] = true
				input.halo = max(input.halo, n.halo+p.reach(n)+spare+p.slack(input))
			}
		}
	}
	depths := make([]int64, len(p.nodes))
	for i, n := range p.nodes {
		for _, input := range [2]*node{n.a, n.b} {
			if input != nil {
				depths[i] = max(depths[i], depths[input.id]+p.reach(n)+spare)
			}
		}
		overreach = max(overreach, depths[i])
	}
	return overreach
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

// slack is room for the short slanted edges that must lie whole within a frame.
func (p *Plan) slack(n *node) int64 {
	if n.slanted {
		return p.micron / 4
	}
	return 0
}

// zoneReach returns how far along an axis the two edges of a check's pair can lie from any point between them.
func zoneReach(n *node) int64 {
	if n.slanted {
		return int64(n.Low)*3/2 + guard
	}
	return int64(n.Low) + guard
}
