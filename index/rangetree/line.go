package rangetree

import (
	"cmp"
	"slices"
	"sort"
)

// A Line finds keys by range in O(log n + k) time. It is a balanced search
// tree in its barest form: a sorted array. Any number of goroutines may search it.
type Line[K cmp.Ordered] struct {
	keys []K
	ids  []uint32
}

// BuildLine returns an index of keys, whose ids are their positions.
// Keys are ordered as by [cmp.Compare].
func BuildLine[K cmp.Ordered](keys []K) *Line[K] {
	l := &Line[K]{keys: make([]K, len(keys)), ids: make([]uint32, len(keys))}
	for i := range l.ids {
		l.ids[i] = uint32(i)
	}
	slices.SortFunc(l.ids, func(a, b uint32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
	for i, id := range l.ids {
		l.keys[i] = keys[id]
	}
	return l
}

// Len returns the number of keys held.
func (l *Line[K]) Len() int { return len(l.ids) }

// AppendRange appends to dst the id of each key from low to high, both
// included, in order of key and then of id.
func (l *Line[K]) AppendRange(dst []uint32, low, high K) []uint32 {
	found := l.find(low, high)
	return append(dst, l.ids[found.from:found.to]...)
}

// A run is the positions from one up to, but not including, another.
type run struct{ from, to uint32 }

func (l *Line[K]) find(low, high K) run {
	from, _ := slices.BinarySearch(l.keys, low)
	rest := l.keys[from:]
	n := sort.Search(len(rest), func(i int) bool { return cmp.Less(high, rest[i]) })
	return run{uint32(from), uint32(from + n)}
}
