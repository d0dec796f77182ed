package region

import (
	"math"

	"github.com/layq/layq/geom"
)

// A tally is 64 winding numbers along the sweep line, with a word for each of their binary digits.
// An edge adds to all that it spans at once. Shapes seldom lie more than three deep, so the carry seldom goes far.
type tally struct {
	ones, twos     uint64
	deep, negative uint64    // where the higher digits are not all zero, and where the last is set
	higher         [4]uint64 // in two's complement
}

// carry adds 4 to some of the numbers, or if down is all ones takes 4 from them. It reports whether they still fit.
func (t *tally) carry(carry, down uint64) (fits bool) {
	var deep, last uint64
	for i := range t.higher {
		last = carry
		carry, t.higher[i] = carry&(t.higher[i]^down), t.higher[i]^carry
		deep |= t.higher[i]
	}
	t.deep, t.negative = deep, t.higher[len(t.higher)-1]
	return last == carry
}

// mergeByTally returns the boundary of the points whose winding number is positive, as an overlay would, but
// in half the time. It returns nil if some weight is not 1 or -1, if shapes lie too deep, or if edges are too long for it to pay.
func (w *Workspace) mergeByTally(spans []Span, joining geom.Rect) *Region {
	const mostBitsPerEdge = 16 * 64
	if len(spans) == 0 {
		return new(Region)
	}
	ats, los, his := w.rankCoordinates(spans)
	xs, ys := w.xs.values, w.ys.values
	sorted, ends := sized(&w.spans[0], len(spans)), w.starts(ats, len(xs))
	length, weights := 0, int32(0)
	for i, at := range ats {
		s := Span{at, los[i], his[i], spans[i].Sign}
		sorted[ends[at]] = s
		ends[at]++
		length, weights = length+int(s.Hi-s.Lo), weights|(s.Sign+1)
	}
	if weights&^2 != 0 || length > mostBitsPerEdge*len(spans) {
		return nil
	}
	f := w.newFront(len(spans), len(ys))
	tallies, first := zeroed(&w.tallies, len(f.words)), int32(0)
	for at, end := range ends {
		if !f.tally(tallies, sorted[first:end]) {
			return nil
		}
		f.pass(xs[at])
		first = end
	}
	return w.fromRanks(f.edges, ys, joining)
}

// tally adds some ranked edges to the winding numbers, and reports whether those still fit.
func (f *front) tally(tallies []tally, edges []Span) (fits bool) {
	words := f.words[:len(tallies)]
	for k := range edges {
		e := &edges[k]
		down, last, mask := uint64(e.Sign>>1), int(e.Hi-1)>>6, uint64(math.MaxUint64)<<(e.Lo&63)
		for i := int(e.Lo) >> 6; i <= last; i, mask = i+1, math.MaxUint64 {
			if i == last {
				mask &= math.MaxUint64 >> (-e.Hi & 63)
			}
			t := &tallies[i]
			twos := mask & (t.ones ^ down)
			if fours := twos & (t.twos ^ down); fours != 0 && !t.carry(fours, down) {
				return false
			}
			t.ones, t.twos = t.ones^mask, t.twos^twos
			words[i].now = (t.ones | t.twos | t.deep) &^ t.negative
			f.touched[i>>6] |= 1 << (i & 63)
		}
	}
	return true
}
