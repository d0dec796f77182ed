package region

import (
	"math"
	"slices"

	"github.com/layq/layq/geom"
)

// A Packed is a region that outlives [Workspace.Recycle], for any goroutine to unpack. Of a rectilinear
// boundary it holds only the vertical edges, by their ranks, which is a fifth of the memory.
type Packed struct {
	whole *Region // in place of all else

	ys        []int32
	verticals []packedSpan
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
	if len(r.next) == 0 && !r.unlinked || len(r.S) > 0 || r.parted && len(r.pinches) > 0 || len(w.rankingOf(r, 0).values) > math.MaxUint16 {
		if w.Link(r).clone == nil {
			bytes = r.Bytes()
		}
		r.packed = &Packed{whole: r.Clone()}
		return r.packed, bytes
	}
	own := r.rankings[0]
	p = &Packed{ys: slices.Clone(own.values), verticals: make([]packedSpan, len(r.V)), parted: r.parted}
	for i := range r.V {
		s := &r.V[i]
		p.verticals[i] = packedSpan{2*s.At - s.Sign>>1, uint16(own.ends[2*i]), uint16(own.ends[2*i+1])}
	}
	r.packed = p
	return p, 4*len(p.ys) + 8*len(p.verticals)
}

// Unpack returns the region that was packed, with its edges numbered as they were. It may not be linked.
func (w *Workspace) Unpack(p *Packed) (r *Region) {
	if p.whole != nil {
		r = p.whole.Borrow()
	} else {
		ranked, joining := sized(&w.spans[0], len(p.verticals)), geom.Everywhere()
		for i, s := range p.verticals {
			ranked[i] = Span{s.at >> 1, int32(s.lo), int32(s.hi), 1 - s.at&1<<1}
		}
		if p.parted {
			joining = geom.Nowhere()
		}
		r = w.fromRanks(ranked, p.ys, joining)
	}
	r.packed = p
	return r
}
