package region

import (
	"math"
	"slices"

	"github.com/layq/layq/geom"
)

// A Rule says which winding numbers are inside: bit n stands for n, the last
// bit for all greater ones. Zero and below are always outside.
type Rule uint32

// Positive merges shapes. The others combine two boundaries with weights 1 and 2.
const (
	Positive Rule = 1<<32 - 2
	And      Rule = 1 << 3
	Not      Rule = 1 << 1
	Xor      Rule = 1<<1 | 1<<2
)

func (rule Rule) holds(winding int32) int32 { return int32(rule>>uint32(min(max(winding, 0), 31))) & 1 }

// Merge returns the boundary of the points that are inside by rule, and takes the sweep back.
func (w *Workspace) Merge(s *Sweep, rule Rule) *Region { return w.Link(w.MergeUnlinked(s, rule)) }

// MergeUnlinked is like Merge, but may leave to [Workspace.Link] what many readers of the result never need.
func (w *Workspace) MergeUnlinked(s *Sweep, rule Rule) *Region {
	return w.merge(s, rule, geom.Everywhere())
}

// Cut returns the part of the boundary r, linked or not, in frame, which must hold the slanted
// edges that come near window. Those that the frame cuts are bent, and may come
// to touch other polygons or to continue other edges, so nothing is joined beyond window.
func (w *Workspace) Cut(r *Region, frame, window geom.Rect) *Region {
	if !frame.Overlaps(frame) {
		return new(Region)
	}
	if !slices.ContainsFunc(r.S, func(e geom.Edge) bool { return e.Bounds().Touches(frame) }) {
		return w.link(w.cutSpans(r, frame), nil, window)
	}
	s := w.NewSweep(frame)
	s.AddRegion(r, 1)
	// Slanted edges that hang out leave any winding number beyond the frame. Sink all of that out of reach.
	const depth = inPatch / 8
	outer := frame
	for _, e := range s.slants {
		outer = outer.Union(e.Bounds())
	}
	s.spans = append(s.spans, Span{outer.MinX, outer.MinY, outer.MaxY, -depth}, Span{outer.MaxX, outer.MinY, outer.MaxY, depth})
	s.AddBox(frame, depth)
	return w.Link(w.merge(s, Positive, window))
}

// cutSpans returns the vertical edges of what the boundary r covers in a frame that no slanted edge comes near.
func (w *Workspace) cutSpans(r *Region, frame geom.Rect) []Span {
	first, end := firstFrom(r.V, frame.MinX+1, math.MinInt32), firstFrom(r.V, frame.MaxX, math.MinInt32)
	left, inner, right := w.wall(r.V[:first], r.S, frame, frame.MinX), r.V[first:end], w.wall(r.V[end:], r.S, frame, frame.MaxX)
	spans := sized(&w.spans[1], len(left)+len(inner)+len(right))[:0]
	spans = append(spans, left...)
	for _, s := range inner {
		s.Lo, s.Hi = max(s.Lo, frame.MinY), min(s.Hi, frame.MaxY)
		if s.Lo < s.Hi {
			spans = append(spans, s)
		}
	}
	return append(spans, right...)
}

// wall returns the edges of the side of a frame at some x. They are the sum of a boundary's edges on that side and beyond.
func (w *Workspace) wall(beyond []Span, slants []geom.Edge, frame geom.Rect, x int32) []Span {
	s := w.NewSweep(frame)
	defer w.discard(s)
	s.AddRegion(&Region{V: beyond, S: slants}, 1)
	return slices.Clone(net(slices.DeleteFunc(s.spans, func(span Span) bool { return span.At != x })))
}

func (w *Workspace) merge(s *Sweep, rule Rule, joining geom.Rect) *Region {
	if rule == Positive && len(s.slants) == 0 {
		if r := w.mergeByTally(s.spans, joining); r != nil {
			w.discard(s)
			return r
		}
	}
	return w.mergeByOverlay(s, rule, joining)
}

func (w *Workspace) mergeByOverlay(s *Sweep, rule Rule, joining geom.Rect) *Region {
	steps, fragments := w.resolve(s, rule)
	verticals, slants := w.boundary(steps, rule), []geom.Edge(nil)
	if len(fragments) > 0 {
		verticals, slants = w.withFragments(verticals, fragments, rule, joining)
	}
	return w.link(verticals, slants, joining)
}

