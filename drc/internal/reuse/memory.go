package reuse

import (
	"sync"
	"sync/atomic"
)

// A memory holds results that can be computed again, within a budget of bytes.
// It drops the oldest first, but passes over an entry once for each of its last few uses.
// It is safe for many goroutines.
type memory[K comparable] struct {
	budget int

	mu      sync.Mutex
	entries map[K]*entry
	queue   []K // oldest first
	bytes   int
}

type entry struct {
	value any
	bytes int
	uses  int
}

const mostUses = 3

// get returns the value of a key, or nil.
func (m *memory[K]) get(key K) any {
	m.mu.Lock()
	defer m.mu.Unlock()
	e := m.entries[key]
	if e == nil {
		return nil
	}
	e.uses = min(e.uses+1, mostUses)
	return e.value
}

// put sets the value of a key.
func (m *memory[K]) put(key K, value any, bytes int) {
	const overhead = 256 // of an entry, and of the structs that a value hangs from
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.entries == nil {
		m.entries = map[K]*entry{}
	}
	uses := 0
	if old := m.entries[key]; old != nil {
		m.bytes, uses = m.bytes-old.bytes, old.uses
	} else {
		m.queue = append(m.queue, key)
	}
	m.entries[key] = &entry{value, bytes + overhead, uses}
	for m.bytes += bytes + overhead; m.bytes > m.budget && len(m.queue) > 1; m.queue = m.queue[1:] {
		if oldest := m.entries[m.queue[0]]; oldest.uses > 0 {
			oldest.uses, m.queue = oldest.uses-1, append(m.queue, m.queue[0])
		} else {
			m.bytes -= oldest.bytes
			delete(m.entries, m.queue[0])
		}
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

// once returns the value in a slot, which the first caller computes. If that panics, the next one tries.
func (l *lasting) once(at slot, compute func() any) any {
	c := l.cell(at)
	if !c.ended.Load() {
		c.fill(compute)
	}
	return c.value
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
