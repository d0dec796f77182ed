package region

import (
	"math"
	"math/bits"
	"sync"
	"unsafe"
)

// key orders pairs of coordinates by the first, then the second.
func key(major, minor int32) uint64 {
	return uint64(uint32(major)^1<<31)<<32 | uint64(uint32(minor)^1<<31)
}

type keyed struct {
	key      uint64
	position int
}

var keyBuffers = sync.Pool{New: func() any { return new([]uint64) }}

// sortByKey sorts stably, by radix, on only as many bits as the keys' two halves span. The items must hold no pointers.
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
	buffer := keyBuffers.Get().(*[]uint64)
	defer keyBuffers.Put(buffer)
	room := sized(buffer, 2*n+(n*int(unsafe.Sizeof(items[0]))+7)/8)
	keys, spare, copied := room[:n], room[n:2*n], unsafe.Slice((*T)(unsafe.Pointer(&room[2*n])), n)
	least, most := [2]uint32{math.MaxUint32, math.MaxUint32}, [2]uint32{}
	sorted, before := true, uint64(0)
	for i := range items {
		k := keyOf(&items[i])
		keys[i], sorted, before = k, sorted && before <= k, k
		least[0], most[0] = min(least[0], uint32(k)), max(most[0], uint32(k))
		least[1], most[1] = min(least[1], uint32(k>>32)), max(most[1], uint32(k>>32))
	}
	if sorted {
		return
	}
	// Each key shares a word with its item's position. If both halves do not fit, the minor goes first.
	minorBits, majorBits, positionBits := bits.Len32(most[0]-least[0]), bits.Len32(most[1]-least[1]), bits.Len(uint(n))
	if minorBits+majorBits+positionBits > 64 {
		sortByKey(items, func(item *T) uint64 { return keyOf(item) & math.MaxUint32 })
		sortByKey(items, func(item *T) uint64 { return keyOf(item) >> 32 })
		return
	}
	for i, k := range keys {
		keys[i] = ((k>>32-uint64(least[1]))<<minorBits|uint64(uint32(k)-least[0]))<<positionBits | uint64(i)
	}
	copy(copied, items)
	for i, k := range radixSorted(keys, spare, positionBits, positionBits+minorBits+majorBits) {
		items[i] = copied[k&(1<<positionBits-1)]
	}
}

// radixSorted sorts words stably by a range of their bits. The result is one of the two slices.
func radixSorted(from, to []uint64, shift, end int) []uint64 {
	const mostDigitBits = 11
	widest := min(bits.Len(uint(len(from))), mostDigitBits)
	var counts [1 << mostDigitBits]int32
	for passes := (end - shift + widest - 1) / widest; passes > 0; passes-- {
		digitBits := (end - shift + passes - 1) / passes
		next, mask := counts[:1<<digitBits], uint64(1)<<digitBits-1
		clear(next)
		for _, k := range from {
			counts[k>>(shift&63)&mask&(1<<mostDigitBits-1)]++
		}
		sum := int32(0)
		for digit, count := range next {
			next[digit] = sum
			sum += count
		}
		for _, k := range from {
			place := &counts[k>>(shift&63)&mask&(1<<mostDigitBits-1)]
			to[*place] = k
			*place++
		}
		from, to, shift = to, from, shift+digitBits
	}
	return from
}
