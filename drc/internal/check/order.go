package check

import "github.com/layq/layq/drc/internal/region"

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
		*pair = region.Pair{First: pair.Second, Second: pair.First, I: pair.J, J: pair.I}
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
