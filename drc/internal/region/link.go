package region

import (
	"slices"

	"github.com/layq/layq/geom"
)

// An end is one end of a vertical or slanted edge.
type end struct {
	geom.Point
	tag int32 // twice the edge's number, plus 1 if the edge arrives here
}

func (e end) edge() int32   { return e.tag >> 1 }
func (e end) arrives() bool { return e.tag&1 != 0 }

// link completes a boundary from its vertical and slanted edges. Along each row
// of their ends, a horizontal edge runs wherever as many have not left as arrived.
// Where polygons touch within joining, edges follow the same stretch of outside,
// which makes the polygons one. Elsewhere they follow the same stretch of inside.
func (w *Workspace) link(r *Region, joining geom.Rect) {
	ends := w.sortedEnds(r)
	if len(ends) == 0 {
		return
	}
	first := r.firstHorizontal()
	spans, next := fresh(w, &w.spanArena, len(ends))[:0], fresh(w, &w.numberArena, int(first)+len(ends))
	r.pinches = nil
	flow := int32(0) // +1 while a horizontal edge runs to the right, -1 to the left
	var spokes []spoke
	for i := 0; i < len(ends); {
		e := ends[i]
		if flow == 0 && ends[i+1].X != e.X && (i+2 == len(ends) || ends[i+2].Point != ends[i+1].Point) {
			// The common case: two lone ends, and the edge between them.
			f, h := ends[i+1], first+int32(len(spans))
			spans = append(spans, Span{e.Y, e.X, f.X, 1 - 2*(e.tag&1)})
			from, to := e.edge(), f.edge()
			if !e.arrives() {
				from, to = to, from
			}
			next[from], next[h] = h, to
			i += 2
			continue
		}
		spokes = spokes[:0]
		if flow != 0 {
			spans[len(spans)-1].Hi = e.X
			spokes = append(spokes, spoke{geom.Point{X: -1}, first + int32(len(spans)-1), flow > 0})
		}
		for ; i < len(ends) && ends[i].Point == e.Point; i++ {
			spokes = append(spokes, r.spoke(ends[i]))
			flow += 2*(ends[i].tag&1) - 1
		}
		if flow != 0 {
			spokes = append(spokes, spoke{geom.Point{X: 1}, first + int32(len(spans)), flow < 0})
			spans = append(spans, Span{e.Y, e.X, e.X, -flow})
		}
		r.linkSpokes(next, spokes, !joining.ContainsPoint(e.Point))
	}
	r.H, r.next = trimmed(w, &w.spanArena, spans), trimmed(w, &w.numberArena, next[:int(first)+len(spans)])
}

// sortedEnds returns the ends of r's vertical and slanted edges, row by row.
func (w *Workspace) sortedEnds(r *Region) []end {
	n := len(r.V)
	ends := sized(&w.ends[0], 2*(n+len(r.S)))
	if n > 0 {
		ys := sized(&w.ys.keys, 2*n)
		least, most := r.V[0].Lo, r.V[0].Hi
		for i, s := range r.V {
			ys[2*i], ys[2*i+1] = s.Lo, s.Hi
			least, most = min(least, s.Lo), max(most, s.Hi)
		}
		w.ys.rank(least, most)
		next := w.starts(ys, len(w.ys.values))
		for i, s := range r.V {
			lo, hi, tag := ys[2*i], ys[2*i+1], int32(2*i)+int32(uint32(s.Sign)>>31)
			ends[next[lo]] = end{geom.Point{X: s.At, Y: s.Lo}, tag}
			next[lo]++
			ends[next[hi]] = end{geom.Point{X: s.At, Y: s.Hi}, tag ^ 1}
			next[hi]++
		}
	}

	slanted := sized(&w.ends[1], 2*len(r.S))
	for i, e := range r.S {
		tag := 2 * int32(n+i)
		slanted[2*i], slanted[2*i+1] = end{e.A, tag}, end{e.B, tag + 1}
	}
	row := func(e *end) uint64 { return key(e.Y, e.X) }
	sortByKey(slanted, row)
	for i, j := 2*n, len(slanted); j > 0; { // merge, from the back
		if i > 0 && row(&ends[i-1]) > row(&slanted[j-1]) {
			i--
			ends[i+j] = ends[i]
		} else {
			j--
			ends[i+j] = slanted[j]
		}
	}
	return ends
}

// A spoke is an edge as seen from a vertex.
type spoke struct {
	toward  geom.Point
	edge    int32
	arrives bool
}

func (r *Region) spoke(e end) spoke {
	edge := r.Edge(e.edge())
	if e.arrives() {
		edge = edge.Reversed()
	}
	return spoke{geom.Point{X: edge.B.X - edge.A.X, Y: edge.B.Y - edge.A.Y}, e.edge(), e.arrives()}
}

// linkSpokes joins each edge that arrives at a vertex to one that leaves it. They alternate around it.
func (r *Region) linkSpokes(next []int32, spokes []spoke, apart bool) {
	if len(spokes) > 2 {
		slices.SortFunc(spokes, func(s, t spoke) int { return compareAngles(s.toward, t.toward) })
	}
	turn := len(spokes) - 1 // clockwise, across the outside
	if apart {
		turn = 1
	}
	for i, s := range spokes {
		if s.arrives {
			next[s.edge] = spokes[(i+turn)%len(spokes)].edge
		}
		if r.parted = r.parted || len(spokes) > 2 && apart; len(spokes) > 2 && i > 0 && !apart {
			r.pinches = append(r.pinches, [2]int32{spokes[0].edge, s.edge})
		}
	}
}

// compareAngles orders directions counterclockwise from the x axis.
func compareAngles(p, q geom.Point) int {
	if a, b := headsDown(p), headsDown(q); a != b {
		if a {
			return 1
		}
		return -1
	}
	return geom.Edge{B: q}.Side(p)
}

// headsDown reports whether a direction lies in the second half of a turn from the x axis.
func headsDown(p geom.Point) bool { return p.Y < 0 || p.Y == 0 && p.X < 0 }
