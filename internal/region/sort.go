package region

import (
	"cmp"
	"slices"
)

// key orders pairs of coordinates by the first, then the second.
func key(major, minor int32) uint64 {
	return uint64(uint32(major)^1<<31)<<32 | uint64(uint32(minor)^1<<31)
}

// sortByKey sorts stably, by radix, on only those bytes in which the keys differ.
func sortByKey[T any](items []T, keyOf func(T) uint64) {
	if len(items) < 48 {
		slices.SortStableFunc(items, func(a, b T) int { return cmp.Compare(keyOf(a), keyOf(b)) })
		return
	}
	type entry struct {
		key  uint64
		item T
	}
	both := make([]entry, 2*len(items))
	from, to := both[:len(items)], both[len(items):]
	var differ uint64
	for i, item := range items {
		from[i] = entry{keyOf(item), item}
		differ |= from[i].key ^ from[0].key
	}
	for shift := 0; shift < 64; shift += 8 {
		if uint8(differ>>shift) == 0 {
			continue
		}
		var next [256]int32
		for i := range from {
			next[uint8(from[i].key>>shift)]++
		}
		sum := int32(0)
		for digit, count := range next {
			next[digit] = sum
			sum += count
		}
		for i := range from {
			digit := uint8(from[i].key >> shift)
			to[next[digit]] = from[i]
			next[digit]++
		}
		from, to = to, from
	}
	for i := range items {
		items[i] = from[i].item
	}
}
