package drc

import (
	"hash/maphash"

	"github.com/layq/layq/geom"
)

// A digest is a 128-bit hash of a marker's kind, text and edges. It does not
// depend on the order of the edges, or on the vertex at which an outline begins.
//
// It does depend on the direction of an edge that stands alone or in a pair,
// since that tells a narrow wire from a narrow gap between the same two lines:
//
//	^###|      ##|   ^##
//	|###v      ##v   |##
//	width        space
type digest [2]uint64

var digestSeeds = [...]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

// digestOf returns the digest of m in the coordinates of a cell with that placement.
func digestOf(m *Marker, placement geom.Transform) (sum digest) {
	type part struct {
		kind MarkerKind
		edge geom.Edge
		text string
	}
	add := func(a, b geom.Point) {
		edge := geom.Edge{A: pointInCell(placement, a), B: pointInCell(placement, b)}
		// A mirror puts the inside on the left. An outline's direction means nothing.
		if m.Kind == PolygonMarker && edge.A.Compare(edge.B) > 0 || m.Kind != PolygonMarker && placement.Mirrored() {
			edge = edge.Reversed()
		}
		for i, seed := range digestSeeds {
			sum[i] += maphash.Comparable(seed, part{m.Kind, edge, m.Text})
		}
	}
	addOutline := func(outline []geom.Point) {
		for i, p := range outline {
			add(p, outline[(i+1)%len(outline)])
		}
	}
	if m.Kind == EdgePairMarker || m.Kind == EdgeMarker {
		for i := 1; i < len(m.Points); i += 2 {
			add(m.Points[i-1], m.Points[i])
		}
		return sum
	}
	addOutline(m.Points)
	for _, hole := range m.Holes {
		addOutline(hole)
	}
	return sum
}

// shapeDigestOf is like digestOf, but stays the same when m is moved.
func shapeDigestOf(m *Marker, placement geom.Transform) digest {
	return digestOf(m, placement.After(geom.Place(geom.R0, m.boundsInCell(placement).Min())))
}
