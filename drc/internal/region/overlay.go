package region

import (
	"math"
	"math/bits"
)

// A step is a vertical stretch across which the winding number changes.
type step struct{ at, lo, hi, before, after int32 }

// overlay sweeps weighted spans from left to right, and returns their steps,
// sorted. The result is valid until the workspace is used again.
func (w *Workspace) overlay(spans []Span) []step {
	steps, _ := w.overlayUpTo(spans, math.MaxInt)
	return steps
}

// overlayUpTo is like overlay, but gives up once it has made more than most steps.
func (w *Workspace) overlayUpTo(spans []Span, most int) (_ []step, done bool) {
	if len(spans) == 0 {
		return nil, true
	}
	spans = w.rankSpans(spans)
	xs, ys, p := w.xs.values, w.ys.values, &w.profile
	p.reset(len(ys))
	steps := w.steps[:0]
	for i := 0; i < len(spans) && len(steps) <= most; {
		// Spans on one line that meet act together, so that abutting shapes leave no step.
		at, lo, hi := spans[i].At, spans[i].Lo, spans[i].Hi
		checkCrossings(len(steps), len(spans))
		for ; i < len(spans) && spans[i].At == at && spans[i].Lo <= hi; i++ {
			s := &spans[i]
			p.change(s.Lo, s.Sign)
			p.change(s.Hi, -s.Sign)
			hi = max(hi, s.Hi)
		}
		below, change := p.levels[p.before(lo)].winding, int32(0)
		for y := lo; ; {
			level := &p.levels[y]
			change += level.change
			before := level.winding
			*level = profileLevel{winding: before + change}
			p.unmarkIf(y, before+change == below)
			if y == hi {
				break
			}
			above := p.after(y)
			if change != 0 {
				steps = append(steps, step{xs[at], ys[y], ys[above], before, before + change})
			}
			y, below = above, before+change
		}
	}
	w.steps = steps
	return steps, len(steps) <= most
}

// A profile is the winding number along the sweep line, as a function of the
// rank of y. It is stored only at marked ranks, where it may change.
type profile struct {
	levels []profileLevel // by rank; the last is the zero below all ranks
	marks  []uint64
	blocks []uint64 // one bit for each word of marks that may be non-zero
}

type profileLevel struct {
	winding int32 // from here up to the next mark
	change  int32 // what the spans in hand add from here up
}

func (p *profile) reset(ranks int) {
	zeroed(&p.levels, ranks+1)
	zeroed(&p.marks, ranks>>6+1)
	zeroed(&p.blocks, ranks>>12+1)
}

// change notes that the winding number will change by weight from y up.
func (p *profile) change(y, weight int32) {
	level := &p.levels[y]
	level.change += weight
	word := &p.marks[y>>6]
	if upTo := *word << (63 - y&63); upTo != 0 {
		level.winding = p.levels[y-int32(bits.LeadingZeros64(upTo))].winding
	} else {
		level.winding = p.levels[p.beforeWord(y>>6)].winding
		p.blocks[y>>12] |= 1 << (y >> 6 & 63)
	}
	*word |= 1 << (y & 63)
}

func (p *profile) unmarkIf(y int32, unmark bool) {
	var bit uint64
	if unmark {
		bit = 1
	}
	p.marks[y>>6] &^= bit << (y & 63)
}

// before returns the last mark below y, or the level below all ranks.
func (p *profile) before(y int32) int32 {
	if below := p.marks[y>>6] & (1<<(y&63) - 1); below != 0 {
		return y&^63 + int32(bits.Len64(below)) - 1
	}
	return p.beforeWord(y >> 6)
}

func (p *profile) beforeWord(word int32) int32 {
	mask := uint64(1)<<(word&63) - 1
	for block := word >> 6; block >= 0; block, mask = block-1, ^uint64(0) {
		for p.blocks[block]&mask != 0 {
			bit := int32(bits.Len64(p.blocks[block]&mask)) - 1
			if marks := p.marks[block<<6+bit]; marks != 0 {
				return (block<<6+bit)<<6 + int32(bits.Len64(marks)) - 1
			}
			p.blocks[block] &^= 1 << bit
		}
	}
	return int32(len(p.levels) - 1)
}

// after returns the first mark above y, of which there must be one.
func (p *profile) after(y int32) int32 {
	y++
	if above := p.marks[y>>6] >> (y & 63); above != 0 {
		return y + int32(bits.TrailingZeros64(above))
	}
	word := y>>6 + 1
	for p.marks[word] == 0 {
		word++
	}
	return word<<6 + int32(bits.TrailingZeros64(p.marks[word]))
}
