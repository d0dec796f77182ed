package check

import (
	"cmp"
	"slices"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// putInOrder turns a pair of one polygon so that its first edge is the one that comes first in the polygon's outline.
func (v *view) putInOrder(pair *region.Pair) {
	pieces := v.pieces()
	i, j := v.inPieces(pair.I, pair), v.inPieces(pair.J, pair)
	var reversed bool
	if v.trusted.Contains(pieces.List[pieces.Label[i]].Bounds) {
		if v.order == nil {
			v.order = pieces.OutlineOrder()
		}
		reversed = v.order[i] > v.order[j]
	} else {
		first, second := v.anchor(pair.I, pair), v.anchor(pair.J, pair)
		whole := v.outlineOf(pieces.Label[i], first)
		reversed = whole.Place(first) > whole.Place(second)
	}
	if reversed {
		*pair = pair.Swapped()
	}
}

// outlineOf returns the whole outline of one of the view's pieces.
func (v *view) outlineOf(label int32, anchor region.Anchor) *region.Outline {
	if v.outlines == nil {
		v.outlines = map[int32]*region.Outline{}
	}
	if v.outlines[label] == nil {
		v.outlines[label] = v.scope.Outline(v.a, v.scope.Follow(v.a, anchor))
	}
	return v.outlines[label]
}

// putInOrder is like the view's, for the pairs of a whole polygon.
func putInOrder(polygon *shape.Shape, pairs []region.Pair) {
	var outline []geom.Edge
	for ring := range polygon.Rings {
		start := slices.Index(ring, slices.MinFunc(ring, func(p, q geom.Point) int {
			return cmp.Or(cmp.Compare(p.Y, q.Y), cmp.Compare(p.X, q.X))
		}))
		for i := range ring {
			outline = append(outline, ring.Edge((start+i)%len(ring)))
		}
	}
	place := func(part geom.Edge) int {
		return slices.IndexFunc(outline, func(e geom.Edge) bool { return region.Along(part, e) })
	}
	for i, pair := range pairs {
		if place(pair.First) > place(pair.Second) {
			pairs[i] = pair.Swapped()
		}
	}
}
