package region

import (
	"math"
	"math/bits"

	"github.com/layq/layq/geom"
)

// A column is what a rectilinear boundary covers on the sweep line: a bit for each stretch
// between two ranked ys. The winding number of a boundary is 0 or 1, so each edge only flips
// its bits, and edges are sorted already. That is some times quicker than an overlay.
type column struct {
	spans  []Span  // that lie ahead, vertical
	ranks  []int32 // of their ends, in pairs
	passed int     // how many lie behind
	covers []uint64
	labels []int32 // at the first bit of each run: its polygon
}

// newColumns returns the sweeps of two regions' vertical spans, or for axis 1 their horizontal ones.
// They are cut to the rows from least to most. It also returns the ys by rank.
func (w *Workspace) newColumns(first, second *Region, axis int, least, most int32) (a, b *column, ys []int32) {
	ofFirst, ofSecond := w.rankingOf(first, axis), w.rankingOf(second, axis)
	ys, ofA, ofB := w.mergeRankings(ofFirst, ofSecond, least, most)
	a, b = &w.columns[0], &w.columns[1]
	a.begin(first.spans(axis), ofFirst, ofA, len(ys))
	b.begin(second.spans(axis), ofSecond, ofB, len(ys))
	return a, b, ys
}

// begin readies a sweep over spans. Their own ranks are mapped to the sweep's, which has some ys.
func (c *column) begin(spans []Span, own ranking, mapped []int32, ys int) {
	c.spans, c.passed = spans, 0
	ranks := sized(&c.ranks, len(own.ends))
	for i, rank := range own.ends {
		ranks[i] = mapped[rank]
	}
	zeroed(&c.covers, ys>>6+1)
	sized(&c.labels, ys)
}

// next returns where the next edge is.
func (c *column) next() int32 {
	if c.passed == len(c.spans) {
		return math.MaxInt32
	}
	return c.spans[c.passed].At
}

// flip changes the bits from lo to hi.
func flip(words []uint64, lo, hi int32) {
	words[lo>>6] ^= math.MaxUint64 << (lo & 63)
	words[hi>>6] ^= math.MaxUint64 << (hi & 63)
	for i := lo>>6 + 1; i <= hi>>6; i++ {
		words[i] = ^words[i]
	}
}

// maskOf returns the bits of word i that lie from lo to hi. Some must.
func maskOf(i, lo, hi int32) uint64 {
	return math.MaxUint64 << (max(lo-i<<6, 0) & 63) & (math.MaxUint64 >> (max(i<<6+64-hi, 0) & 63))
}

// firstRun returns where the lowest run of set bits begins and ends.
func firstRun(word uint64) (from, to int32) {
	return int32(bits.TrailingZeros64(word)), int32(bits.TrailingZeros64(word + word&-word))
}

// labelTo passes the edges up to x, and keeps the labels of the runs if any are given.
func (c *column) labelTo(x int32, labels []int32) {
	spans, ranks, covers, i := c.spans, c.ranks, c.covers, c.passed
	for ; i < len(spans) && spans[i].At <= x; i++ {
		if lo, hi := ranks[2*i], ranks[2*i+1]; lo < hi {
			flip(covers, lo, hi)
			if labels != nil { // a run begins where an edge opens, or above where one closes
				c.labels[lo^(lo^hi)&(spans[i].Sign>>31)] = labels[i]
			}
		}
	}
	c.passed = i
}

// eachRun visits the runs that have a bit from lo to hi, with their label and that part of them.
func (c *column) eachRun(lo, hi int32, visit func(label, lo, hi int32)) {
	for i := lo >> 6; lo < hi && i<<6 < hi; i++ {
		for word := c.covers[i] & maskOf(i, lo, hi); word != 0; word &= word + word&-word {
			from, to := firstRun(word)
			visit(c.labels[c.startOfRun(i<<6+from)], i<<6+from, i<<6+to)
		}
	}
}

func (c *column) startOfRun(bit int32) int32 {
	i := bit >> 6
	gaps := ^c.covers[i] & (1<<(bit&63) - 1)
	for gaps == 0 && i > 0 {
		i--
		gaps = ^c.covers[i]
	}
	return i<<6 + int32(bits.Len64(gaps))
}

