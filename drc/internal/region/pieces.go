package region

import (
	"slices"

	"github.com/layq/layq/geom"
)

// Pieces are a boundary's edges, grouped into polygons.
type Pieces struct {
	*Region
	Label []int32 // by edge: a position in List
	List  []Piece
}

// A Piece sums up one polygon.
type Piece struct {
	TwiceArea int64
	Bounds    geom.Rect
}

// Rectangle reports whether the polygon is an axis-parallel rectangle.
func (p *Piece) Rectangle() bool { return p.TwiceArea == 2*p.Bounds.Width()*p.Bounds.Height() }

// Polygons groups a boundary into polygons. Those that touch at a point are one.
func (w *Workspace) Polygons(r *Region) *Pieces {
	p := w.loops(r)
	// A hole belongs to the polygon whose edge lies next to it on the left.
	var joins [][2]int32
	found := make([]bool, len(p.List))
	for i := range r.firstHorizontal() {
		label := p.Label[i]
		if loop := &p.List[label]; loop.TwiceArea < 0 && !found[label] {
			e := r.Edge(i)
			if corner := leftEnd(e); corner.X == loop.Bounds.MinX {
				found[label] = true
				joins = append(joins, [2]int32{i, r.edgeLeftOf(corner)})
			}
		}
	}
	p.join(joins)
	return p
}

func leftEnd(e geom.Edge) geom.Point {
	if e.B.Compare(e.A) < 0 {
		return e.B
	}
	return e.A
}

// Apart returns the boundary r linked so that polygons which touch only at points stay apart.
func (w *Workspace) Apart(r *Region) *Region {
	if len(r.pinches) == 0 {
		return r
	}
	apart := &Region{V: r.V, S: r.S}
	w.link(apart, geom.Nowhere())
	return apart
}

// loops groups a boundary into its connected parts. A hole is a part of its own, with a negative area.
func (w *Workspace) loops(r *Region) *Pieces {
	p := &Pieces{Region: r, Label: fresh(w, &w.numberArena, r.Len())}
	labels, next := p.Label, r.next
	for i := range labels {
		labels[i] = -1
	}
	loops := int32(0)
	for first := range r.firstHorizontal() {
		if labels[first] < 0 {
			for i := first; labels[i] < 0; i = next[i] {
				labels[i] = loops
			}
			loops++
		}
	}
	p.List = fresh(w, &w.pieceArena, int(loops))
	for i := range p.List {
		p.List[i] = Piece{Bounds: geom.Nowhere()}
	}
	for i, s := range r.V {
		p.List[labels[i]].add(Piece{s.twiceArea(), geom.Rect{MinX: s.At, MinY: s.Lo, MaxX: s.At, MaxY: s.Hi}})
	}
	for i, e := range r.S {
		p.List[labels[len(r.V)+i]].add(Piece{twiceArea(e), e.Bounds()})
	}
	p.join(r.pinches)
	return p
}

func (p *Piece) add(q Piece) {
	*p = Piece{p.TwiceArea + q.TwiceArea, p.Bounds.Union(q.Bounds)}
}

// The edges' shares of twice the area sum to it, even if a partial sum overflows.
func (s Span) twiceArea() int64 { return -2 * int64(s.Sign) * int64(s.At) * int64(s.Hi-s.Lo) }

func twiceArea(e geom.Edge) int64 { return (int64(e.A.X) + int64(e.B.X)) * int64(e.A.Y-e.B.Y) }

