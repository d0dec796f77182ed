package region

import (
	"math"

	"github.com/layq/layq/geom"
)

// CombineIn applies a rule to two rectilinear boundaries, within a frame. None of the three need be linked.
func (w *Workspace) CombineIn(first, second *Region, rule Rule, frame geom.Rect) *Region {
	if !frame.Overlaps(frame) {
		return new(Region)
	}
	a, b, ys := w.newColumns(first, second, 0, frame.MinY, frame.MaxY)
	f := w.newFront(len(first.V)+len(second.V), len(ys))
	onlyA, onlyB, both := -uint64(rule.holds(1)), -uint64(rule.holds(2)), -uint64(rule.holds(3))
	ofA, ofB := operand{a, b.covers, onlyA, onlyA ^ onlyB ^ both}, operand{b, a.covers, onlyB, onlyA ^ onlyB ^ both}
	nextA, nextB := a.next(), b.next()
	for x := min(nextA, nextB); x < frame.MaxX; x = min(nextA, nextB) {
		var changed uint64
		x = max(x, frame.MinX)
		if nextA <= x {
			nextA, changed = ofA.flipTo(x, f)
		}
		if nextB <= x {
			var more uint64
			nextB, more = ofB.flipTo(x, f)
			changed |= more
		}
		if changed != 0 {
			f.pass(x)
		}
	}
	f.clear(frame.MaxX)
	return w.fromRanks(f.edges, ys, geom.Everywhere())
}

// An operand is one of the columns of a boolean. Where the other covers nothing, its edges change the
// result if alone is all ones; under the other they do the opposite if differs is.
type operand struct {
	*column
	other          []uint64
	alone, differs uint64
}

// flipTo passes the edges up to x. It returns where the next is, and not 0 if the front has changed.
func (o *operand) flipTo(x int32, f *front) (next int32, changed uint64) {
	spans, ranks, covers := o.spans, o.ranks, o.covers
	other, words := o.other[:len(covers)], f.words[:len(covers)]
	for k := o.passed; k < len(spans); k++ {
		if spans[k].At > x {
			o.passed = k
			return spans[k].At, changed
		}
		lo, hi := ranks[2*k], ranks[2*k+1]
		last, mask := int(hi)>>6, uint64(math.MaxUint64)<<(lo&63)
		for i := int(lo) >> 6; i <= last; i, mask = i+1, math.MaxUint64 {
			if i == last {
				mask &= 1<<(hi&63) - 1
			}
			covers[i] ^= mask
			mask &= o.alone ^ other[i]&o.differs
			if mask != 0 {
				words[i].now ^= mask
				f.touched[i>>6] |= 1 << (i & 63)
				changed = mask
			}
		}
	}
	o.passed = len(spans)
	return math.MaxInt32, changed
}
