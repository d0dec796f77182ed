// Package median divides items by rank in linear time, which is how the
// balanced trees are built.
package median

import (
	"cmp"
	"math/bits"
	"slices"
)

// An Item is a value and the key that ranks it. No key may be NaN.
type Item[K cmp.Ordered, V any] struct {
	Key   K
	Value V
}

// Select reorders items so that items[k] has no greater key before it and no
// lesser key after it.
func Select[K cmp.Ordered, V any](items []Item[K, V], k int) {
	// An order that defeats the pivots is sorted instead, so none takes quadratic time.
	for rounds := 4 * bits.Len(uint(len(items))); rounds > 0; rounds-- {
		if len(items) < 2 {
			return
		}
		if cut := partition(items); k < cut {
			items = items[:cut]
		} else {
			items, k = items[cut:], k-cut
		}
	}
	slices.SortFunc(items, func(a, b Item[K, V]) int { return cmp.Compare(a.Key, b.Key) })
}

// partition returns a cut, with items on both sides, such that no key before
// it exceeds one after it. Keys equal to the pivot go to both sides, which
// keeps the cut even among duplicates.
func partition[K cmp.Ordered, V any](items []Item[K, V]) int {
	i, j := 0, len(items)-1
	a, b, c := items[i].Key, items[j/2].Key, items[j].Key
	pivot := max(min(a, b), min(max(a, b), c))
	for {
		for items[i].Key < pivot {
			i++
		}
		for items[j].Key > pivot {
			j--
		}
		if i >= j {
			return j + 1
		}
		items[i], items[j] = items[j], items[i]
		i, j = i+1, j-1
	}
}
