package region

import (
	"slices"

	"github.com/layq/layq/internal/hugepage"
)

// An arena deals out slices that all die together. Fresh memory costs a page
// fault and a cache miss, which a tile's regions would pay on every byte.
type arena[T any] struct {
	block  []T
	used   int
	wanted int // since the last reset
}

func (a *arena[T]) take(n int) []T {
	if a.wanted += n; a.used+n > len(a.block) {
		a.grow(max(n, a.wanted))
	}
	a.used += n
	return a.block[a.used-n : a.used : a.used]
}

func (a *arena[T]) grow(n int) { a.block, a.used = hugepage.Make[T](n, n), 0 }

func (a *arena[T]) reset() {
	if a.wanted > len(a.block) {
		a.grow(a.wanted + a.wanted/4)
	}
	a.used, a.wanted = 0, 0
}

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
	a.wanted -= cap(result) - len(result)
	return slices.Clip(result)
}
