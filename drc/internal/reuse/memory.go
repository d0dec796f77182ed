package reuse

import (
	"hash/maphash"
	"sync"
	"sync/atomic"
)

// A memory holds results that can be computed again, within a budget of bytes. It is safe for many goroutines.
//
// Most results are never asked for again, and a few are asked for often. So a new one waits in a short
// queue, and only one that has been used goes on to the long queue. That passes over an entry once for each of its last few uses.
type memory[K comparable] struct {
	budget int
	shards [64]shard[K] // so that threads seldom wait for each other to look something up

	mu          sync.Mutex
	fresh, used queue[K]
	bytes       atomic.Int64 // of both
}

type shard[K comparable] struct {
	mu      sync.Mutex
	entries map[K]*entry[K]
	_       [48]byte // the rest of a cache line
}

type entry[K comparable] struct {
	key   K
	value any
	bytes int
	uses  atomic.Int32
}

type queue[K comparable] struct {
	entries []*entry[K] // oldest first
	bytes   int
}

func (q *queue[K]) push(e *entry[K]) { q.entries, q.bytes = append(q.entries, e), q.bytes+e.bytes }

func (q *queue[K]) pop() (e *entry[K]) {
	e, q.entries[0] = q.entries[0], nil
	q.entries, q.bytes = q.entries[1:], q.bytes-e.bytes
	return e
}

const mostUses = 3

var shardSeed = maphash.MakeSeed()

// lock returns the shard of a key, locked.
func (m *memory[K]) lock(key K) *shard[K] {
	s := &m.shards[maphash.Comparable(shardSeed, key)%uint64(len(m.shards))]
	s.mu.Lock()
	return s
}

// get returns the value of a key, or nil.
func (m *memory[K]) get(key K) any {
	s := m.lock(key)
	defer s.mu.Unlock()
	e := s.entries[key]
	if e == nil {
		return nil
	}
	e.uses.Store(min(e.uses.Load()+1, mostUses))
	return e.value
}

// put sets the value of a key.
func (m *memory[K]) put(key K, value any, bytes int) {
	const overhead = 320 // of an entry, and of the structs that a value hangs from
	e := &entry[K]{key: key, value: value, bytes: bytes + overhead}
	s := m.lock(key)
	if old := s.entries[key]; old != nil { // it counts until it leaves its queue
		e.uses.Store(old.uses.Swap(0))
		old.value = nil
	} else if s.entries == nil {
		s.entries = map[K]*entry[K]{}
	}
	s.entries[key] = e
	s.mu.Unlock()

	m.mu.Lock()
	defer m.mu.Unlock()
	for m.fresh.bytes+m.used.bytes+e.bytes > m.budget && len(m.fresh.entries)+len(m.used.entries) > 0 {
		m.age()
	}
	m.fresh.push(e)
	m.bytes.Store(int64(m.fresh.bytes + m.used.bytes))
}

// age takes the oldest entry from a queue, and drops it unless it has been used.
func (m *memory[K]) age() {
	q := &m.used
	if m.fresh.bytes > m.budget/2 || len(m.used.entries) == 0 {
		q = &m.fresh
	}
	e := q.pop()
	if e.uses.Load() > 0 {
		e.uses.Add(-1)
		m.used.push(e)
		return
	}
	s := m.lock(e.key)
	defer s.mu.Unlock()
	if s.entries[e.key] == e {
		delete(s.entries, e.key)
	}
}

// lasting holds the results of one tile that are kept for good.
type lasting struct {
	mu    sync.Mutex
	cells map[slot]*cell
}

type cell struct {
	mu    sync.Mutex // is held while the value is computed
	ended atomic.Bool
	value any
}

// once returns the cell's value, which the first caller computes. If that panics, the next one tries.
func (c *cell) once(compute func() any) any {
	if !c.ended.Load() {
		c.fill(compute)
	}
	return c.value
}

// forget empties a slot, unless another thread has given it a new cell already.
func (l *lasting) forget(at slot, c *cell) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.cells[at] == c {
		delete(l.cells, at)
	}
}

func (l *lasting) cell(at slot) *cell {
	l.mu.Lock()
	defer l.mu.Unlock()
	c := l.cells[at]
	if c == nil {
		if l.cells == nil {
			l.cells = map[slot]*cell{}
		}
		c = new(cell)
		l.cells[at] = c
	}
	return c
}

func (c *cell) fill(compute func() any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.ended.Load() {
		c.value = compute()
		c.ended.Store(true)
	}
}

func (l *lasting) progress(at slot) (begun, ended bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	c := l.cells[at]
	return c != nil, c != nil && c.ended.Load()
}
