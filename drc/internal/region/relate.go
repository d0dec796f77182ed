package region

import "github.com/layq/layq/geom"

// A Relation says how a polygon lies to other polygons.
type Relation uint8

// A polygon may have any mix of these.
const (
	Overlaps  Relation = 1 << iota // it shares some area with them
	Uncovered                      // some of its area lies outside them
	Abuts                          // its outline meets theirs, where it need not overlap
)

// Relate returns how each polygon of a lies to the boundary b within window.
// Both must be true in frame, which must hold the slanted edges that come near window.
func (w *Workspace) Relate(a *Pieces, b *Region, frame, window geom.Rect) []Relation {
	// Polygons do not overlap, so a winding number names the polygon, and its lowest bit tells of b.
	s := w.Soup(frame)
	for i, v := range a.V {
		s.addSpan(v.At, v.Lo, v.Hi, v.Sign*2*(a.Label[i]+1))
	}
	for i, e := range a.S {
		s.addEdge(e, 2*(a.Label[len(a.V)+i]+1))
	}
	s.AddRegion(b, 1)
	relations := make([]Relation, len(a.List)+1)
	note := func(winding int32) {
		if i := uint32(winding >> 1); int(i) < len(relations) {
			relations[i] |= Uncovered >> (winding & 1)
		}
	}
	steps, fragments := w.resolve(s)
	for _, t := range steps {
		if len(fragments) == 0 || window.Touches(geom.Rect{MinX: t.at, MinY: t.lo, MaxX: t.at, MaxY: t.hi}) {
			note(t.before)
			note(t.after)
		}
	}
	for _, f := range fragments {
		if f.Touches(window) {
			note(f.before)
			note(f.after)
		}
	}
	relations = relations[1:]
	w.near(Side{Region: a.Region}, Side{Region: b, Second: true}, 1, func(i, j int32) {
		e, f := a.Edge(i), b.Edge(j)
		if e.Touches(window) && f.Touches(window) && e.Meets(f) {
			relations[a.Label[i]] |= Abuts
		}
	})
	return relations
}
