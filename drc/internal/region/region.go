// Package region is the polygon engine: it merges, combines, sizes, labels and
// measures the geometry of one tile. It knows nothing of tiles or decks.
//
// Geometry is held as boundary edges. Axis-parallel ones are spans in sorted
// arrays, swept with bit sets. Slanted ones take an exact path for any angle,
// which sees only their near surroundings.
//
// Coordinates must lie within ±[MaxCoordinate], so that products fit in 64 bits.
package region

import (
	"cmp"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/hugepage"
)

// MaxCoordinate bounds every coordinate that the package is given or makes.
const MaxCoordinate = 1<<30 - 1

// A Span is an axis-parallel edge that runs from Lo to Hi, at At on the other
// axis. Sign is how the winding number changes across it, toward greater At:
// on a boundary, +1 where the inside begins and -1 where it ends.
type Span struct{ At, Lo, Hi, Sign int32 }

// A Region is a set of directed edges, each with the inside on its right. Its
// edges never change, and are numbered through V, then S, then H.
//
// The boundary of merged polygons is a Region whose edges meet only at their
// ends, and run straight for as long as no other edge meets them.
type Region struct {
	V []Span      // vertical, sorted by At, then Lo
	S []geom.Edge // slanted, sorted
	H []Span      // horizontal, sorted likewise

	Dots []geom.Point // edges of no length, sorted. They have no numbers, and boundaries have none

	// Only boundaries have these.
	next     []int32    // the edge that follows, along the same stretch of outside
	pinches  [][2]int32 // edges that meet where more than two do
	unlinked bool       // H and next are yet to be made: see [Workspace.Link]
	parted   bool       // some polygons that touch at a point are linked apart

	// Made at first use, so a region is for one goroutine unless it is its own clone.
	rankings [2]ranking
	signed   *signed
	pieces   *Pieces
	slants   *slantTree
	clone    *Region
	packed   *Packed
}

// Len returns the number of edges.
func (r *Region) Len() int { return len(r.V) + len(r.S) + len(r.H) }

// Empty reports whether r has neither edges nor dots.
func (r *Region) Empty() bool { return r.Len()+len(r.Dots) == 0 }

// Unlinked reports whether r needs [Workspace.Link].
func (r *Region) Unlinked() bool { return r.unlinked }

// Clone returns a copy of r that outlives [Workspace.Recycle]. It copies a region only once.
func (r *Region) Clone() *Region {
	if r.clone != nil {
		return r.clone
	}
	clone := &Region{
		V: slices.Clone(r.V), S: r.S, H: slices.Clone(r.H), Dots: r.Dots, next: slices.Clone(r.next), pinches: r.pinches, parted: r.parted,
	}
	clone.clone = clone
	if !r.Empty() {
		r.clone = clone
	}
	return clone
}

// Borrow returns a clone for the use of one goroutine. Many may borrow it at once.
func (r *Region) Borrow() *Region {
	return &Region{
		V: r.V, S: r.S, H: r.H, Dots: r.Dots, next: r.next, pinches: r.pinches, parted: r.parted, rankings: r.rankings, clone: r.clone,
	}
}

// Bytes returns about how much memory a clone of r takes.
func (r *Region) Bytes() int { return 20*r.Len() + 8*(len(r.Dots)+len(r.pinches)) }

// Next returns the edge of a boundary that follows edge i.
func (r *Region) Next(i int32) int32 { return r.next[i] }

// Edge returns edge i.
func (r *Region) Edge(i int32) geom.Edge {
	if int(i) < len(r.V) {
		return r.V[i].vertical()
	}
	i -= int32(len(r.V))
	if int(i) < len(r.S) {
		return r.S[i]
	}
	return r.H[int(i)-len(r.S)].horizontal()
}

// spans returns V, or for axis 1, H.
func (r *Region) spans(axis int) []Span {
	if axis == 0 {
		return r.V
	}
	return r.H
}

func (r *Region) firstSlant() int32      { return int32(len(r.V)) }
func (r *Region) firstHorizontal() int32 { return int32(len(r.V) + len(r.S)) }

// Around returns the least rectangle around window and the edges that touch it.
func Around(window geom.Rect, edges []geom.Edge) geom.Rect {
	bounds := window
	for _, e := range edges {
		if b := e.Bounds(); !bounds.Contains(b) && e.Touches(window) {
			bounds = bounds.Union(b)
		}
	}
	return bounds
}

// Covers reports whether the boundary r is one rectangle that holds window.
func (r *Region) Covers(window geom.Rect) bool {
	return len(r.V) == 2 && len(r.S) == 0 &&
		geom.Rect{MinX: r.V[0].At, MinY: r.V[0].Lo, MaxX: r.V[1].At, MaxY: r.V[1].Hi}.Contains(window)
}

