package region

import (
	"slices"

	"github.com/layq/layq/geom"
)

// RelateToEdges returns, for each polygon of a, Abuts if it shares a point with some edges within window.
// Both must be true in frame, as for [Workspace.Relate].
func (w *Workspace) RelateToEdges(a *Pieces, edges *Region, frame, window geom.Rect) []Relation {
	relations := make([]Relation, len(a.List))
	near := &Shields{Region: a.Region}
	var untouched []geom.Point // a point of each edge that meets no outline
	test := func(e geom.Edge) {
		met := false
		for _, i := range near.Near(e.Bounds()) {
			if a.Edge(int32(i)).Meets(e) {
				relations[a.Label[i]], met = Abuts, true
			}
		}
		if !met {
			untouched = append(untouched, e.A)
		}
	}
	own := [2]matcher{{spans: a.V}, {spans: a.H, first: a.firstHorizontal()}}
	for i := range int32(edges.Len()) {
		switch e := edges.Edge(i); {
		case !e.Touches(window):
		case e.Slanted():
			test(e)
		default:
			s, axis := edges.span(i)
			if k := own[axis].equal(s); k >= 0 && !a.parted { // it is the polygon's own edge, which meets no other
				relations[a.Label[k]] = Abuts
			} else {
				test(within(e, window))
			}
		}
	}
	for _, dot := range edges.Dots {
		if window.ContainsPoint(dot) {
			test(geom.Edge{A: dot, B: dot})
		}
	}
	w.locate(a, near, untouched, frame, func(label int32) { relations[label] = Abuts })
	return relations
}

// locate visits the polygons that hold some points, none of which lies on an outline.
func (w *Workspace) locate(a *Pieces, near *Shields, points []geom.Point, frame geom.Rect, visit func(label int32)) {
	if len(points) == 0 {
		return
	}
	sortByKey(points, func(p *geom.Point) uint64 { return key(p.X, p.Y) })
	s := w.NewSweep(frame.Grow(1))
	for _, p := range slices.Compact(points) {
		// The unit square at a point lies where the point does, unless a slanted edge cuts it.
		square := geom.Rect{MinX: p.X, MinY: p.Y, MaxX: p.X + 1, MaxY: p.Y + 1}
		if len(a.S) == 0 || !slices.ContainsFunc(near.Near(square), func(i uint32) bool { return a.Edge(int32(i)).Touches(square) }) {
			s.AddBox(square, 1)
		} else if label := a.Locate(Anchor{p, p}); label >= 0 {
			visit(label)
		}
	}
	s.addLabelled(a, 0, int32(len(a.List)), 1)
	w.windings(s, frame, func(winding int32) {
		if label := winding>>1 - 1; winding&1 != 0 && label >= 0 && int(label) < len(a.List) {
			visit(label)
		}
	})
}

// span returns an axis-parallel edge, and 0 if it is vertical or else 1.
func (r *Region) span(i int32) (s Span, axis int) {
	if int(i) < len(r.V) {
		return r.V[i], 0
	}
	return r.H[i-r.firstHorizontal()], 1
}

// A matcher finds sorted spans among others, in one walk through both.
type matcher struct {
	spans []Span
	first int32 // the number of the first that is left
}

// skip passes over the spans that end before s begins.
func (m *matcher) skip(s Span) {
	for len(m.spans) > 0 && key(m.spans[0].At, m.spans[0].Hi) <= key(s.At, s.Lo) {
		m.spans, m.first = m.spans[1:], m.first+1
	}
}

// equal returns the number of the span that is s, or -1.
func (m *matcher) equal(s Span) int32 {
	m.skip(s)
	if len(m.spans) > 0 && m.spans[0] == s {
		return m.first
	}
	return -1
}

// overlaps reports whether a span shares some length with s.
func (m *matcher) overlaps(s Span) bool {
	m.skip(s)
	return len(m.spans) > 0 && m.spans[0].At == s.At && m.spans[0].Lo < s.Hi && s.Lo < s.Hi
}

// appendTouching appends the numbers of the spans that share a point with s.
func (m *matcher) appendTouching(hits []uint32, s Span) []uint32 {
	m.skip(Span{At: s.At, Lo: s.Lo - 1})
	for i := 0; i < len(m.spans) && m.spans[i].At == s.At && m.spans[i].Lo <= s.Hi; i++ {
		hits = append(hits, uint32(m.first)+uint32(i))
	}
	return hits
}