// relation returns how the stretch from lo to hi lies to what c covers.
func (c *column) relation(lo, hi int32) (r Relation) {
	for i := lo >> 6; lo < hi && i<<6 < hi; i++ {
		mask := maskOf(i, lo, hi)
		if c.covers[i]&mask != 0 {
			r |= Overlaps
		}
		if mask&^c.covers[i] != 0 {
			r |= Uncovered
		}
	}
	return r
}

// sweepBoth passes through a frame, and visits the stretches at which a part that a and b share, or that a has alone,
// can begin, each with a's label. They are where a begins, where b changes and where the frame begins. The labels of b may be nil.
func sweepBoth(a, b *column, ofA, ofB []int32, frame geom.Rect, visit func(label, lo, hi int32)) {
	if !frame.Overlaps(frame) || len(a.labels) == 0 {
		return
	}
	a.labelTo(frame.MinX, ofA)
	b.labelTo(frame.MinX, ofB)
	a.eachRun(0, int32(len(a.labels)-1), visit)
	for x := min(a.next(), b.next()); x < frame.MaxX; x = min(a.next(), b.next()) {
		i, j := a.passed, b.passed
		a.labelTo(x, ofA)
		b.labelTo(x, ofB)
		for ; i < a.passed; i++ {
			if a.spans[i].Sign > 0 {
				visit(ofA[i], a.ranks[2*i], a.ranks[2*i+1])
			}
		}
		for ; j < b.passed; j++ {
			a.eachRun(b.ranks[2*j], b.ranks[2*j+1], visit)
		}
	}
}

// relateAreas sets Overlaps and Uncovered for the polygons of a rectilinear boundary against another, in a frame.
func (w *Workspace) relateAreas(first *Pieces, second *Region, frame geom.Rect, relations []Relation) {
	a, b, _ := w.newColumns(first.Region, second, 0, frame.MinY, frame.MaxY)
	sweepBoth(a, b, first.Label, nil, frame, func(label, lo, hi int32) { relations[label] |= b.relation(lo, hi) })
}

// overlaps visits the polygons of two rectilinear boundaries that share some area in a frame, maybe many times.
func (w *Workspace) overlaps(first, second *Pieces, frame geom.Rect, visit func(ofA, ofB int32)) {
	a, b, _ := w.newColumns(first.Region, second.Region, 0, frame.MinY, frame.MaxY)
	sweepBoth(a, b, first.Label, second.Label, frame, func(ofA, lo, hi int32) {
		b.eachRun(lo, hi, func(ofB, _, _ int32) { visit(ofA, ofB) })
	})
}

// cutParallel returns the stretches of a region's vertical edges, or for axis 1 its horizontal
// ones, that lie in any of the places with respect to a rectilinear boundary. The edges must be apart.
func (w *Workspace) cutParallel(r, boundary *Region, axis int, places Place) []Span {
	edges := r.spans(axis)
	a, b, ys := w.newColumns(r, boundary, axis, -MaxCoordinate, MaxCoordinate)
	outline, spans := zeroed(&w.words, len(b.covers)), w.spans[0][:0]
	outside, on, inside := -uint64(places&1), -uint64(places>>1&1), -uint64(places>>2&1)
	for k := 0; k < len(edges); {
		x := edges[k].At
		b.labelTo(x-1, nil)
		first := b.passed
		b.labelTo(x, nil)
		flipOutline := func() {
			for j := first; j < b.passed; j++ {
				flip(outline, b.ranks[2*j], b.ranks[2*j+1])
			}
		}
		for flipOutline(); k < len(edges) && edges[k].At == x; k++ {
			lo, hi := a.ranks[2*k], a.ranks[2*k+1]
			for i := lo >> 6; i<<6 < hi; i++ {
				word := (outline[i]&on | (b.covers[i]&inside|outside&^b.covers[i])&^outline[i]) & maskOf(i, lo, hi)
				for ; word != 0; word &= word + word&-word {
					from, to := firstRun(word)
					spans = extend(spans, Span{x, ys[i<<6+from], ys[i<<6+to], edges[k].Sign})
				}
			}
		}
		flipOutline()
	}
	w.spans[0] = spans
	return w.kept(spans)
}