// boundary returns the stretches of steps that part inside from outside.
func (w *Workspace) boundary(steps []step, rule Rule) []Span {
	spans, n := sized(&w.spans[1], len(steps)), 0
	for _, s := range steps {
		sign := rule.holds(s.after) - rule.holds(s.before)
		if sign == 0 {
			continue
		}
		if n > 0 && spans[n-1].Hi == s.lo && spans[n-1].At == s.at && spans[n-1].Sign == sign {
			spans[n-1].Hi = s.hi
			continue
		}
		spans[n] = Span{s.at, s.lo, s.hi, sign}
		n++
	}
	return spans[:n]
}

// inPatch is added to the winding number near slanted edges.
const inPatch = 1 << 30

// resolve finds the winding numbers on both sides of every edge of s, and takes s back.
// Under the rule Positive it may leave out edges that have the inside on both sides.
//
// Only a patch around each slanted edge takes the path for any angle. The
// rectilinear sweep sees the edge stood upright, which changes nothing outside
// the patch, and tells what winding numbers reach the patch's border:
//
//	+--------+
//	| :    / |     steps:     winding numbers outside the patches, 0 within
//	| :  /   |     fragments: winding numbers within the patches, 0 outside
//	| :/     |
//	+--------+
func (w *Workspace) resolve(s *Sweep, rule Rule) (steps []step, fragments []fragment) {
	defer w.discard(s)
	overlay := w.overlay
	if rule == Positive {
		overlay = w.overlayPositive
	}
	if len(s.slants) == 0 {
		return overlay(s.spans), nil
	}
	if len(s.spans) <= 2*len(s.slants) { // the patches would have more edges than they spare
		return nil, w.fragments(net(s.spans), s.slants)
	}
	patches, uprights, patched := w.patching[0][:0], w.patching[1][:0], w.patching[2][:0]
	for _, e := range s.slants {
		b := e.Bounds().Grow(1)
		patches = append(patches, Span{b.MinX, b.MinY, b.MaxY, 1}, Span{b.MaxX, b.MinY, b.MaxY, -1})
		s.spans = append(s.spans, Span{e.A.X, e.A.Y, e.B.Y, e.weight})
		uprights = append(uprights, Span{e.A.X, e.A.Y, e.B.Y, -e.weight})
	}
	for _, t := range w.overlayPositive(patches) {
		if sign := Positive.holds(t.after) - Positive.holds(t.before); sign != 0 {
			s.spans = append(s.spans, Span{t.at, t.lo, t.hi, sign * inPatch})
		}
	}
	part := func(winding int32) (outside, within int32) {
		if winding >= inPatch/2 {
			return 0, winding - inPatch
		}
		return winding, 0
	}
	steps = overlay(s.spans)
	for i := range steps {
		t := &steps[i]
		var before, after int32
		t.before, before = part(t.before)
		t.after, after = part(t.after)
		if before != after {
			patched = append(patched, Span{t.at, t.lo, t.hi, after - before})
		}
	}
	verticals := appendSum(patches[:0], patched, net(uprights))
	w.patching = [3][]Span{verticals, uprights, patched}
	return steps, w.fragments(verticals, s.slants)
}

// net sums weighted spans along each line. It returns them sorted, apart and as long as they can be.
func net(spans []Span) []Span {
	type change struct{ at, along, weight int32 }
	changes := make([]change, 0, 2*len(spans))
	for _, s := range spans {
		changes = append(changes, change{s.At, s.Lo, s.Sign}, change{s.At, s.Hi, -s.Sign})
	}
	sortByKey(changes, func(c *change) uint64 { return key(c.at, c.along) })
	sums, sum := spans[:0], int32(0)
	for i := 0; i < len(changes); {
		first, before := changes[i], sum
		for ; i < len(changes) && changes[i].at == first.at && changes[i].along == first.along; i++ {
			sum += changes[i].weight
		}
		if sum != before && before != 0 {
			sums[len(sums)-1].Hi = first.along
		}
		if sum != before && sum != 0 {
			sums = append(sums, Span{first.at, first.along, first.along, sum})
		}
	}
	return sums
}

// appendSum appends what [net] makes of two lists, each of which is sorted and apart.
func appendSum(sums, a, b []Span) []Span {
	first := len(sums)
	add := func(s Span) {
		switch last := len(sums) - 1; {
		case s.Sign == 0 || s.Lo >= s.Hi:
		case last >= first && sums[last].Hi == s.Lo && sums[last].At == s.At && sums[last].Sign == s.Sign:
			sums[last].Hi = s.Hi
		default:
			sums = append(sums, s)
		}
	}
	var open Span // what is left of the span that reaches furthest
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && key(b[0].At, b[0].Lo) < key(a[0].At, a[0].Lo) {
			a, b = b, a
		}
		s := a[0]
		a = a[1:]
		if s.At != open.At || s.Lo >= open.Hi || open.Lo >= open.Hi {
			add(open)
			open = s
			continue
		}
		shared := min(s.Hi, open.Hi)
		add(Span{s.At, open.Lo, s.Lo, open.Sign})
		add(Span{s.At, s.Lo, shared, open.Sign + s.Sign})
		if s.Hi > open.Hi {
			open = s
		}
		open.Lo = shared
	}
	add(open)
	return sums
}

