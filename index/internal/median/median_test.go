package median

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestSelectAgreesWithSorting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		keys := rapid.SliceOfN(rapid.IntRange(-9, 9), 1, 200).Draw(t, "keys")
		k := rapid.IntRange(0, len(keys)-1).Draw(t, "k")
		items := make([]Item[int, int], len(keys))
		for i, key := range keys {
			items[i] = Item[int, int]{key, i}
		}
		Select(items, k)
		want := slices.Sorted(slices.Values(keys))[k]
		seen := map[int]bool{}
		for i, item := range items {
			if i <= k && item.Key > want || i >= k && item.Key < want {
				t.Fatalf("key %d at %d is on the wrong side of %d at %d", item.Key, i, want, k)
			}
			if keys[item.Value] != item.Key || seen[item.Value] {
				t.Fatalf("item %v was damaged or doubled", item)
			}
			seen[item.Value] = true
		}
	})
}