// within cuts an axis-parallel edge to a window that it touches.
func within(e geom.Edge, window geom.Rect) geom.Edge {
	return geom.Edge{A: clampTo(e.A, window), B: clampTo(e.B, window)}
}

// RelateEdges returns how each edge of a, and then each dot, lies to b within window. Of the
// signs it looks only for those wanted. For an edge, they mean:
//
//	           if b is a boundary          if b is edges
//	Overlaps   a stretch lies inside       they cross, or share a stretch
//	Uncovered  a stretch lies outside      it lies along none
//	Abuts      it meets the outline        it meets one
func (w *Workspace) RelateEdges(a, b *Region, isBoundary bool, window geom.Rect, wanted Relation) []Relation {
	if !vicinityPays(a.Len(), b.Len()+len(b.Dots)) {
		return w.relateEdges(a, b, isBoundary, window, wanted)
	}
	var areas []Piece
	if isBoundary {
		areas = w.Polygons(b).List
	}
	near := w.keptNumbers(w.edgesNear(a, b, areas, 0))
	found := w.relateEdges(w.part(a, near), b, isBoundary, window, wanted)
	relations := slices.Repeat([]Relation{wanted & Uncovered}, a.Len()+len(a.Dots))
	for k, i := range near {
		relations[i] = found[k]
	}
	copy(relations[a.Len():], found[len(near):])
	return relations
}

// part returns r's dots and some of its edges, whose numbers are in order.
func (w *Workspace) part(r *Region, edges []int32) *Region {
	slanted, _ := slices.BinarySearch(edges, r.firstSlant())
	level, _ := slices.BinarySearch(edges, r.firstHorizontal())
	part := &Region{V: fresh(w, &w.spanArena, slanted), H: fresh(w, &w.spanArena, len(edges)-level), Dots: r.Dots}
	for k, i := range edges[:slanted] {
		part.V[k] = r.V[i]
	}
	for _, i := range edges[slanted:level] {
		part.S = append(part.S, r.Edge(i))
	}
	for k, i := range edges[level:] {
		part.H[k] = r.H[i-r.firstHorizontal()]
	}
	return part
}

func (w *Workspace) relateEdges(a, b *Region, isBoundary bool, window geom.Rect, wanted Relation) []Relation {
	relations := make([]Relation, a.Len()+len(a.Dots))
	var stretches [2]matcher
	if isBoundary {
		place := Inside
		if wanted == Uncovered {
			place = Outside
		}
		cut := w.CutEdges(w.cutTo(a, window), b, place)
		stretches = [2]matcher{{spans: cut.V}, {spans: cut.H}}
	}
	var index *Index
	near := Shields{Region: b}
	singly := func(e geom.Edge) Relation {
		if !isBoundary && !e.Slanted() {
			return b.relateAmong(e, window, near.Near(e.Bounds()), wanted)
		}
		if index == nil {
			index = NewIndex(b)
		}
		return index.Relate(e, isBoundary, window, wanted)
	}
	own := [2]matcher{{spans: b.V}, {spans: b.H, first: b.firstHorizontal()}}
	parallel := own
	for i := range int32(a.Len()) {
		e := a.Edge(i)
		if !e.Touches(window) {
			continue
		}
		if e.Slanted() {
			relations[i] = singly(e)
			continue
		}
		switch s, axis := a.span(i); {
		case isBoundary && stretches[axis].overlaps(s):
			relations[i] = wanted &^ Abuts
		case wanted&Abuts != 0 && own[axis].overlaps(s.cut(window, axis)):
			relations[i] = Abuts
		case wanted == Overlaps && !isBoundary && own[axis].overlaps(s.cut(window, axis)):
			relations[i] = Overlaps
		case !isBoundary:
			relations[i] = b.relateAmong(e, window, near.nearInOrder(s.cut(window, axis), axis, &parallel[axis]), wanted)
		case wanted&Abuts != 0:
			relations[i] = b.relateAmong(e, window, near.nearInOrder(s.cut(window, axis), axis, &parallel[axis]), Abuts)
		}
	}
	for i, dot := range a.Dots {
		if window.ContainsPoint(dot) {
			relations[a.Len()+i] = singly(geom.Edge{A: dot, B: dot})
		}
	}
	return relations
}

