package model

import (
	"cmp"
	"iter"

	"github.com/google/btree"
)

// A table is an ordered map that never changes. One that is made from it shares all
// but a path of its B-tree, so an edit costs a few nodes. The zero table is empty.
type table[K ordered[K], V any] struct{ tree *btree.BTreeG[row[K, V]] }

type ordered[K any] interface{ compare(K) int }

type row[K, V any] struct {
	key   K
	value V
}

// A number is an element's place in its list, or a cell's id.
type number uint32

func (n number) compare(m number) int { return cmp.Compare(n, m) }

func (t table[K, V]) get(key K) (value V, found bool) {
	if t.tree == nil {
		return value, false
	}
	r, found := t.tree.Get(row[K, V]{key: key})
	return r.value, found
}

func (t table[K, V]) with(key K, value V) table[K, V] {
	tree := t.clone()
	tree.ReplaceOrInsert(row[K, V]{key, value})
	return table[K, V]{tree}
}

func (t table[K, V]) without(key K) table[K, V] {
	tree := t.clone()
	tree.Delete(row[K, V]{key: key})
	return table[K, V]{tree}
}

// clone returns a tree that the caller may change, until it makes a table of it.
func (t table[K, V]) clone() *btree.BTreeG[row[K, V]] {
	const degree = 6 // small nodes are quick to copy
	if t.tree == nil {
		return btree.NewG(degree, func(a, b row[K, V]) bool { return a.key.compare(b.key) < 0 })
	}
	shared := *t.tree // Clone writes to its receiver, which other goroutines may be cloning too
	return shared.Clone()
}

// from yields the rows in order, beginning at a key.
func (t table[K, V]) from(first K) iter.Seq2[K, V] {
	return func(yield func(K, V) bool) {
		if t.tree != nil {
			t.tree.AscendGreaterOrEqual(row[K, V]{key: first}, func(r row[K, V]) bool { return yield(r.key, r.value) })
		}
	}
}
