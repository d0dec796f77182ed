package region

import (
	"cmp"
	"slices"

	"github.com/layq/layq/geom"
)

// Loose returns a region of edges as they are, which may cross and overlap, so
// that they can be checked. Its edge i is edges[order[i]]. Those of no length are left out.
func (w *Workspace) Loose(edges []geom.Edge) (r *Region, order []int32) {
	const vertical, slanted, horizontal = 0, 1, 2
	type entry struct {
		span        Span
		axis, place int32
	}
	var buffer [32]entry
	entries := buffer[:0]
	for i, e := range edges {
		switch span, upright := spanOf(e); {
		case e.A == e.B:
		case e.Slanted():
			entries = append(entries, entry{span, slanted, int32(i)})
		case upright:
			entries = append(entries, entry{span, vertical, int32(i)})
		default:
			entries = append(entries, entry{span, horizontal, int32(i)})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.axis != b.axis {
			return cmp.Compare(a.axis, b.axis)
		}
		return compareSpans(a.span, b.span)
	})
	r, order = new(Region), fresh(w, &w.numberArena, len(entries))
	spans, uprights := fresh(w, &w.spanArena, len(entries))[:0], 0
	for i, e := range entries {
		order[i] = e.place
		if e.axis == slanted {
			r.S = append(r.S, edges[e.place])
			continue
		}
		spans = append(spans, e.span)
		if e.axis == vertical {
			uprights++
		}
	}
	r.V, r.H = spans[:uprights], spans[uprights:]
	return r, order
}