// filter returns the edges that are marked. If they are whole rings of a boundary, so is the result.
func (w *Workspace) filter(r *Region, marked []bool) *Region {
	renumbered, kept := sized(&w.counts, r.Len()), int32(0)
	for i, keep := range marked {
		one := int32(bit(keep))
		renumbered[i], kept = kept|(one-1), kept+one
	}
	if int(kept) == r.Len() {
		return r
	}
	part := &Region{
		parted: r.parted,
		V:      trimmed(w, &w.spanArena, pick(fresh(w, &w.spanArena, len(r.V)), r.V, renumbered)),
		S:      pick(make([]geom.Edge, len(r.S)), r.S, renumbered[r.firstSlant():]),
		H:      trimmed(w, &w.spanArena, pick(fresh(w, &w.spanArena, len(r.H)), r.H, renumbered[r.firstHorizontal():])),
		next:   trimmed(w, &w.numberArena, pick(fresh(w, &w.numberArena, len(r.next)), r.next, renumbered)),
	}
	if own := r.rankings[0]; own.ends != nil {
		ends, n := fresh(w, &w.numberArena, 2*len(part.V)+2), int32(0)
		for i, number := range renumbered[:len(r.V)] {
			ends[n], ends[n+1] = own.ends[2*i], own.ends[2*i+1]
			n += 2 + 2*(number>>31)
		}
		part.rankings[0] = ranking{own.values, ends[:n]}
	}
	for i, next := range part.next {
		part.next[i] = renumbered[next]
	}
	for _, pinch := range r.pinches {
		if a, b := renumbered[pinch[0]], renumbered[pinch[1]]; a >= 0 && b >= 0 {
			part.pinches = append(part.pinches, [2]int32{a, b})
		}
	}
	return part
}

// pick copies the items that have a new number to picked, which is as long as all, and shortens it.
func pick[T any](picked, all []T, renumbered []int32) []T {
	n := int32(0)
	for i, item := range all {
		picked[n] = item
		n += 1 + renumbered[i]>>31
	}
	return picked[:n]
}

// Signs are as good as random, so these two swap the ends without a branch.
func (s Span) vertical() geom.Edge {
	swap := (s.Lo ^ s.Hi) & (s.Sign >> 31)
	return geom.Edge{A: geom.Point{X: s.At, Y: s.Lo ^ swap}, B: geom.Point{X: s.At, Y: s.Hi ^ swap}}
}

func (s Span) horizontal() geom.Edge {
	swap := (s.Lo ^ s.Hi) & (-s.Sign >> 31)
	return geom.Edge{A: geom.Point{X: s.Lo ^ swap, Y: s.At}, B: geom.Point{X: s.Hi ^ swap, Y: s.At}}
}

// spanOf is the inverse of vertical or horizontal, for an axis-parallel edge.
func spanOf(e geom.Edge) (s Span, vertical bool) {
	b := e.Bounds()
	if e.A.X == e.B.X {
		return Span{b.MinX, b.MinY, b.MaxY, int32(cmp.Compare(e.B.Y, e.A.Y))}, true
	}
	return Span{b.MinY, b.MinX, b.MaxX, int32(cmp.Compare(e.A.X, e.B.X))}, false
}

func compareSpans(a, b Span) int {
	if a.At != b.At {
		return cmp.Compare(a.At, b.At)
	}
	return cmp.Compare(a.Lo, b.Lo)
}

// CompareEdges orders edges by their first point, then their second.
func CompareEdges(e, f geom.Edge) int {
	if e.A != f.A {
		return e.A.Compare(f.A)
	}
	return e.B.Compare(f.B)
}

// firstFrom returns the position of the first of the sorted spans that does not begin before (at, lo).
func firstFrom(spans []Span, at, lo int32) int {
	first, wanted := 0, key(at, lo)
	for n := len(spans); n > 0; n /= 2 {
		if s := &spans[first+n/2]; key(s.At, s.Lo) < wanted {
			first += n - n/2
		}
	}
	return first
}

// A Workspace is the scratch memory of one goroutine. The zero Workspace is ready to use.
type Workspace struct {
	sweeps   []*Sweep
	xs, ys   ranker
	counts   []int32
	spans    [2][]Span
	loose    [2][]Span
	numbered [2][]numberedSpan
	profile  profile
	steps    []step
	ends     [2][]end
	hits     []uint32
	queries  []query
	columns  [2]column
	words    []uint64
	front    front
	tallies  []tally
	order    []int32
	stairs   []geom.Rect
	finder   finder
	noder    noder
	vicinity *vicinity
	near     []int32
	marks    []bool
	patching [3][]Span

	recycling   bool
	spanArena   arena[Span]
	numberArena arena[int32]
	pieceArena  arena[Piece]
	signedArena arena[numberedSpan]
}

// sized returns a slice of n elements, with any values, that reuses *buffer.
func sized[T any](buffer *[]T, n int) []T {
	if cap(*buffer) < n {
		*buffer = hugepage.Make[T](n, n+n/2)
	}
	*buffer = (*buffer)[:n]
	return *buffer
}

// zeroed is like sized, with zero values.
func zeroed[T any](buffer *[]T, n int) []T {
	clear(sized(buffer, n))
	return *buffer
}
