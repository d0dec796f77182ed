package region

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"
)

// key orders pairs of coordinates by the first, then the second.
func key(major, minor int32) uint64 {
	return uint64(uint32(major)^1<<31)<<32 | uint64(uint32(minor)^1<<31)
}

type keyed struct {
	key      uint64
	position int
}

var keyBuffers = sync.Pool{New: func() any { return new([]keyed) }}

// sortByKey sorts stably, by radix, on only as many bits as the keys' two halves span.
func sortByKey[T any](items []T, keyOf func(T) uint64) {
	n := len(items)
	if n < 64 {
		slices.SortStableFunc(items, func(a, b T) int { return cmp.Compare(keyOf(a), keyOf(b)) })
		return
	}
	buffer := keyBuffers.Get().(*[]keyed)
	defer keyBuffers.Put(buffer)
	from, to := sized(buffer, 2*n)[:n], (*buffer)[n:]
	least, most := [2]uint32{math.MaxUint32, math.MaxUint32}, [2]uint32{}
	for i, item := range items {
		k := keyOf(item)
		from[i].key, from[i].position = k, i
		least[0], most[0] = min(least[0], uint32(k)), max(most[0], uint32(k))
		least[1], most[1] = min(least[1], uint32(k>>32)), max(most[1], uint32(k>>32))
	}
	minorBits := bits.Len32(most[0] - least[0])
	for i, e := range from {
		from[i].key = (e.key>>32-uint64(least[1]))<<minorBits | uint64(uint32(e.key)-least[0])
	}

	const digitBits, digits = 10, 1 << 10
	for shift := 0; shift < minorBits+bits.Len32(most[1]-least[1]); shift += digitBits {
		var next [digits]int32
		for _, e := range from {
			next[e.key>>(shift&63)%digits]++
		}
		sum := int32(0)
		for digit, count := range &next {
			next[digit] = sum
			sum += count
		}
		for _, e := range from {
			digit := e.key >> (shift & 63) % digits
			to[next[digit]] = e
			next[digit]++
		}
		from, to = to, from
	}
	unsorted := slices.Clone(items)
	for i, e := range from {
		items[i] = unsorted[e.position]
	}
}
