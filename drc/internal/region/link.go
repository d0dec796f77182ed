package region

import (
	"math"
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

// link returns the boundary that has some vertical and slanted edges, both sorted. It copies the former. Along each row
// of their ends, a horizontal edge runs wherever as many have not left as arrived.
// Where polygons touch within joining, edges follow the same stretch of outside,
// which makes the polygons one. Elsewhere they follow the same stretch of inside.
func (w *Workspace) link(verticals []Span, slants []geom.Edge, joining geom.Rect) *Region {
	switch {
	case len(slants) > 0:
		return w.linkAtAnyAngle(verticals, slants, joining)
	case len(verticals) == 0:
		return new(Region)
	}
	w.rankEnds(verticals)
	r := &Region{V: w.kept(verticals), rankings: [2]ranking{{w.keptNumbers(w.ys.values), w.keptNumbers(w.ys.keys)}}}
	w.linkRows(r, joining)
	return r
}

// fromRanks returns the rectilinear boundary whose vertical edges have ranks among ys for Lo and Hi.
// It is not yet linked, unless some of its polygons touch.
func (w *Workspace) fromRanks(verticals []Span, ys []int32, joining geom.Rect) *Region {
	if len(verticals) == 0 {
		return new(Region)
	}
	v, ends := fresh(w, &w.spanArena, len(verticals)), fresh(w, &w.numberArena, 2*len(verticals))
	below, touch := uint64(math.MaxUint64), uint64(0)
	for i := range v {
		s := &verticals[i]
		v[i], ends[2*i], ends[2*i+1] = Span{s.At, ys[s.Lo], ys[s.Hi], s.Sign}, s.Lo, s.Hi
		touch, below = touch|bit(uint64(s.At)<<32|uint64(s.Lo) == below), uint64(s.At)<<32|uint64(s.Hi)
	}
	r := &Region{V: v, unlinked: true}
	r.rankings[0] = w.compacted(ranking{ys, ends})
	if touch != 0 {
		w.linkRows(r, joining)
	}
	return r
}

// compacted returns a ranking with values of its own, and few that are no span's.
func (w *Workspace) compacted(r ranking) ranking {
	if len(r.values) < len(r.ends)/4 {
		return ranking{w.keptNumbers(r.values), r.ends}
	}
	ranks, values := zeroed(&w.counts, len(r.values)), fresh(w, &w.numberArena, len(r.values)+1)
	for _, end := range r.ends {
		ranks[end] = 1
	}
	count := int32(0)
	for i, used := range ranks {
		ranks[i], values[count] = count, r.values[i]
		count += used
	}
	for i, end := range r.ends {
		r.ends[i] = ranks[end]
	}
	return ranking{values[:count], r.ends}
}

// Link gives a boundary its horizontal edges and the order of its edges, if it lacks them.
func (w *Workspace) Link(r *Region) *Region {
	if r.unlinked {
		w.linkRows(r, geom.Everywhere())
	}
	return r
}

// linkRows links a rectilinear boundary. Each two ends in a row make a horizontal edge.
func (w *Workspace) linkRows(r *Region, joining geom.Rect) {
	v, own := r.V, r.rankings[0]
	places, ends := w.starts(own.ends, len(own.values)), sized(&w.order, len(own.ends))
	for end, row := range own.ends {
		ends[places[row]] = int32(end)
		places[row]++
	}
	h, next := fresh(w, &w.spanArena, len(v)), fresh(w, &w.numberArena, 2*len(v))
	var pinched []int32 // the horizontal edges that begin where another ends
	before, ofH := uint64(math.MaxUint64), next[len(v):]
	for k := range h {
		left, right := ends[2*k], ends[2*k+1]
		s, high := &v[left>>1], -(left & 1)
		y, sign := s.Lo^(s.Lo^s.Hi)&high, s.Sign^high-high
		h[k] = Span{y, s.At, v[right>>1].At, sign}
		swap := (left ^ right) & (sign >> 1) // it runs to the right if it has the inside below
		next[(right^swap)>>1], ofH[k] = int32(len(v)+k), (left^swap)>>1
		if key(y, s.At) == before {
			pinched = append(pinched, int32(k))
		}
		before = key(y, h[k].Hi)
	}
	r.H, r.next, r.unlinked = h, next, false
	for _, k := range pinched {
		r.linkPinch(ends[2*k]>>1, int32(len(v))+k-1, int32(len(v))+k, joining)
	}
}

// linkPinch mends a vertex at which four edges meet. So far the lower one is linked with the left, and the upper with the right.
func (r *Region) linkPinch(upper, left, right int32, joining geom.Rect) {
	s := r.V[upper]
	joined := joining.ContainsPoint(geom.Point{X: s.At, Y: s.Lo})
	switch {
	case s.Sign > 0 && joined:
		r.next[left], r.next[right] = upper, upper-1
	case s.Sign < 0 && !joined:
		r.next[upper-1], r.next[upper] = right, left
	}
	r.parted = r.parted || !joined
	if joined {
		r.pinches = append(r.pinches, [2]int32{upper - 1, upper})
	}
}

func (w *Workspace) linkAtAnyAngle(verticals []Span, slants []geom.Edge, joining geom.Rect) *Region {
	r := &Region{V: w.kept(verticals), S: slants}
	ends := w.sortedEnds(r)
	first := r.firstHorizontal()
	spans, next := fresh(w, &w.spanArena, len(ends))[:0], fresh(w, &w.numberArena, int(first)+len(ends))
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
	return r
}

// sortedEnds returns the ends of r's vertical and slanted edges, row by row.
func (w *Workspace) sortedEnds(r *Region) []end {
	n := len(r.V)
	ends := sized(&w.ends[0], 2*(n+len(r.S)))
	if n > 0 {
		w.rankEnds(r.V)
		ys := w.ys.keys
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
		r.parted = r.parted || len(spokes) > 2 && apart
		if len(spokes) > 2 && i > 0 && !apart {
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
