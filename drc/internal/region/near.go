package region

import (
	"github.com/layq/layq/geom"
)

// A Side is the edges of a region, looking out of it or into it.
type Side struct {
	*Region
	Inward bool
	Second bool // sets the second layer of a check apart from the first, even if they share a region
}

// facing returns one of the side's edges, directed so that it looks to its left. It is its own inverse.
func (s Side) facing(e geom.Edge) geom.Edge {
	if s.Inward {
		return e.Reversed()
	}
	return e
}

// signed are a region's spans by their Sign, negative first, and then by axis.
type signed [2][2][]numberedSpan

type numberedSpan struct{ at, lo, hi, number int32 }

// looking returns, by axis, the spans that look toward greater At, and those that look back.
func (w *Workspace) looking(s Side) (ahead, back [2][]numberedSpan) {
	if s.Empty() {
		return ahead, back
	}
	if s.signed == nil {
		s.signed = new(signed)
		for axis, spans := range [2][]Span{s.V, s.H} {
			s.signed[0][axis], s.signed[1][axis] = w.bySign(spans, int32(axis)*s.firstHorizontal())
		}
	}
	if s.Inward {
		return s.signed[1], s.signed[0]
	}
	return s.signed[0], s.signed[1]
}

func (w *Workspace) bySign(spans []Span, first int32) (negative, positive []numberedSpan) {
	negatives := int32(0)
	for i := range spans {
		negatives -= spans[i].Sign >> 31
	}
	both, low, high := fresh(w, &w.signedArena, len(spans)), int32(0), negatives
	for i := range spans {
		s := &spans[i]
		isNegative := s.Sign >> 31
		both[high^(low^high)&isNegative] = numberedSpan{s.At, s.Lo, s.Hi, first + int32(i)}
		low, high = low-isNegative, high+1+isNegative
	}
	return both[:negatives], both[negatives:]
}

// nearParallel visits, once each, the pairs of an axis-parallel edge of a and one of b that face each other closer
// than d, with a gap along their length of less than sideways. If a is b, it visits each pair in one order only.
func (w *Workspace) nearParallel(a, b Side, d, sideways int32, visit func(i, j int32)) {
	aheadA, backA := w.looking(a)
	aheadB, backB := w.looking(b)
	for axis := range 2 {
		w.finder.find(aheadA[axis], backB[axis], d, sideways, visit)
		if a != b {
			w.finder.find(aheadB[axis], backA[axis], d, sideways, func(j, i int32) { visit(i, j) })
		}
	}
}

// nearSlanted is like nearParallel, for the pairs that have a slanted edge and may come within d.
func (w *Workspace) nearSlanted(a, b Side, d int32, visit func(i, j int32)) {
	if a == b {
		w.nearSlants(a.Region, a.Region, d, func(i, j int32) {
			if j < a.firstSlant() || j > i {
				visit(i, j)
			}
		})
		return
	}
	w.nearSlants(a.Region, b.Region, d, visit)
	w.nearSlants(b.Region, a.Region, d, func(j, i int32) {
		if i < a.firstSlant() || i >= a.firstHorizontal() {
			visit(i, j)
		}
	})
}

// nearSlants visits the pairs of a slanted edge of a and any edge of b that may come within d.
func (w *Workspace) nearSlants(a, b *Region, d int32, visit func(i, j int32)) {
	if len(a.S) == 0 {
		return
	}
	reach := int64(d) * 3 / 2 // a square zone, turned, reaches √2 d
	w.eachNear(a.slantTree(), b, reach, func(i, j int32) { visit(a.firstSlant()+i, j) })
}

// nearAcross is like nearSlanted, for the pairs of a vertical and a horizontal edge.
func nearAcross(a, b Side, d int32, visit func(i, j int32)) {
	cross := func(upright, level *Region, visit func(v, h int32)) {
		var levels bands
		var hits []uint32
		for v, s := range upright.V {
			hits = levels.appendSearch(hits[:0], level.H, level.firstHorizontal(), geom.Rect{
				MinX: s.Lo - d, MinY: s.At - d, MaxX: s.Hi + d, MaxY: s.At + d,
			})
			for _, h := range hits {
				visit(int32(v), int32(h))
			}
		}
	}
	cross(a.Region, b.Region, visit)
	if a != b {
		cross(b.Region, a.Region, func(j, i int32) { visit(i, j) })
	}
}