// withFragments adds the boundary within the patches to the vertical edges outside them.
func (w *Workspace) withFragments(outside []Span, fragments []fragment, rule Rule, joining geom.Rect) ([]Span, []geom.Edge) {
	verticals, slants := w.patching[1][:0], w.noder.slants[:0]
	for _, f := range fragments {
		switch sign := rule.holds(f.after) - rule.holds(f.before); {
		case sign == 0:
		case f.A.X == f.B.X:
			verticals = append(verticals, Span{f.A.X, f.A.Y, f.B.Y, sign})
		case sign > 0:
			slants = append(slants, f.Edge)
		default:
			slants = append(slants, f.Reversed())
		}
	}
	sortByKey(verticals, func(s *Span) uint64 { return key(s.At, 0) }) // those on one line came in order
	sums := appendSum(w.patching[0][:0], outside, verticals)
	slants = slices.Clone(w.joinSlants(slants, sums, joining))
	sums = splitAtEnds(sums, slants)
	w.patching[0], w.patching[1] = sums, verticals
	return sums, slants
}

// joinSlants joins slanted edges that continue each other within joining, where no third edge ends, and sorts them.
func (w *Workspace) joinSlants(slants []geom.Edge, verticals []Span, joining geom.Rect) []geom.Edge {
	ends := w.sortedEnds(&Region{S: slants})
	followers := zeroed(&w.counts, len(slants)) // from 1
	for i := 1; i < len(ends); i++ {
		in, out := ends[i-1], ends[i]
		if in.Point != out.Point || in.arrives() == out.arrives() || i > 1 && ends[i-2].Point == in.Point ||
			i+1 < len(ends) && ends[i+1].Point == in.Point {
			continue
		}
		if out.arrives() {
			in, out = out, in
		}
		if slants[in.edge()].Turn(slants[out.edge()]) == 0 && !anyHolds(verticals, in.Point) && joining.ContainsPoint(in.Point) {
			followers[in.edge()] = out.edge() + 1
		}
	}
	for i := range slants {
		for followers[i] > 0 {
			next := followers[i] - 1
			slants[i].B, followers[i] = slants[next].B, followers[next]
			slants[next], followers[next] = geom.Edge{}, 0
		}
	}
	slants = slices.DeleteFunc(slants, func(e geom.Edge) bool { return e.A == e.B })
	sortByKey(slants, func(e *geom.Edge) uint64 { return key(e.A.X, e.A.Y) })
	for i := 1; i < len(slants); i++ {
		for k := i; k > 0 && slants[k-1].A == slants[k].A && slants[k-1].B.Compare(slants[k].B) > 0; k-- {
			slants[k-1], slants[k] = slants[k], slants[k-1]
		}
	}
	return slants
}

// anyHolds reports whether p lies on one of the sorted vertical spans, which are apart.
func anyHolds(spans []Span, p geom.Point) bool {
	i := firstFrom(spans, p.X, p.Y+1) - 1
	return i >= 0 && spans[i].At == p.X && p.Y <= spans[i].Hi
}

// splitAtEnds cuts vertical spans where a slanted edge ends on them.
func splitAtEnds(spans []Span, slants []geom.Edge) []Span {
	whole := len(spans)
	for _, e := range slants {
		for _, p := range [2]geom.Point{e.A, e.B} {
			if i := firstFrom(spans[:whole], p.X, p.Y) - 1; i >= 0 && spans[i].At == p.X && p.Y < spans[i].Hi {
				spans = append(spans, Span{p.X, p.Y, spans[i].Hi, spans[i].Sign})
			}
		}
	}
	if len(spans) == whole {
		return spans
	}
	slices.SortFunc(spans, compareSpans)
	spans = slices.Compact(spans)
	for i := 1; i < len(spans); i++ {
		if spans[i-1].At == spans[i].At {
			spans[i-1].Hi = min(spans[i-1].Hi, spans[i].Lo)
		}
	}
	return spans
}
