package region

import (
	"math/bits"

	"github.com/layq/layq/geom"
)

// A Relation says how a polygon lies to other polygons.
type Relation uint8

// A polygon may have any mix of these.
const (
	Overlaps  Relation = 1 << iota // it shares some area with them
	Uncovered                      // some of its area lies outside them
	Abuts                          // its outline meets theirs, where it need not overlap
	Borders                        // and does so along some length
)

// Relate returns how each polygon of a lies to the boundary b within window.
// Both must be true in frame, which must hold the slanted edges that come near window.
// It looks for polygons that abut only if asked to, and may pass over those that overlap. b need not be linked.
func (w *Workspace) Relate(a *Pieces, b *Region, frame, window geom.Rect, abutting bool) []Relation {
	relations := make([]Relation, len(a.List))
	if stairs := w.withStairs(b, a.Region, true, frame); stairs != nil && len(a.S) == 0 {
		w.relateAreas(a, stairs, frame, relations)
	} else {
		// Polygons do not overlap, so a winding number names the polygon, and its lowest bit tells of b.
		s := w.NewSweep(frame)
		s.addLabelled(a, 0, int32(len(a.List)), 1)
		s.AddRegion(b, 1)
		w.windings(s, window, func(winding int32) {
			if i := uint32(winding>>1 - 1); int(i) < len(relations) {
				relations[i] |= Uncovered >> (winding & 1)
			}
		})
	}
	if abutting && !b.Empty() && anyApart(a, relations, window) {
		w.abutments(a.Region, w.Link(b), window, func(i, j int32) {
			e, f := a.Edge(i), b.Edge(j)
			relations[a.Label[i]] |= Abuts
			if e.Turn(f) == 0 && Cross(e, f) {
				relations[a.Label[i]] |= Borders
			}
		})
	}
	return relations
}

// anyApart reports whether some polygon that touches window overlaps nothing.
func anyApart(a *Pieces, relations []Relation, window geom.Rect) bool {
	for i, relation := range relations {
		if relation&Overlaps == 0 && a.List[i].Bounds.Touches(window) {
			return true
		}
	}
	return false
}

// Contacts visits each polygon of a with each of b that shares a point with it,
// at least those that do so in window. It may visit a pair many times. The frame is as for [Workspace.Relate].
func (w *Workspace) Contacts(a, b *Pieces, frame, window geom.Rect, visit func(ofA, ofB int32)) {
	w.abutments(a.Region, b.Region, window, func(i, j int32) { visit(a.Label[i], b.Label[j]) })
	if len(a.S)+len(b.S) == 0 {
		w.overlaps(a, b, frame, visit)
		return
	}
	// A winding number holds a label of each, so b is taken in as many batches as that needs.
	shift := bits.Len(uint(len(a.List)))
	batch := int32(inPatch/4)>>shift - 1
	for first := int32(0); int(first) < len(b.List); first += batch {
		s := w.NewSweep(frame)
		s.addLabelled(a, 0, int32(len(a.List)), 0)
		s.addLabelled(b, first, first+batch, shift)
		w.windings(s, window, func(winding int32) {
			ofA, ofB := winding&(1<<shift-1)-1, first+winding>>shift-1
			if ofA >= 0 && ofB >= first && int(ofA) < len(a.List) && int(ofB) < len(b.List) {
				visit(ofA, ofB)
			}
		})
	}
}

// addLabelled adds the polygons from first to end. Each weighs its place among them, from 1, shifted left.
func (s *Sweep) addLabelled(p *Pieces, first, end int32, shift int) {
	for i, v := range p.V {
		if label := p.Label[i]; first <= label && label < end {
			s.addSpan(v.At, v.Lo, v.Hi, v.Sign*(label-first+1)<<shift)
		}
	}
	for i, e := range p.S {
		if label := p.Label[len(p.V)+i]; first <= label && label < end {
			s.addEdge(e, (label-first+1)<<shift)
		}
	}
}

// windings visits the winding numbers beside the edges of s that touch window, and takes s back.
func (w *Workspace) windings(s *Sweep, window geom.Rect, visit func(winding int32)) {
	steps, fragments := w.resolve(s, Xor)
	for _, t := range steps {
		if len(fragments) == 0 || window.Touches(geom.Rect{MinX: t.at, MinY: t.lo, MaxX: t.at, MaxY: t.hi}) {
			visit(t.before)
			visit(t.after)
		}
	}
	for _, f := range fragments {
		if f.Touches(window) {
			visit(f.before)
			visit(f.after)
		}
	}
}

// abutments visits the edges of two boundaries that meet from outside, and touch window.
func (w *Workspace) abutments(a, b *Region, window geom.Rect, visit func(i, j int32)) {
	meeting := func(i, j int32) {
		if e, f := a.Edge(i), b.Edge(j); e.Touches(window) && f.Touches(window) && e.Meets(f) {
			visit(i, j)
		}
	}
	for axis := range 2 {
		first := [2]int32{int32(axis) * a.firstHorizontal(), int32(axis) * b.firstHorizontal()}
		eachAbutting(a.spans(axis), b.spans(axis), func(i, j int) { meeting(first[0]+int32(i), first[1]+int32(j)) })
	}
	w.nearSlanted(Side{Region: a}, Side{Region: b, Second: true}, 1, meeting)
}

// eachAbutting visits the spans of two boundaries that face each other on one line, and share a point.
func eachAbutting(a, b []Span, visit func(i, j int)) {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		s, t := &a[i], &b[j]
		switch {
		case key(s.At, s.Hi) < key(t.At, t.Lo):
			i += endingBefore(a[i:], key(t.At, t.Lo))
		case key(t.At, t.Hi) < key(s.At, s.Lo):
			j += endingBefore(b[j:], key(s.At, s.Lo))
		default:
			for k := j; k < len(b) && b[k].At == s.At && b[k].Lo <= s.Hi; k++ {
				if b[k].Sign != s.Sign {
					visit(i, k)
				}
			}
			i++
		}
	}
}

// endingBefore returns how many of some spans, which are sorted and apart, end before a key. It is quickest if they are few.
func endingBefore(spans []Span, end uint64) (count int) {
	before := func(i int) bool { return i < len(spans) && key(spans[i].At, spans[i].Hi) < end }
	step := 1
	for ; before(count + step - 1); step *= 2 {
		count += step
	}
	for step /= 2; step > 0; step /= 2 {
		if before(count + step - 1) {
			count += step
		}
	}
	return count
}
