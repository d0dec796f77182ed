package region

import (
	"cmp"
	"slices"

	"github.com/layq/layq/geom"
)

// EdgeSet returns edges as a Region. Those that overlap or continue each other
// along an axis become one, and those of no length are dropped.
func EdgeSet(edges []geom.Edge) *Region {
	r := new(Region)
	for _, e := range edges {
		if e.Slanted() {
			r.S = append(r.S, e)
		} else if s, vertical := spanOf(e); s.Lo < s.Hi && vertical {
			r.V = append(r.V, s)
		} else if s.Lo < s.Hi {
			r.H = append(r.H, s)
		}
	}
	for _, spans := range [2][]Span{r.V, r.H} {
		sortByKey(spans, func(s Span) uint64 { return key(s.At, s.Lo) })
	}
	slices.SortFunc(r.S, CompareEdges)
	r.V, r.S, r.H = unite(r.V), slices.Compact(r.S), unite(r.H)
	return r
}

// AsEdges returns the boundary r as [EdgeSet] would.
func (r *Region) AsEdges() *Region {
	if len(r.S) == 0 || len(r.pinches) == 0 {
		return r
	}
	return &Region{V: unite(slices.Clone(r.V)), S: r.S, H: unite(slices.Clone(r.H))}
}

// FilterEdges returns the edges that keep accepts, as a set that is no longer a boundary.
func (w *Workspace) FilterEdges(r *Region, keep func(geom.Edge) bool) *Region {
	edges := &Region{V: r.V, S: r.S, H: r.H}
	return w.filter(edges, func(i int32) bool { return keep(r.Edge(i)) })
}

// unite joins the sorted spans of one Sign that meet.
func unite(spans []Span) []Span {
	united, last := spans[:0], [2]int{-1, -1}
	for _, s := range spans {
		i := &last[(s.Sign+1)/2]
		if *i >= 0 && united[*i].At == s.At && united[*i].Hi >= s.Lo {
			united[*i].Hi = max(united[*i].Hi, s.Hi)
			continue
		}
		*i = len(united)
		united = append(united, s)
	}
	return united
}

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
	var index, slants *edgeIndex
	if len(edges.S)+len(b.S) > 0 {
		index, slants = newEdgeIndex(b), newEdgeIndex(&Region{S: b.S})
	}
	var singly []geom.Edge // the stretches of edges that are slanted, or near any that is
	for _, e := range edges.S {
		singly = index.appendCut(singly, e, places)
	}
	sweep := func(spans, boundary []Span, edge func(Span) geom.Edge, upright func(geom.Edge) geom.Edge) []Span {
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
			if len(b.S) > 0 && len(slants.search(edge(s).Bounds())) > 0 {
				singly = index.appendCut(singly, edge(s), places)
			} else {
				walls = append(walls, Span{2 * s.At, s.Lo, s.Hi, markOf(s.Sign)}, Span{2*s.At + 1, s.Lo, s.Hi, -markOf(s.Sign)})
			}
		}
		return appendMarked(walls[:0], w.overlay(walls), places)
	}
	v := sweep(edges.V, b.V, Span.vertical, func(e geom.Edge) geom.Edge { return geom.Edge{A: e.A, B: geom.Point{X: e.A.X, Y: e.B.Y}} })
	h := sweep(edges.H, b.H, Span.horizontal, func(e geom.Edge) geom.Edge { return geom.Edge{A: geom.Point{X: e.A.X, Y: e.B.Y}, B: e.B} })
	r := EdgeSet(singly)
	r.V, r.H = unite(mergeSpans(v, r.V)), unite(mergeSpans(h, r.H))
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
func (x *edgeIndex) appendCut(cut []geom.Edge, e geom.Edge, places Place) []geom.Edge {
	stops := []geom.Point{e.A, e.B}
	var along []geom.Rect // the stretches on the outline
	for _, i := range x.search(e.Bounds()) {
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

// covers reports whether the indexed boundary holds the point halfway from p to q.
func (x *edgeIndex) covers(p, q geom.Point) bool {
	twiceY, winding := int64(p.Y)+int64(q.Y), int32(0)
	y := int32(twiceY >> 1)
	for _, i := range x.search(geom.Rect{MinX: -MaxCoordinate, MinY: y, MaxX: max(p.X, q.X), MaxY: y}) {
		if e := upward(x.Edge(int32(i)), 1); e.A.Y <= y && y < e.B.Y && cross(e.Edge, p) < -cross(e.Edge, q) {
			winding += e.weight
		}
	}
	return winding > 0
}

// AppendCorners appends the points at which one of the edges ends and another turns off to the right.
func (r *Region) AppendCorners(corners []geom.Point) []geom.Point {
	type tip struct {
		geom.Point
		edge    int32
		arrives bool
	}
	tips := make([]tip, 0, 2*r.Len())
	for i := range int32(r.Len()) {
		e := r.Edge(i)
		tips = append(tips, tip{e.A, i, false}, tip{e.B, i, true})
	}
	sortByKey(tips, func(t tip) uint64 { return key(t.X, t.Y) })
	for i, s := range tips {
		for _, t := range tips[i+1:] {
			if t.Point != s.Point {
				break
			}
			if turn := r.Edge(s.edge).Turn(r.Edge(t.edge)); s.arrives != t.arrives && turn != 0 && turn < 0 == s.arrives {
				corners = append(corners, s.Point)
			}
		}
	}
	return corners
}
