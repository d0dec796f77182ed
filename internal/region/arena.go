package region

// An arena deals out slices that all die together. Fresh memory costs a page
// fault and a cache miss, which a tile's regions would pay on every byte.
type arena[T any] struct {
	block  []T
	used   int
	wanted int // since the last reset
}

func (a *arena[T]) take(n int) []T {
	if a.wanted += n; a.used+n > len(a.block) {
		a.block, a.used = make([]T, max(n, a.wanted)), 0
	}
	a.used += n
	return a.block[a.used-n : a.used : a.used]
}

func (a *arena[T]) reset() {
	if a.wanted > len(a.block) {
		a.block = make([]T, a.wanted+a.wanted/4)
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
}

// fresh returns a slice of n elements, with any values, for a result.
func fresh[T any](w *Workspace, a *arena[T], n int) []T {
	if w.recycling {
		return a.take(n)
	}
	return make([]T, n)
}

// kept returns a copy of scratch, for a result.
func kept[T any](w *Workspace, a *arena[T], scratch []T) []T {
	result := fresh(w, a, len(scratch))
	copy(result, scratch)
	return result
}
