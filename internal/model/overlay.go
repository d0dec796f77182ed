package model

import (
	"runtime"
	"slices"
	"sync"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// An overlay holds the edits to a flat list, which itself stays as it was read. Elements keep their
// numbers, and new ones get the next. An overlay never changes: an edit makes another.
//
//	list      0  1  2  3
//	overlay      x     3' 4     1 was deleted, 3 was moved, and 4 was added
type overlay[T any] struct {
	length  uint32                   // numbers are below this
	changed table[number, *entry[T]] // nil for one that was deleted
	index   *sharedIndex
}

// An entry is an element that was added or moved. Its value is a list of just that one.
type entry[T any] struct {
	bounds geom.Rect
	value  *T
}

// A sharedIndex finds the entries of all states of one overlay. An entry leaves it when no state holds that any more.
type sharedIndex struct {
	mu      sync.RWMutex
	buckets dynbucket.Index
}

// with returns o with an element under a number.
func (o overlay[T]) with(n uint32, bounds geom.Rect, value *T) overlay[T] {
	if o.index == nil {
		o.index = new(sharedIndex)
	}
	e, index := &entry[T]{bounds, value}, o.index
	index.mu.Lock()
	index.buckets.Insert(bounds, n)
	index.mu.Unlock()
	runtime.AddCleanup(e, func(bounds geom.Rect) {
		index.mu.Lock()
		defer index.mu.Unlock()
		index.buckets.Delete(bounds, n)
	}, bounds)
	o.length, o.changed = max(o.length, n+1), o.changed.with(number(n), e)
	return o
}

func (o overlay[T]) without(n uint32) overlay[T] {
	o.changed = o.changed.with(number(n), nil)
	return o
}

// find returns the list that holds element n, and its place there. The list is nil if n was deleted.
func (o *overlay[T]) find(flat *T, n uint32) (list *T, i uint32) {
	switch e, changed := o.changed.get(number(n)); {
	case !changed:
		return flat, n
	case e == nil:
		return nil, 0
	default:
		return e.value, 0
	}
}

// amend takes what a search of the flat list has appended to hits from start, and makes that the search of the edited one.
func (o *overlay[T]) amend(hits []uint32, start int, window geom.Rect) []uint32 {
	if o.changed.tree == nil {
		return hits
	}
	kept := slices.DeleteFunc(hits[start:], func(n uint32) bool {
		_, changed := o.changed.get(number(n))
		return changed
	})
	start += len(kept)
	if o.index == nil {
		return hits[:start]
	}
	o.index.mu.RLock()
	hits = o.index.buckets.AppendSearch(hits[:start], window)
	o.index.mu.RUnlock()
	slices.Sort(hits[start:])
	added := slices.DeleteFunc(slices.Compact(hits[start:]), func(n uint32) bool { // those of other states
		e, _ := o.changed.get(number(n))
		return e == nil || !e.bounds.Touches(window)
	})
	return hits[:start+len(added)]
}
