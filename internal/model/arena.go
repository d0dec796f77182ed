package model

import (
	"sync"
	"unsafe"

	"github.com/layq/layq/internal/hugepage"
)

// An arena hands out pointer-free arrays from large slabs, which it asks the
// system to back with huge pages. Faulting in a chip's memory 4 kB at a time
// takes longer than decoding the chip. The zero arena is ready to use.
type arena struct {
	mu    sync.Mutex
	free  []byte
	total int
}

const (
	smallLayout = 1 << 20 // takes no slab
	leastSlab   = 8 << 20
	largestSlab = 64 << 20
)

// take returns size zero bytes at a multiple of 8. They keep their whole slab alive.
func (a *arena) take(size int) []byte {
	whole := (size + 7) &^ 7
	a.mu.Lock()
	defer a.mu.Unlock()
	a.total += whole
	if whole > len(a.free) {
		slab := min(max(a.total, leastSlab), largestSlab)
		switch {
		case a.total < smallLayout:
			return make([]byte, whole)[:size]
		case whole > slab/2:
			return hugepage.Bytes(size)[:size:size]
		}
		a.free = hugepage.Bytes(slab)
	}
	taken := a.free[:size:size]
	a.free = a.free[whole:]
	return taken
}

// join returns the arrays end to end, at the start of memory, which it shortens. T must hold no pointer.
func join[T any](memory *[]byte, arrays ...[]T) []T {
	count := 0
	for _, array := range arrays {
		count += len(array)
	}
	if count == 0 {
		return nil
	}
	start := (*memory)[:count*int(unsafe.Sizeof(arrays[0][0]))]
	*memory = (*memory)[len(start):]
	joined := unsafe.Slice((*T)(unsafe.Pointer(&start[0])), count)[:0]
	for _, array := range arrays {
		joined = append(joined, array...)
	}
	return joined
}