// join makes one piece of those that hold each pair of edges.
func (p *Pieces) join(pairs [][2]int32) {
	if len(pairs) == 0 {
		return
	}
	parent := make([]int32, len(p.List))
	for i := range parent {
		parent[i] = int32(i)
	}
	root := func(i int32) int32 {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	for _, pair := range pairs {
		a, b := root(p.Label[pair[0]]), root(p.Label[pair[1]])
		parent[max(a, b)] = min(a, b)
	}
	renumbered, joined := make([]int32, len(parent)), p.List[:0]
	for i, piece := range p.List {
		if first := root(int32(i)); int(first) < i {
			renumbered[i] = renumbered[first]
			joined[renumbered[i]].add(piece)
		} else {
			renumbered[i] = int32(len(joined))
			joined = append(joined, piece)
		}
	}
	p.List = joined
	for i, label := range p.Label {
		p.Label[i] = renumbered[label]
	}
}

// edgeLeftOf returns the first edge met on the way left from just above p, or -1.
func (r *Region) edgeLeftOf(p geom.Point) int32 {
	nearest := int32(firstFrom(r.V, p.X, -MaxCoordinate)) - 1
	for nearest >= 0 && (p.Y < r.V[nearest].Lo || p.Y >= r.V[nearest].Hi) {
		nearest--
	}
	for i, edge := range r.S {
		if e := upward(edge, 0).Edge; e.A.Y <= p.Y && p.Y < e.B.Y && cross(e, p) < 0 &&
			(nearest < 0 || leftOf(upward(r.Edge(nearest), 0).Edge, e)) {
			nearest = r.firstSlant() + int32(i)
		}
	}
	return nearest
}

// Keep returns the boundary of the polygons that are marked.
func (w *Workspace) Keep(p *Pieces, marked []bool) *Region {
	switch {
	case !slices.Contains(marked, true):
		return &Region{}
	case !slices.Contains(marked, false):
		return p.Region
	}
	return w.filter(p.Region, func(i int32) bool { return marked[p.Label[i]] })
}

// AreaDoubts returns, for each polygon, by how much cutting its slanted edges at a frame can have changed TwiceArea.
func (p *Pieces) AreaDoubts() []int64 {
	doubts := make([]int64, len(p.List))
	for i, e := range p.S {
		dx, dy := e.Delta()
		doubts[p.Label[len(p.V)+i]] += abs(dx) + abs(dy)
	}
	return doubts
}

// A Share is the part of a polygon's sums that falls to one tile. The shares
// of all tiles add up to the whole, with nothing rounded.
type Share struct {
	TwiceArea int64
	Turns     int32 // clockwise, of the outlines: 1 less the number of holes
}

// Shares returns each polygon's share in tile, less its upper and right borders.
func (p *Pieces) Shares(tile geom.Rect) []Share {
	shares := make([]Share, len(p.List))
	for i, s := range p.V {
		if s, some := s.within(tile); some {
			shares[p.Label[i]].TwiceArea += s.twiceArea()
		}
	}
	for i, label := range p.Label {
		e := p.Edge(int32(i))
		if !owns(tile, e.B) {
			continue
		}
		if e.Slanted() {
			shares[label].TwiceArea += twiceArea(e)
		}
		shares[label].Turns += turnsPastAxis(e, p.Edge(p.next[i]))
	}
	return shares
}

func owns(tile geom.Rect, p geom.Point) bool {
	return tile.ContainsPoint(p) && p.X < tile.MaxX && p.Y < tile.MaxY
}

// within returns the part of a vertical span that falls to tile.
func (s Span) within(tile geom.Rect) (part Span, some bool) {
	s.Lo, s.Hi = max(s.Lo, tile.MinY), min(s.Hi, tile.MaxY)
	return s, s.Lo < s.Hi && tile.MinX <= s.At && s.At < tile.MaxX
}

// turnsPastAxis returns +1 if the heading swings clockwise past the x axis from e to f, and -1 if back.
func turnsPastAxis(e, f geom.Edge) int32 {
	down := func(e geom.Edge) bool { return headsDown(geom.Point{X: e.B.X - e.A.X, Y: e.B.Y - e.A.Y}) }
	switch turn := e.Turn(f); {
	case turn < 0 && !down(e) && down(f):
		return 1
	case turn > 0 && down(e) && !down(f):
		return -1
	}
	return 0
}
