package region

import "github.com/layq/layq/geom"

// Cuts keep clear of the chamfers of the metal around them. For such a pair of layers a
// slanted edge may as well be stairs, and the quick sweeps for rectilinear boundaries serve:
//
//	    [ ]   /            [ ]  |
//	[ ]     /      ->  [ ]    ,-'
//	      /                 ,-'

// withStairs returns b with stairs for its slanted edges, none of which comes near an edge of a within frame; or nil if there
// are none such. If a is a boundary, they lie outside it too. The result is only fit for columns: its spans may overlap, and
// have no true signs.
func (w *Workspace) withStairs(b, a *Region, aIsBoundary bool, frame geom.Rect) *Region {
	if len(b.S) == 0 {
		return b
	}
	if len(a.S)+len(a.Dots) > 0 {
		return nil
	}
	near, steps := Shields{Region: w.Link(a)}, w.stairs[:0]
	var climb func(e geom.Edge, from, to float64) bool
	climb = func(e geom.Edge, from, to float64) bool {
		const rounding = 2
		step, middle := geom.RectOf(pointAlong(e, from), pointAlong(e, to)), (from+to)/2
		if seen := step.Grow(rounding).Intersect(frame); seen.Empty() || len(near.Near(seen)) == 0 && (!aIsBoundary || !near.Holds(seen.Min())) {
			steps = append(steps, step)
			return true
		}
		return girth(step) > 8*rounding && len(steps) < 4*len(b.S)+a.Len()/4 && climb(e, from, middle) && climb(e, middle, to)
	}
	for _, e := range b.S {
		if !climb(e, 0, 1) {
			return nil
		}
	}
	w.stairs = steps
	stairs := &Region{V: w.withSteps(b.V, steps)}
	if !aIsBoundary {
		for i := range steps {
			steps[i] = transposed(steps[i])
		}
		stairs.H = w.withSteps(b.H, steps)
	}
	return stairs
}

// withSteps returns sorted spans with the left sides of some steps among them.
func (w *Workspace) withSteps(spans []Span, steps []geom.Rect) []Span {
	sides := w.spans[0][:0]
	for _, step := range steps {
		sides = append(sides, Span{step.MinX, step.MinY, step.MaxY, 1})
	}
	w.spans[0] = sides
	sortByKey(sides, func(s *Span) uint64 { return key(s.At, 0) })
	all := fresh(w, &w.spanArena, len(spans)+len(sides))
	return mergeSpans(all[:copy(all, spans)], sides)
}

// CombineApart is like [Workspace.CombineIn] for two boundaries that may have slanted edges.
// It returns nil unless it finds that none of those can show in the result.
func (w *Workspace) CombineApart(a, b *Region, rule Rule, frame geom.Rect) *Region {
	if len(a.S) > 0 && rule == And {
		a, b = b, a
	}
	if len(a.S) > 0 || len(b.S) > 0 && rule != And && rule != Not {
		return nil
	}
	b = w.withStairs(b, a, true, frame)
	if b == nil {
		return nil
	}
	return w.CombineIn(a, b, rule, frame)
}
