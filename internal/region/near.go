package region

import (
	"math"
	"math/bits"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// A Side is the edges of a region, looking out of it or into it.
type Side struct {
	*Region
	Inward bool
}

// facing returns edge i, directed so that it looks to its left.
func (s Side) facing(i int32) geom.Edge {
	if s.Inward {
		return s.Edge(i).Reversed()
	}
	return s.Edge(i)
}

// forward returns the Sign of the spans that look toward greater At.
func (s Side) forward() int32 {
	if s.Inward {
		return 1
	}
	return -1
}

// near visits, once each, the pairs of an edge of a and one of b that may face
// each other closer than d along both axes. If a is b, it visits each pair in one order only.
func (w *Workspace) near(a, b Side, d int32, visit func(i, j int32)) {
	aH, bH := a.firstHorizontal(), b.firstHorizontal()
	w.finder.find(a.V, a.forward(), b.V, -b.forward(), d, visit)
	w.finder.find(a.H, a.forward(), b.H, -b.forward(), d, func(i, j int32) { visit(aH+i, bH+j) })
	if a == b {
		w.nearSlants(a.Region, a.Region, d, func(i, j int32) {
			if j < a.firstSlant() || j > i {
				visit(i, j)
			}
		})
		return
	}
	w.finder.find(b.V, b.forward(), a.V, -a.forward(), d, func(j, i int32) { visit(i, j) })
	w.finder.find(b.H, b.forward(), a.H, -a.forward(), d, func(j, i int32) { visit(aH+i, bH+j) })
	w.nearSlants(a.Region, b.Region, d, visit)
	w.nearSlants(b.Region, a.Region, d, func(j, i int32) {
		if i < a.firstSlant() || i >= aH {
			visit(i, j)
		}
	})
}

// nearSlants visits the pairs of a slanted edge of a and any edge of b that may come within d.
func (w *Workspace) nearSlants(a, b *Region, d int32, visit func(i, j int32)) {
	if len(a.S) == 0 {
		return
	}
	bounds, all := make([]geom.Rect, len(a.S)), geom.Nowhere()
	for i, e := range a.S {
		bounds[i] = e.Bounds().Grow(int64(d) * 3 / 2) // a square zone, turned, reaches √2 d
		all = all.Union(bounds[i])
	}
	index := dynbucket.Build(bounds)
	var hits []uint32
	for j := range int32(b.Len()) {
		if box := b.Edge(j).Bounds(); box.Touches(all) {
			hits = index.AppendSearch(hits[:0], box)
			for _, i := range hits {
				visit(a.firstSlant()+int32(i), j)
			}
		}
	}
}

// A finder sweeps across parallel spans. It files each that looks ahead in the
// bins along its length, newest first, so a span that looks back reads only
// the few within its reach.
type finder struct {
	ahead, back []numberedSpan
	newest      []int32 // by bin: a position in filed
	filed       []filedSpan
}

type numberedSpan struct{ at, lo, hi, number int32 }

type filedSpan struct {
	numberedSpan
	older int32
}

// withSign returns those of the spans that have the given Sign.
func withSign(buffer *[]numberedSpan, spans []Span, sign int32) []numberedSpan {
	picked, n := sized(buffer, len(spans)+1), 0
	for i, s := range spans {
		picked[n] = numberedSpan{s.At, s.Lo, s.Hi, int32(i)}
		n += int(s.Sign*sign+1) >> 1
	}
	return picked[:n]
}

// find visits each span of from with each of to that lies ahead of it by less than d, and less than d to one side.
func (f *finder) find(from []Span, fromSign int32, to []Span, toSign int32, d int32, visit func(i, j int32)) {
	if len(from) == 0 || len(to) == 0 {
		return
	}
	ahead, back := withSign(&f.ahead, from, fromSign), withSign(&f.back, to, toSign)
	if len(ahead) == 0 {
		return
	}
	least, most, length := ahead[0].lo, ahead[0].hi, 0
	for _, s := range ahead {
		least, most, length = min(least, s.lo), max(most, s.hi), length+int(s.hi-s.lo)
	}
	shift := uint(bits.Len(uint(max(2*int(d), length/len(ahead), int(most-least)/len(ahead))))) & 63
	bin := func(y int32) int { return int(y-least) >> shift }
	newest := zeroed(&f.newest, bin(most)+1)
	filed := sized(&f.filed, 1+2*len(ahead)+length>>shift)
	filed[0].at = math.MinInt32
	n := int32(1)

	for _, t := range back {
		reach := t.at - d
		for ; len(ahead) > 0 && ahead[0].at <= t.at; ahead = ahead[1:] {
			if s := ahead[0]; s.at > reach {
				for k := bin(s.lo); k <= bin(s.hi); k++ {
					filed[n] = filedSpan{s, newest[k]}
					newest[k] = n
					n++
				}
			}
		}
		lo, hi := max(t.lo-d+1, least), min(t.hi+d-1, most)
		if lo > hi {
			continue
		}
		for k := bin(lo); k <= bin(hi); k++ {
			for s := &filed[newest[k]]; s.at > reach; s = &filed[s.older] {
				if first := max(s.lo, lo); first <= min(s.hi, hi) && bin(first) == k {
					visit(s.number, t.number)
				}
			}
		}
	}
}
