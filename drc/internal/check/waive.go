package check

import (
	"math/bits"
	"slices"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// Allowances say which of a polygon's violations to drop, by where they lie on it.
type Allowances struct {
	Opposite Opposite
	Sides    Sides
}

// An Opposite says what becomes of a violation that has another across the polygon from it.
type Opposite uint8

// The stretches that have one:
const (
	AnyOpposite  Opposite = iota // are not told from the others
	NotOpposite                  // are dropped
	OnlyOpposite                 // are all that is kept
)

// Sides are the patterns in which a rectangle's whole sides may violate a rule.
type Sides uint8

// The patterns.
const (
	OneSide Sides = 1 << iota
	TwoConnectedSides
	TwoOppositeSides
	ThreeSides
	FourSides
)

// Apply returns what is left of the pairs that [Rule.Around] found. For a check
// of one layer, each is then an edge of the polygon paired with its reverse.
func (a Allowances) Apply(rule *Rule, polygon *shape.Shape, own, foreign []region.Pair) []region.Pair {
	pairs := slices.Concat(foreign, own)
	if a == (Allowances{}) {
		return pairs
	}
	for _, pair := range own {
		pairs = append(pairs, region.Pair{First: pair.Second, Second: pair.First})
	}
	if a.Opposite != AnyOpposite {
		pairs = a.byOpposite(polygon, pairs)
	}
	for i := 0; i < len(pairs) && !rule.Kind.TwoLayers(); i++ {
		pairs[i].Second = pairs[i].First.Reversed()
	}
	if a.Sides != 0 && polygon.IsBox() && a.Sides&sidesOf(polygon, pairs) != 0 {
		return slices.DeleteFunc(pairs, func(pair region.Pair) bool { return sideOf(polygon, pair.First) >= 0 })
	}
	return pairs
}

// sideOf returns which whole side of a rectangle e is, or -1.
func sideOf(box *shape.Shape, e geom.Edge) int {
	for side := range box.Points {
		if box.Points.Edge(side) == e {
			return side
		}
	}
	return -1
}

func sidesOf(box *shape.Shape, pairs []region.Pair) Sides {
	var sides uint8
	for _, pair := range pairs {
		if side := sideOf(box, pair.First); side >= 0 {
			sides |= 1 << side
		}
	}
	if sides == 0b0101 || sides == 0b1010 {
		return TwoOppositeSides
	}
	return [...]Sides{0, OneSide, TwoConnectedSides, ThreeSides, FourSides}[bits.OnesCount8(sides)]
}

func (a Allowances) byOpposite(polygon *shape.Shape, pairs []region.Pair) (kept []region.Pair) {
	across := Rule{Kind: Width, Clearance: region.Clearance{Distance: region.MaxCoordinate, Metric: region.Projection}}
	check := across.on(nil, nil)
	for i, pair := range pairs {
		var facing []geom.Edge
		for j, other := range pairs {
			between, faces := across.Edges(pair.First, other.First)
			faces = faces && i != j
			if faces && !crossed(polygon, check.Joins(&between), between) {
				facing = append(facing, [2]geom.Edge{between.First, between.Second}[between.I])
			}
		}
		if len(facing) == 0 && a.Opposite == NotOpposite {
			kept = append(kept, pair)
			continue
		}
		stretches := region.EdgeSet(facing)
		if a.Opposite == NotOpposite {
			stretches = region.CombineEdges(region.EdgeSet([]geom.Edge{pair.First}), stretches, region.Not)
		}
		for k := range int32(stretches.Len()) {
			kept = append(kept, region.Pair{First: stretches.Edge(k), Second: pair.Second})
		}
	}
	return kept
}

// crossed reports whether another of a polygon's edges runs between those of a pair across it.
func crossed(polygon *shape.Shape, joins [2]geom.Edge, pair region.Pair) bool {
	for e := range polygon.Edges {
		if region.Spans(e, joins) && !e.Meets(pair.First) && !e.Meets(pair.Second) {
			return true
		}
	}
	return false
}
