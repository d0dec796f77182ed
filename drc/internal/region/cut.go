package region

import (
	"cmp"
	"slices"

	"github.com/layq/layq/geom"
)

// A Place is where a stretch of an edge lies with respect to polygons.
type Place uint8

// Places are bits, to be combined.
const (
	Outside Place = 1 << iota
	OnOutline
	Inside
)

// CutEdges returns the stretches of edges that lie in any of the places with respect to the boundary b.
func (w *Workspace) CutEdges(edges, b *Region, places Place) *Region {
	if len(b.S) > 0 && isApart(edges.V) && isApart(edges.H) {
		b = cmp.Or(w.withStairs(b, edges, false, geom.Everywhere()), b)
	}
	var index, slants *Index
	if len(edges.S)+len(edges.Dots)+len(b.S) > 0 {
		index, slants = NewIndex(b), NewIndex(&Region{S: b.S})
	}
	var singly []geom.Edge // the stretches of edges that are slanted, or near any that is
	for _, e := range edges.S {
		singly = index.appendCut(singly, e, places)
	}
	sweep := func(axis int, edge func(Span) geom.Edge, upright func(geom.Edge) geom.Edge) []Span {
		spans, boundary := edges.spans(axis), b.spans(axis)
		if len(b.S) == 0 && isApart(spans) {
			return w.cutParallel(edges, b, axis, places)
		}
		walls := fresh(w, &w.spanArena, 2*len(spans)+len(boundary)+len(b.S))[:0]
		walls = append(walls, boundary...)
		for _, e := range b.S { // away from its bounds, a slanted edge may as well be parallel to the spans
			wall, _ := spanOf(upright(e))
			walls = append(walls, wall)
		}
		// At twice the scale, an edge can be a sliver that meets no other.
		for i := range walls {
			walls[i].At *= 2
		}
		for _, s := range spans {
			if len(b.S) > 0 && len(slants.Search(edge(s).Bounds())) > 0 {
				singly = index.appendCut(singly, edge(s), places)
			} else {
				walls = append(walls, Span{2 * s.At, s.Lo, s.Hi, markOf(s.Sign)}, Span{2*s.At + 1, s.Lo, s.Hi, -markOf(s.Sign)})
			}
		}
		return appendMarked(walls[:0], w.overlay(walls), places)
	}
	v := sweep(0, Span.vertical, func(e geom.Edge) geom.Edge { return geom.Edge{A: e.A, B: geom.Point{X: e.A.X, Y: e.B.Y}} })
	h := sweep(1, Span.horizontal, func(e geom.Edge) geom.Edge { return geom.Edge{A: geom.Point{X: e.A.X, Y: e.B.Y}, B: e.B} })
	r := EdgeSet(singly)
	r.V, r.H, r.Dots = unite(mergeSpans(v, r.V)), unite(mergeSpans(h, r.H)), nil
	for _, dot := range edges.Dots {
		if places&index.Place(dot) != 0 {
			r.Dots = append(r.Dots, dot)
		}
	}
	return r
}

// appendMarked appends the stretches of marked edges among steps that lie in any of the places.
func appendMarked(spans []Span, steps []step, places Place) []Span {
	for _, t := range steps {
		for _, sign := range [2]int32{-1, 1} {
			if t.at&1 == 0 && (t.after-int32(int16(t.after)))&markOf(sign) != 0 && places&(Outside<<(t.before&1+t.after&1)) != 0 {
				spans = append(spans, Span{t.at / 2, t.lo, t.hi, sign})
			}
		}
	}
	return spans
}

// mergeSpans adds the sorted spans of b to those of a.
func mergeSpans(a, b []Span) []Span {
	i, all := len(a), slices.Grow(a, len(b))[:len(a)+len(b)]
	for j := len(b); j > 0; {
		if i > 0 && compareSpans(all[i-1], b[j-1]) > 0 {
			i--
			all[i+j] = all[i]
		} else {
			j--
			all[i+j] = b[j]
		}
	}
	return all
}

// markOf returns the weight that marks an edge in a sweep, above the 16 bits of the polygons' winding number.
func markOf(sign int32) int32 { return (3 + sign) << 15 }

// appendCut is CutEdges for one edge, at any angle.
func (x *Index) appendCut(cut []geom.Edge, e geom.Edge, places Place) []geom.Edge {
	stops := []geom.Point{e.A, e.B}
	var along []geom.Rect // the stretches on the outline
	for _, i := range x.Search(e.Bounds()) {
		f := x.Edge(int32(i))
		switch shared := e.Bounds().Intersect(f.Bounds()); {
		case !e.Meets(f):
		case e.Turn(f) != 0:
			at, _ := crossing(e, f)
			stops = append(stops, at)
		case shared.Min() != shared.Max():
			along = append(along, shared)
			stops = append(stops, clampTo(f.A, shared), clampTo(f.B, shared))
		}
	}
	dx, dy := e.Delta()
	progress := func(p geom.Point) int64 { return dx*int64(p.X-e.A.X) + dy*int64(p.Y-e.A.Y) }
	slices.SortFunc(stops, func(p, q geom.Point) int { return cmp.Or(cmp.Compare(progress(p), progress(q)), p.Compare(q)) })
	stops = slices.Compact(stops)

	joining := false
	for i, to := range stops[1:] {
		part, place := geom.Edge{A: stops[i], B: to}, Outside
		if slices.ContainsFunc(along, func(r geom.Rect) bool { return r.Contains(part.Bounds()) }) {
			place = OnOutline
		} else if x.covers(part.A, part.B) {
			place = Inside
		}
		if places&place != 0 && joining {
			cut[len(cut)-1].B = to
		} else if places&place != 0 {
			cut = append(cut, part)
		}
		joining = places&place != 0
	}
	return cut
}

func clampTo(p geom.Point, r geom.Rect) geom.Point {
	return geom.Point{X: min(max(p.X, r.MinX), r.MaxX), Y: min(max(p.Y, r.MinY), r.MaxY)}
}
