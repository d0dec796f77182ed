package region

import (
	"slices"

	"github.com/layq/layq/internal/hugepage"
)

// An arena deals out slices that all die together. Fresh memory costs a page
// fault and a cache miss, which a tile's regions would pay on every byte.
type arena[T any] struct {
	blocks [][]T
	block  int // the one in use
	used   int // of that
}

const leastBlock = 1 << 16

func (a *arena[T]) take(n int) []T {
	for ; a.block < len(a.blocks) && a.used+n > len(a.blocks[a.block]); a.used = 0 {
		a.block++
	}
	if a.block == len(a.blocks) {
		size := max(2*n, leastBlock)
		a.blocks = append(a.blocks, hugepage.Make[T](size, size))
	}
	a.used += n
	return a.blocks[a.block][a.used-n : a.used : a.used]
}

func (a *arena[T]) reset() { a.block, a.used = 0, 0 }

// Recycle takes back the memory of all the regions and pieces that w has made
// since its last call. Those made before the first call live for good.
func (w *Workspace) Recycle() {
	w.recycling = true
	w.spanArena.reset()
	w.numberArena.reset()
	w.pieceArena.reset()
	w.signedArena.reset()
}

// fresh returns a slice of n elements, with any values, for a result.
func fresh[T any](w *Workspace, a *arena[T], n int) []T {
	if w.recycling {
		return a.take(n)
	}
	return make([]T, n)
}

// trimmed gives back the spare capacity of the slice that fresh returned last.
func trimmed[T any](w *Workspace, a *arena[T], result []T) []T {
	if !w.recycling {
		return slices.Clone(result)
	}
	a.used -= cap(result) - len(result)
	return slices.Clip(result)
}

// kept returns a copy of scratch spans, for a result.
func (w *Workspace) kept(spans []Span) []Span {
	result := fresh(w, &w.spanArena, len(spans))
	copy(result, spans)
	return result
}

// keptNumbers is like kept, for numbers.
func (w *Workspace) keptNumbers(numbers []int32) []int32 {
	result := fresh(w, &w.numberArena, len(numbers))
	copy(result, numbers)
	return result
}
