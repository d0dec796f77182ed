package region

import (
	"math"
	"slices"

	"github.com/layq/layq/geom"
)

// A Packed is a region that outlives [Workspace.Recycle], for any goroutine to unpack. Of a boundary
// it holds only the slanted edges, and the vertical ones by their ranks, which is about a fifth of the memory.
type Packed struct {
	whole *Region // in place of all else

	ys        []int32
	verticals []packedSpan
	slants    []geom.Edge
	parted    bool
}

type packedSpan struct {
	at     int32 // doubled, and 1 more if the inside ends here
	lo, hi uint16
}

// Pack returns r packed, and how much memory that took. It packs a region only once.
func (w *Workspace) Pack(r *Region) (p *Packed, bytes int) {
	if r.packed != nil {
		return r.packed, 0
	}
	if r.Empty() {
		return &Packed{whole: new(Region)}, 0
	}
	if len(r.next) == 0 && !r.unlinked || r.parted && len(r.pinches)+len(r.S) > 0 || len(w.rankingOf(r, 0).values) > math.MaxUint16 {
		if w.Link(r).clone == nil {
			bytes = r.Bytes()
		}
		r.packed = &Packed{whole: r.Clone()}
		return r.packed, bytes
	}
	own := r.rankings[0]
	p = &Packed{ys: slices.Clone(own.values), verticals: make([]packedSpan, len(r.V)), slants: r.S, parted: r.parted}
	for i := range r.V {
		s := &r.V[i]
		p.verticals[i] = packedSpan{2*s.At - s.Sign>>1, uint16(own.ends[2*i]), uint16(own.ends[2*i+1])}
	}
	r.packed = p
	return p, 4*len(p.ys) + 8*len(p.verticals) + 16*len(p.slants)
}

// Unpack returns the region that was packed, with its edges numbered as they were. It may not be linked.
func (w *Workspace) Unpack(p *Packed) (r *Region) {
	defer func() { r.packed = p }()
	if p.whole != nil {
		return p.whole.Borrow()
	}
	spans, joining := sized(&w.spans[0], len(p.verticals)), geom.Everywhere()
	for i, s := range p.verticals {
		spans[i] = Span{s.at >> 1, int32(s.lo), int32(s.hi), 1 - s.at&1<<1}
	}
	if p.parted {
		joining = geom.Nowhere()
	}
	if len(p.slants) == 0 {
		return w.fromRanks(spans, p.ys, joining)
	}
	for i, s := range spans {
		spans[i].Lo, spans[i].Hi = p.ys[s.Lo], p.ys[s.Hi]
	}
	return w.link(spans, p.slants, joining)
}

// Moved returns a copy of p that is moved by an offset.
func (p *Packed) Moved(by geom.Point) *Packed {
	if p.whole != nil {
		return &Packed{whole: p.whole.Moved(by)}
	}
	moved := &Packed{ys: slices.Clone(p.ys), verticals: slices.Clone(p.verticals), slants: MovedEdges(p.slants, by), parted: p.parted}
	for i := range moved.ys {
		moved.ys[i] += by.Y
	}
	for i := range moved.verticals {
		moved.verticals[i].at += 2 * by.X
	}
	return moved
}

// Moved returns a clone of r that is moved by an offset. r must be a clone itself.
func (r *Region) Moved(by geom.Point) *Region {
	moved := &Region{
		V: movedSpans(r.V, by.X, by.Y), S: MovedEdges(r.S, by), H: movedSpans(r.H, by.Y, by.X),
		next: r.next, pinches: r.pinches, parted: r.parted,
	}
	for _, dot := range r.Dots {
		moved.Dots = append(moved.Dots, geom.Point{X: dot.X + by.X, Y: dot.Y + by.Y})
	}
	moved.clone = moved
	return moved
}

func movedSpans(spans []Span, across, along int32) []Span {
	spans = slices.Clone(spans)
	for i, s := range spans {
		spans[i] = Span{s.At + across, s.Lo + along, s.Hi + along, s.Sign}
	}
	return spans
}

// MovedEdges returns a copy of some edges that is moved by an offset.
func MovedEdges(edges []geom.Edge, by geom.Point) []geom.Edge {
	edges = slices.Clone(edges)
	for i, e := range edges {
		edges[i] = geom.Edge{A: geom.Point{X: e.A.X + by.X, Y: e.A.Y + by.Y}, B: geom.Point{X: e.B.X + by.X, Y: e.B.Y + by.Y}}
	}
	return edges
}
