package region

import (
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/unionfind"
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

// Clone returns a copy of p that outlives [Workspace.Recycle]. Many goroutines may read it, but not check it.
func (p *Pieces) Clone() *Pieces {
	return &Pieces{p.Region.Clone(), slices.Clone(p.Label), slices.Clone(p.List)}
}

// Borrow is as [Region.Borrow].
func (p *Pieces) Borrow() *Pieces { return &Pieces{p.Region.Borrow(), p.Label, p.List} }

// Bytes returns about how much memory a clone of p takes.
func (p *Pieces) Bytes() int { return p.Region.Bytes() + 4*len(p.Label) + 24*len(p.List) }

// Polygons groups a boundary into polygons. Those that touch at a point are one.
func (w *Workspace) Polygons(r *Region) *Pieces {
	if r.Empty() {
		return &Pieces{Region: r}
	}
	if r.pieces == nil {
		r.pieces = w.loops(r)
		r.pieces.joinHoles()
	}
	return r.pieces
}

func (p *Pieces) joinHoles() {
	r := p.Region
	if !slices.ContainsFunc(p.List, func(loop Piece) bool { return loop.TwiceArea < 0 }) {
		return
	}
	// A hole belongs to the polygon whose edge lies next to it on the left.
	var joins [][2]int32
	var corners []geom.Point
	found := make([]bool, len(p.List))
	for i := range r.firstHorizontal() {
		label := p.Label[i]
		if loop := &p.List[label]; loop.TwiceArea < 0 && !found[label] {
			e := r.Edge(i)
			if corner := leftEnd(e); corner.X == loop.Bounds.MinX {
				found[label] = true
				joins, corners = append(joins, [2]int32{i}), append(corners, corner)
			}
		}
	}
	const stepsPerEdge = 64 // which cost about what a sweep does
	for i, vertical := range r.verticalsLeftOf(corners, stepsPerEdge) {
		joins[i][1] = r.edgeLeftOfMany(corners[i], vertical)
	}
	p.join(joins)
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
	return w.link(r.V, r.S, geom.Nowhere())
}

// Joined is the inverse of [Workspace.Apart].
func (w *Workspace) Joined(r *Region) *Region {
	if !r.parted {
		return r
	}
	s := w.NewSweep(geom.Rect{}.Grow(MaxCoordinate))
	s.AddRegion(r, 1)
	return w.Merge(s, Positive)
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
		p.List[labels[len(r.V)+i]].add(Piece{shape.TwiceArea(e), e.Bounds()})
	}
	p.join(r.pinches)
	return p
}

func (p *Piece) add(q Piece) {
	*p = Piece{p.TwiceArea + q.TwiceArea, p.Bounds.Union(q.Bounds)}
}

// The edges' shares of twice the area sum to it, even if a partial sum overflows.
func (s Span) twiceArea() int64 { return -2 * int64(s.Sign) * int64(s.At) * int64(s.Hi-s.Lo) }

// join makes one piece of those that hold each pair of edges.
func (p *Pieces) join(pairs [][2]int32) {
	if len(pairs) == 0 {
		return
	}
	sets := unionfind.New(len(p.List))
	for _, pair := range pairs {
		sets.Join(p.Label[pair[0]], p.Label[pair[1]])
	}
	renumbered, joined := make([]int32, len(sets)), p.List[:0]
	for i, piece := range p.List {
		if first := sets.Root(int32(i)); int(first) < i {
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
	nearest := r.verticalLeftOf(p)
	for i := r.firstSlant(); i < r.firstHorizontal(); i++ {
		nearest = r.nearerLeftOf(p, nearest, i)
	}
	return nearest
}

// edgeLeftOfMany is edgeLeftOf for one of many points, given the nearest vertical edge. It looks ever further until it has met an edge.
func (r *Region) edgeLeftOfMany(p geom.Point, nearest int32) int32 {
	var buffer [32]uint32
	for reach := int64(256); len(r.S) > 0; reach *= 4 {
		end := geom.Point{X: int32(max(int64(p.X)-reach, -MaxCoordinate)), Y: p.Y}
		for _, i := range r.slantTree().appendTouching(buffer[:0], uint32(r.firstSlant()), geom.RectOf(end, p)) {
			nearest = r.nearerLeftOf(p, nearest, int32(i))
		}
		if end.X == -MaxCoordinate || nearest >= 0 && cross(upward(r.Edge(nearest), 0).Edge, end) >= 0 {
			break
		}
	}
	return nearest
}

func (r *Region) verticalLeftOf(p geom.Point) int32 {
	nearest := int32(firstFrom(r.V, p.X, -MaxCoordinate)) - 1
	for nearest >= 0 && (p.Y < r.V[nearest].Lo || p.Y >= r.V[nearest].Hi) {
		nearest--
	}
	return nearest
}

// nearerLeftOf returns the slanted edge i if that is met on the way left before the nearest so far, or else the nearest.
func (r *Region) nearerLeftOf(p geom.Point, nearest, i int32) int32 {
	e := upward(r.S[i-r.firstSlant()], 0).Edge
	if e.A.Y <= p.Y && p.Y < e.B.Y && cross(e, p) < 0 && (nearest < 0 || leftOf(upward(r.Edge(nearest), 0).Edge, e)) {
		return i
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
	edges := sized(&w.marks, len(p.Label))
	for i, label := range p.Label {
		edges[i] = marked[label]
	}
	return w.filter(p.Region, edges)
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

// HashFrom returns a hash of a boundary as it is seen from an origin. Boundaries with equal hashes have equal labels.
func (r *Region) HashFrom(origin geom.Point) flat.Hash {
	back := geom.Point{X: -origin.X, Y: -origin.Y}
	h := flat.HashOf(flat.Bytes(MovedEdges(r.S, back)))
	var moved [256]Span
	for spans := range slices.Chunk(r.V, len(moved)) {
		for i, s := range spans {
			moved[i] = Span{s.At + back.X, s.Lo + back.Y, s.Hi + back.Y, s.Sign}
		}
		h = h.With(flat.HashOf(flat.Bytes(moved[:len(spans)])))
	}
	return h
}
