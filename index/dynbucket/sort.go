package dynbucket

import (
	"math"
	"math/bits"
	"slices"
)

// A key is an entry's MinY above its position in a slice.
type key int64

func (k key) minY() int32      { return int32(k >> 32) }
func (k key) position() uint32 { return uint32(k) }

// A sorter holds the buffers of a radix sort.
type sorter struct{ keys, spare []key }

// byMinY returns the keys of entries in order, valid until the next call.
func (s *sorter) byMinY(entries []entry) []key {
	n := len(entries)
	s.keys, s.spare = resize(s.keys, n), resize(s.spare, n)
	keys, spare := s.keys, s.spare
	low, high := int32(math.MaxInt32), int32(math.MinInt32)
	for i := range keys {
		y := entries[i].MinY
		keys[i], low, high = key(y)<<32|key(i), min(low, y), max(high, y)
	}
	width := bits.Len32(uint32(high - low))
	widest := min(max(bits.Len(uint(n))+1, 4), widestDigit)
	for passes, shift := (width+widest-1)/widest, 0; passes > 0; passes-- {
		digit := (width - shift + passes - 1) / passes
		sortByDigit(spare, keys, key(low)<<32, uint(32+shift), digit)
		keys, spare, shift = spare, keys, shift+digit
	}
	return keys
}

const widestDigit = 11

// sortByDigit copies keys to dst in the stable order of width bits from shift, counting from origin.
func sortByDigit(dst, keys []key, origin key, shift uint, width int) {
	var next [1 << widestDigit]uint32
	mask := uint64(1<<width-1) % uint64(len(next))
	for _, k := range keys {
		next[uint64(k-origin)>>(shift&63)&mask]++
	}
	var sum uint32
	for digit, count := range next[:mask+1] {
		next[digit], sum = sum, sum+count
	}
	for _, k := range keys {
		at := &next[uint64(k-origin)>>(shift&63)&mask]
		dst[*at] = k
		*at++
	}
}

// appendInOrder appends the entries that keys name.
func appendInOrder(dst, entries []entry, keys []key) []entry {
	n := len(dst)
	dst = slices.Grow(dst, len(keys))[:n+len(keys)]
	for i, k := range keys {
		dst[n+i] = entries[k.position()]
	}
	return dst
}
