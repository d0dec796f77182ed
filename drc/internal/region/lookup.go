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
	if len(t.given) == 0 || r.Len() == 0 {
		return
	}
	if t.compact && !vicinityPays(r.Len(), 16*len(t.given)) && reach+girth(t.bounds) < mostSwept &&
		(len(r.S) == 0 || girth(r.slantTree().bounds) < mostSwept) {
		w.sweepBoxes(t, r, int32(reach), visit)
		return
	}
	l := lookup{t, r, reach, visit, w.queries[:0]}
	for _, i := range w.edgesNear(r, &Region{S: t.given}, nil, reach) {
		l.queries = append(l.queries, query{r.Edge(i).Bounds(), i})
	}
	t.bundle()
	l.descend(0, 0)
	w.queries = l.queries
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
