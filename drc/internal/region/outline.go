package region

import (
	"slices"

	"github.com/layq/layq/geom"
)

// Outlines returns the rings of each polygon that is marked, by label: its
// hull, then its holes in order. Each ring begins at its least edge.
func (p *Pieces) Outlines(marked []bool) [][]geom.Polygon {
	outlines := make([][]geom.Polygon, len(p.List))
	drawn := make([]bool, p.Len())
	var ring geom.Polygon
	for first := range p.firstHorizontal() {
		label := p.Label[first]
		if drawn[first] || !marked[label] {
			continue
		}
		ring = ring[:0]
		for i := first; !drawn[i]; i = p.next[i] {
			drawn[i] = true
			ring = append(ring, p.Edge(i).A)
		}
		outlines[label] = append(outlines[label], leastRotation(ring))
	}
	for _, rings := range outlines {
		if len(rings) < 2 {
			continue
		}
		slices.SortFunc(rings, func(a, b geom.Polygon) int { return slices.CompareFunc(a, b, geom.Point.Compare) })
		if i := slices.IndexFunc(rings, func(ring geom.Polygon) bool { return ring.Area() < 0 }); i > 0 {
			hull := rings[i]
			copy(rings[1:], rings[:i])
			rings[0] = hull
		}
	}
	return outlines
}

func leastRotation(ring geom.Polygon) geom.Polygon {
	least := 0
	for i := range ring {
		if CompareEdges(ring.Edge(i), ring.Edge(least)) < 0 {
			least = i
		}
	}
	return slices.Concat(ring[least:], ring[:least])
}

// AddShare adds the edges of one polygon that fall to tile, as [Pieces.Shares] deals them.
func (s *Soup) AddShare(p *Pieces, label int32, tile geom.Rect) {
	for i, v := range p.V {
		if v, some := v.within(tile); some && p.Label[i] == label {
			s.addSpan(v.At, v.Lo, v.Hi, v.Sign)
		}
	}
	for i, e := range p.S {
		if p.Label[len(p.V)+i] == label && owns(tile, e.B) {
			s.addEdge(e, 1)
		}
	}
}
