package store

import "sync"

// A Cache holds results that can be computed again, within a budget of bytes.
// It drops the oldest first, but passes over an entry once for each of its last few uses.
// It is safe for many goroutines.
type Cache[K comparable] struct {
	Budget int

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

// Get returns the value of a key, or nil.
func (c *Cache[K]) Get(key K) any {
	c.mu.Lock()
	defer c.mu.Unlock()
	e := c.entries[key]
	if e == nil {
		return nil
	}
	e.uses = min(e.uses+1, mostUses)
	return e.value
}

// Put sets the value of a key.
func (c *Cache[K]) Put(key K, value any, bytes int) {
	const overhead = 256 // of an entry, and of the structs that a value hangs from
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries == nil {
		c.entries = map[K]*entry{}
	}
	uses := 0
	if old := c.entries[key]; old != nil {
		c.bytes, uses = c.bytes-old.bytes, old.uses
	} else {
		c.queue = append(c.queue, key)
	}
	c.entries[key] = &entry{value, bytes + overhead, uses}
	for c.bytes += bytes + overhead; c.bytes > c.Budget && len(c.queue) > 1; c.queue = c.queue[1:] {
		if oldest := c.entries[c.queue[0]]; oldest.uses > 0 {
			oldest.uses, c.queue = oldest.uses-1, append(c.queue, c.queue[0])
		} else {
			c.bytes -= oldest.bytes
			delete(c.entries, c.queue[0])
		}
	}
}
