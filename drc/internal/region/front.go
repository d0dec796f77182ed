package region

import "math/bits"

// A front is what a result covers on the sweep line, a bit for each stretch between two
// ranked ys. A sweep changes its words, and at each x has it give out the edges that those changes make.
type front struct {
	words   []frontWord
	touched []uint64 // a bit for each word that may have changed
	edges   []Span   // sorted, with ranks for Lo and Hi
	given   int      // how many edges the sweep passes
}

type frontWord struct{ now, before uint64 }

// newFront returns an empty front, for a sweep over some edges whose ends have some ranks.
func (w *Workspace) newFront(edges, ranks int) *front {
	f := &w.front
	zeroed(&f.words, ranks>>6+1)
	zeroed(&f.touched, ranks>>12+1)
	f.edges, f.given = f.edges[:0], edges
	return f
}

// pass gives out the edges at x.
func (f *front) pass(x int32) {
	for block, marks := range f.touched {
		if marks != 0 {
			f.touched[block] = 0
			f.passBlock(x, block<<6, marks)
		}
	}
}

func (f *front) passBlock(x int32, first int, marks uint64) {
	edges := f.edges
	for ; marks != 0; marks &= marks - 1 {
		i := first + bits.TrailingZeros64(marks)
		word := &f.words[i]
		now, changed := word.now, word.now^word.before
		word.before = now
		for changed != 0 {
			from := bits.TrailingZeros64(changed)
			opens := now >> (from & 63) & 1
			alike := changed & (now ^ (opens - 1))
			past := alike + changed&-changed // the carry runs through the edge
			changed &^= alike &^ past
			edge := Span{x, int32(i<<6 + from), int32(i<<6 + bits.TrailingZeros64(past)), 2*int32(opens) - 1}
			if from == 0 {
				edges = extend(edges, edge)
			} else {
				edges = append(edges, edge)
			}
		}
	}
	f.edges = edges
	checkCrossings(len(edges), f.given)
}

// clear ends at x all that the front covers.
func (f *front) clear(x int32) {
	for i := range f.words {
		f.words[i].now = 0
		f.touched[i>>6] |= 1 << (i & 63)
	}
	f.pass(x)
}

// extend appends a span, or lengthens the last one if it continues that.
func extend(spans []Span, s Span) []Span {
	if last := len(spans) - 1; last >= 0 && spans[last].Hi == s.Lo && spans[last].At == s.At && spans[last].Sign == s.Sign {
		spans[last].Hi = s.Hi
		return spans
	}
	return append(spans, s)
}
