package region

import (
	"slices"

	"github.com/layq/layq/geom"
)

// A query is the bounds of a numbered edge that is looked up.
type query struct {
	bounds geom.Rect
	number int32
}

// A lookup takes many edges down a tree together. Sifting a list has no branch to mispredict, as each of many descents has.
type lookup struct {
	tree    *slantTree
	edges   *Region
	reach   int64
	visit   func(slant, edge int32)
	queries []query // a list for each level, end to end
}

// eachNear visits at least the pairs of one of t's edges and one of r's that come within reach, along both axes.
func (w *Workspace) eachNear(t *slantTree, r *Region, reach int64, visit func(slant, edge int32)) {
	l := lookup{t, r, reach, visit, w.queries[:0]}
	for i, e := range r.S {
		l.queries = append(l.queries, query{e.Bounds(), r.firstSlant() + int32(i)})
	}
	if t.compact && len(r.V)+len(r.H) > len(t.given) {
		w.eachSpanNear(t.given, r, reach, visit)
	} else {
		for i, s := range r.V {
			l.queries = append(l.queries, query{geom.Rect{MinX: s.At, MinY: s.Lo, MaxX: s.At, MaxY: s.Hi}, int32(i)})
		}
		for i, s := range r.H {
			l.queries = append(l.queries, query{geom.Rect{MinX: s.Lo, MinY: s.At, MaxX: s.Hi, MaxY: s.At}, r.firstHorizontal() + int32(i)})
		}
	}
	if t.boxes != nil {
		for _, q := range l.queries {
			w.hits = t.boxes.AppendSearch(w.hits[:0], q.bounds.Grow(reach))
			for _, i := range w.hits {
				visit(int32(i), q.number)
			}
		}
	} else if len(t.bundles) > 0 {
		l.descend(0, 0)
	}
	w.queries = l.queries
}

// eachSpanNear is eachNear for the axis-parallel edges of r, where they outnumber the slanted ones.
func (w *Workspace) eachSpanNear(slants []geom.Edge, r *Region, reach int64, visit func(slant, edge int32)) {
	var verticals, horizontals bands
	for i, e := range slants {
		window, along := e.Bounds().Grow(reach), lane{along: e}
		w.hits = verticals.appendSearch(w.hits[:0], r.V, 0, window)
		w.hits = horizontals.appendSearch(w.hits, r.H, r.firstHorizontal(), transposed(window))
		for _, j := range w.hits {
			if !along.misses(r.Edge(int32(j)), reach) {
				visit(int32(i), int32(j))
			}
		}
	}
}

// sift appends those of the queries from first to end that come within reach of bounds, and returns them.
func (l *lookup) sift(first, end int, bounds geom.Rect) []query {
	l.queries = slices.Grow(l.queries[:end], end-first)
	near, n, window := l.queries[end:][:end-first], 0, bounds.Grow(l.reach)
	for i := first; i < end; i++ {
		p := &l.queries[i]
		near[n] = *p
		n += 1 + int(apart(&p.bounds, &window)>>63)
	}
	return near[:n]
}

// descend looks up the queries from first on in a bundle.
func (l *lookup) descend(at int32, first int) {
	b, end := &l.tree.bundles[at], len(l.queries)
	near := l.sift(first, end, b.bounds)
	if size := girth(b.bounds); b.lane != nil || b.after == at+1 {
		near = slices.DeleteFunc(near, func(p query) bool {
			if b.lane == nil && girth(p.bounds) <= size {
				return false
			}
			e := l.edges.Edge(p.number)
			return b.lane != nil && b.lane.misses(e, l.reach) || (&lane{along: e}).misses(diagonalAcross(b.bounds, e), l.reach)
		})
	}
	switch last := end + len(near); {
	case len(near) == 0:
	case b.after == at+1:
		for _, f := range l.tree.edges[b.first:b.end] {
			along := lane{along: f.Edge}
			for _, p := range l.sift(end, last, f.Bounds()) {
				if !along.misses(l.edges.Edge(p.number), l.reach) {
					l.visit(f.number, p.number)
				}
			}
		}
	default:
		for _, half := range [2]int32{at + 1, l.tree.bundles[at+1].after} {
			l.queries = l.queries[:last]
			l.descend(half, end)
		}
	}
}
