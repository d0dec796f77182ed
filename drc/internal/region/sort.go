package region

import (
	"math"
	"math/bits"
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
func sortByKey[T any](items []T, keyOf func(*T) uint64) {
	const few = 48
	n := len(items)
	if n <= few {
		var keys [few]uint64
		for i, item := range items {
			k := keyOf(&items[i])
			for ; i > 0 && keys[i-1] > k; i-- {
				keys[i], items[i] = keys[i-1], items[i-1]
			}
			keys[i], items[i] = k, item
		}
		return
	}
	buffer := keyBuffers.Get().(*[]keyed)
	defer keyBuffers.Put(buffer)
	from, to := sized(buffer, 2*n)[:n], (*buffer)[n:]
	least, most := [2]uint32{math.MaxUint32, math.MaxUint32}, [2]uint32{}
	for i := range items {
		k := keyOf(&items[i])
		from[i].key, from[i].position = k, i
		least[0], most[0] = min(least[0], uint32(k)), max(most[0], uint32(k))
		least[1], most[1] = min(least[1], uint32(k>>32)), max(most[1], uint32(k>>32))
	}
	minorBits := bits.Len32(most[0] - least[0])
	for i, e := range from {
		from[i].key = (e.key>>32-uint64(least[1]))<<minorBits | uint64(uint32(e.key)-least[0])
	}

	const mostDigitBits = 11
	keyBits, widest := minorBits+bits.Len32(most[1]-least[1]), min(bits.Len(uint(n)), mostDigitBits)
	var counts [1 << mostDigitBits]int32
	for shift, passes := 0, (keyBits+widest-1)/widest; passes > 0; passes-- {
		digitBits := (keyBits - shift + passes - 1) / passes
		next, mask := counts[:1<<digitBits], uint64(1)<<digitBits-1
		clear(next)
		for _, e := range from {
			next[e.key>>(shift&63)&mask]++
		}
		sum := int32(0)
		for digit, count := range next {
			next[digit] = sum
			sum += count
		}
		for _, e := range from {
			digit := e.key >> (shift & 63) & mask
			to[next[digit]] = e
			next[digit]++
		}
		from, to, shift = to, from, shift+digitBits
	}
	// Move each cycle of the permutation in place.
	for first := range from {
		item, i := items[first], first
		for from[i].position != first {
			source := from[i].position
			items[i], from[i].position, i = items[source], i, source
		}
		items[i], from[i].position = item, i
	}
}
