package region

import (
	"math/bits"
	"slices"
)

// A ranker replaces coordinates by their ranks among the distinct ones. A tile
// has few of those, so that ranks can index arrays, and sort by counting.
type ranker struct {
	keys   []int32 // the caller's coordinates, and then their ranks
	values []int32 // by rank
	words  []rankWord
}

type rankWord struct {
	present uint64
	before  int32
}

// rank replaces each of r.keys, which lie between least and most, by its rank.
func (r *ranker) rank(least, most int32) {
	keys, words := r.keys, (int(most)-int(least))>>6+1
	if words > 16*len(keys) {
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
	r.values = append(r.values[:0], r.keys...)
	slices.Sort(r.values)
	r.values = slices.Compact(r.values)
	for i, key := range r.keys {
		rank, _ := slices.BinarySearch(r.values, key)
		r.keys[i] = int32(rank)
	}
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

// rankSpans returns the spans sorted, with ranks in w.xs and w.ys for their coordinates.
func (w *Workspace) rankSpans(spans []Span) []Span {
	n := len(spans)
	ats, ends := sized(&w.xs.keys, n), sized(&w.ys.keys, 2*n)
	los, his := ends[:n], ends[n:][:n]
	all, lastAt := spans[0], spans[0].At
	for i, s := range spans {
		ats[i], los[i], his[i] = s.At, s.Lo, s.Hi
		all.At, lastAt, all.Lo, all.Hi = min(all.At, s.At), max(lastAt, s.At), min(all.Lo, s.Lo), max(all.Hi, s.Hi)
	}
	w.xs.rank(all.At, lastAt)
	w.ys.rank(all.Lo, all.Hi)

	byLo, next := sized(&w.spans[0], n), w.starts(los, len(w.ys.values))
	for i, lo := range los {
		byLo[next[lo]] = Span{ats[i], lo, his[i], spans[i].Sign}
		next[lo]++
	}
	sorted, next := sized(&w.spans[1], n), w.starts(ats, len(w.xs.values))
	for _, s := range byLo {
		sorted[next[s.At]] = s
		next[s.At]++
	}
	return sorted
}
