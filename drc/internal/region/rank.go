package region

import (
	"math"
	"math/bits"
	"slices"
)

// A ranker replaces coordinates by their ranks among the distinct ones. A tile
// has few of those, so that ranks can index arrays, and sort by counting.
type ranker struct {
	keys   []int32 // the caller's coordinates, and then their ranks
	values []int32 // by rank
	words  []rankWord
	sorted []keyed
}

type rankWord struct {
	present uint64
	before  int32
}

// rank replaces each of r.keys, which lie between least and most, by its rank.
func (r *ranker) rank(least, most int32) {
	keys, words := r.keys, (int(most)-int(least))>>6+1
	if words > 32*len(keys) {
		r.rankSparse()
		return
	}
	table := zeroed(&r.words, words)
	for _, key := range keys {
		offset := uint32(key - least)
		table[offset>>6].present |= 1 << (offset & 63)
	}
	values := r.values[:0]
	for i := range table {
		if table[i].present == 0 {
			continue
		}
		table[i].before = int32(len(values))
		for left := table[i].present; left != 0; left &= left - 1 {
			values = append(values, least+int32(i<<6+bits.TrailingZeros64(left)))
		}
	}
	r.values = values
	for i, key := range keys {
		offset := uint32(key - least)
		word := &table[offset>>6]
		keys[i] = word.before + int32(bits.OnesCount64(word.present&(1<<(offset&63)-1)))
	}
}

func (r *ranker) rankSparse() {
	sorted := sized(&r.sorted, len(r.keys))
	for i, k := range r.keys {
		sorted[i] = keyed{key(0, k), i}
	}
	sortByKey(sorted, func(k *keyed) uint64 { return k.key })
	values := r.values[:0]
	for i, k := range sorted {
		if i == 0 || k.key != sorted[i-1].key {
			values = append(values, r.keys[k.position])
		}
		r.keys[k.position] = int32(len(values) - 1)
	}
	r.values = values
}

// starts returns where the run of each rank begins once ranks is sorted.
func (w *Workspace) starts(ranks []int32, distinct int) []int32 {
	counts := zeroed(&w.counts, distinct)
	for _, rank := range ranks {
		counts[rank]++
	}
	sum := int32(0)
	for rank, count := range counts {
		counts[rank] = sum
		sum += count
	}
	return counts
}

// rankCoordinates ranks some spans' At in w.xs, and their ends in w.ys. It returns those ranks, by span.
func (w *Workspace) rankCoordinates(spans []Span) (ats, los, his []int32) {
	n := len(spans)
	ats, ends := sized(&w.xs.keys, n), sized(&w.ys.keys, 2*n)
	los, his = ends[:n], ends[n:][:n]
	firstAt, lastAt, least, most := spans[0].At, spans[0].At, spans[0].Lo, spans[0].Hi
	for i := range spans {
		s := &spans[i]
		ats[i], los[i], his[i] = s.At, s.Lo, s.Hi
		firstAt, lastAt, least, most = min(firstAt, s.At), max(lastAt, s.At), min(least, s.Lo), max(most, s.Hi)
	}
	w.xs.rank(firstAt, lastAt)
	w.ys.rank(least, most)
	return ats, los, his
}

// rankSpans returns the spans sorted, with ranks in w.xs and w.ys for their coordinates.
func (w *Workspace) rankSpans(spans []Span) []Span {
	ats, los, his := w.rankCoordinates(spans)
	byLo, next := sized(&w.spans[0], len(spans)), w.starts(los, len(w.ys.values))
	for i, lo := range los {
		byLo[next[lo]] = Span{ats[i], lo, his[i], spans[i].Sign}
		next[lo]++
	}
	sorted, next := sized(&w.spans[1], len(spans)), w.starts(ats, len(w.xs.values))
	for _, s := range byLo {
		sorted[next[s.At]] = s
		next[s.At]++
	}
	return sorted
}

// A ranking is the ends of a list of spans, as ranks. A region keeps those of its spans, so
// that each sweep over it need only merge two short lists of values.
type ranking struct {
	values []int32 // by rank; some may be no span's
	ends   []int32 // Lo and Hi of each span
}

// rankingOf returns the ranking of r's vertical spans, or for axis 1 of its horizontal ones.
func (w *Workspace) rankingOf(r *Region, axis int) ranking {
	spans := r.spans(axis)
	if len(spans) > 0 && r.rankings[axis].ends == nil {
		w.rankEnds(spans)
		r.rankings[axis] = ranking{w.keptNumbers(w.ys.values), w.keptNumbers(w.ys.keys)}
	}
	return r.rankings[axis]
}

// rankEnds ranks, in w.ys, Lo and Hi of each span.
func (w *Workspace) rankEnds(spans []Span) {
	ends, least, most := sized(&w.ys.keys, 2*len(spans)), spans[0].Lo, spans[0].Hi
	for i := range spans {
		s := &spans[i]
		ends[2*i], ends[2*i+1] = s.Lo, s.Hi
		least, most = min(least, s.Lo), max(most, s.Hi)
	}
	w.ys.rank(least, most)
}

// mergeRankings returns the values of two rankings together, cut to the range from least to most,
// and what each ranking's ranks are among those.
func (w *Workspace) mergeRankings(a, b ranking, least, most int32) (values, ofA, ofB []int32) {
	values, ranks := sized(&w.ys.values, len(a.values)+len(b.values)), sized(&w.ys.keys, len(a.values)+len(b.values)+2)
	ofA, ofB = ranks[:len(a.values)+1], ranks[len(a.values)+1:]
	// Each list ends in a value past all others, so that the loop has no other branch.
	ahead := slices.Grow(w.xs.keys[:0], len(ranks))
	ahead = append(append(append(append(ahead, a.values...), math.MaxInt32), b.values...), math.MaxInt32)
	w.xs.keys = ahead
	rank, last := int32(-1), int32(math.MinInt32)
	for i, j := 0, len(ofA); ; {
		x, y := ahead[i], ahead[j]
		first := min(x, y)
		if first == math.MaxInt32 {
			return values[:rank+1], ofA, ofB
		}
		value := min(max(first, least), most)
		rank += int32(bit(value != last))
		values[rank], ranks[i], ranks[j], last = value, rank, rank, value
		i, j = i+int(bit(x == first)), j+int(bit(y == first))
	}
}

// bit returns 1 or 0, without a branch.
func bit(holds bool) (one uint64) {
	if holds {
		one = 1
	}
	return one
}