// cutTo returns the stretches of r's axis-parallel edges that lie in window.
func (w *Workspace) cutTo(r *Region, window geom.Rect) *Region {
	cut := func(spans []Span, window geom.Rect) []Span {
		kept := fresh(w, &w.spanArena, len(spans))[:0]
		for _, s := range spans {
			s.Lo, s.Hi = max(s.Lo, window.MinY), min(s.Hi, window.MaxY)
			if s.Lo < s.Hi && window.MinX <= s.At && s.At <= window.MaxX {
				kept = append(kept, s)
			}
		}
		return kept
	}
	return &Region{V: cut(r.V, window), H: cut(r.H, transposed(window))}
}

func transposed(r geom.Rect) geom.Rect {
	return geom.Rect{MinX: r.MinY, MinY: r.MinX, MaxX: r.MaxY, MaxY: r.MaxX}
}

// cut returns what lies in window of a vertical span, or for axis 1 a horizontal one.
func (s Span) cut(window geom.Rect, axis int) Span {
	if axis == 1 {
		window = transposed(window)
	}
	s.Lo, s.Hi = max(s.Lo, window.MinY), min(s.Hi, window.MaxY)
	return s
}

// Relate is [Workspace.RelateEdges] for one edge, which touches window.
func (x *Index) Relate(whole geom.Edge, isBoundary bool, window geom.Rect, wanted Relation) (relation Relation) {
	e := whole
	if !e.Slanted() {
		e = within(e, window)
	}
	if !isBoundary {
		return x.relateAmong(whole, window, x.Search(e.Bounds()), wanted)
	}
	if wanted&Abuts != 0 && x.relateAmong(whole, window, x.Search(e.Bounds()), Abuts) != 0 {
		return Abuts
	}
	covered := e.A == e.B && whole.A != whole.B // the rest of it lies beyond window
	switch {
	case e.A == e.B:
		if x.Place(e.A) == Inside {
			relation, covered = Overlaps, true
		}
	case wanted == Uncovered:
		covered = len(x.appendCut(nil, e, Outside)) == 0
	case len(x.appendCut(nil, e, Inside)) > 0:
		relation = Overlaps
	}
	if !covered {
		relation |= Uncovered
	}
	return relation & wanted
}

// relateAmong relates one edge, which touches window, to r's dots and to those of its edges that may be near.
func (r *Region) relateAmong(e geom.Edge, window geom.Rect, near []uint32, wanted Relation) (relation Relation) {
	isDot := e.A == e.B
	if !e.Slanted() {
		e = within(e, window)
	}
	covered := e.A == e.B && !isDot // the rest of it lies beyond window
	for _, i := range near {
		if f := r.Edge(int32(i)); f.Meets(e) {
			if wanted&Abuts != 0 {
				return Abuts
			}
			if Cross(e, f) {
				relation |= Overlaps
			}
			covered = covered || Along(e, f)
		}
	}
	if len(r.Dots) > 0 {
		bounds := e.Bounds()
		first, _ := slices.BinarySearchFunc(r.Dots, bounds.Min(), geom.Point.Compare)
		for _, dot := range r.Dots[first:] {
			if dot.Compare(bounds.Max()) > 0 {
				break
			}
			if bounds.ContainsPoint(dot) && e.Side(dot) == 0 {
				relation, covered = relation|Abuts, covered || isDot
			}
		}
	}
	if !covered {
		relation |= Uncovered
	}
	return relation & wanted
}

// Along reports whether all of edge e lies on edge f.
func Along(e, f geom.Edge) bool {
	return f.Bounds().Contains(e.Bounds()) && f.Side(e.A) == 0 && f.Side(e.B) == 0
}

// Cross reports whether two edges share a point that is an end of neither.
func Cross(e, f geom.Edge) bool {
	if e.Turn(f) != 0 {
		return e.Side(f.A)*e.Side(f.B) < 0 && f.Side(e.A)*f.Side(e.B) < 0
	}
	shared := e.Bounds().Intersect(f.Bounds())
	return e.Meets(f) && shared.Min() != shared.Max()
}
