package region

import (
	"slices"
	"unsafe"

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

// bytes returns how much memory is dealt out.
func (a *arena[T]) bytes() int {
	count := a.used
	for _, block := range a.blocks[:a.block] {
		count += len(block)
	}
	return count * int(unsafe.Sizeof(*new(T)))
}

// Bytes returns the memory of all that [Workspace.Recycle] can take back.
func (w *Workspace) Bytes() int {
	return w.spanArena.bytes() + w.numberArena.bytes() + w.pieceArena.bytes() + w.signedArena.bytes()
}

// A Mark is a moment in the life of a workspace. The zero Mark is its beginning.
type Mark [4]struct{ block, used int }

// Mark returns the present moment.
func (w *Workspace) Mark() Mark {
	return Mark{
		{w.spanArena.block, w.spanArena.used}, {w.numberArena.block, w.numberArena.used},
		{w.pieceArena.block, w.pieceArena.used}, {w.signedArena.block, w.signedArena.used},
	}
}

// Recycle takes back the memory of all the regions and pieces that w has made
// since a mark. Those made before the first call live for good.
func (w *Workspace) Recycle(since Mark) {
	w.recycling = true
	w.spanArena.block, w.spanArena.used = since[0].block, since[0].used
	w.numberArena.block, w.numberArena.used = since[1].block, since[1].used
	w.pieceArena.block, w.pieceArena.used = since[2].block, since[2].used
	w.signedArena.block, w.signedArena.used = since[3].block, since[3].used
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
