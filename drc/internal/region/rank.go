package region

import (
	"encoding/binary"
	"math/bits"
)

// A ranker replaces coordinates by their ranks among the distinct ones. A tile
// has few of those, so that ranks can index arrays, and sort by counting.
type ranker struct {
	keys   []int32 // the caller's coordinates, and then their ranks
	values []int32 // by rank
	order  []int32

	// By offset from the least key. Marks are bytes, which need not be read to be set, and are all zero between uses.
	marks, blockMarks []byte
	ranks             []int32
}

// rank replaces each of r.keys, which lie between least and most, by its rank.
func (r *ranker) rank(least, most int32) {
	const block, mostBlocks = 64, 1 << 16
	keys, blocks := r.keys, ((int(most)-int(least))/block+8)&^7
	if blocks > min(64*len(keys), mostBlocks) {
		r.rankSparse()
		return
	}
	if len(r.blockMarks) < blocks {
		r.blockMarks, r.marks, r.ranks = make([]byte, 2*blocks), make([]byte, 2*blocks*block), make([]int32, 2*blocks*block)
	}
	marks, blockMarks, ranks, values := r.marks, r.blockMarks, r.ranks, r.values[:0]
	for _, key := range keys {
		offset := uint32(key - least)
		marks[offset], blockMarks[offset/block] = 1, 1
	}
	for first := 0; first < blocks; first += 8 {
		for marked := takeMarks(blockMarks[first:]); marked != 0; marked &= marked - 1 {
			start, all := (first+bits.TrailingZeros64(marked))*block, uint64(0)
			for i := 0; i < block; i += 8 {
				all |= takeMarks(marks[start+i:]) << i
			}
			for ; all != 0; all &= all - 1 {
				offset := start + bits.TrailingZeros64(all)
				ranks[offset] = int32(len(values))
				values = append(values, least+int32(offset))
			}
		}
	}
	r.values = values
	for i, key := range keys {
		keys[i] = ranks[uint32(key-least)]
	}
}

// takeMarks clears eight bytes, each 0 or 1, and returns them as bits.
func takeMarks(marks []byte) uint64 {
	eight := binary.LittleEndian.Uint64(marks)
	binary.LittleEndian.PutUint64(marks, 0)
	return eight * 0x0102040810204080 >> 56
}

func (r *ranker) rankSparse() {
	order := sized(&r.order, len(r.keys))
	for i := range order {
		order[i] = int32(i)
	}
	sortByKey(order, func(i *int32) uint64 { return key(0, r.keys[*i]) })
	r.values = r.values[:0]
	for _, i := range order {
		if last := len(r.values) - 1; last < 0 || r.values[last] != r.keys[i] {
			r.values = append(r.values, r.keys[i])
		}
		r.keys[i] = int32(len(r.values) - 1)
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
