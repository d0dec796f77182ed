// Package indextest is the test suite that every rectangle index must pass.
// It compares an index with brute force, on easy and on hard layouts.
package indextest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
)

// many returns n, or with -short a number small enough for the race detector and for an emulator.
func many(n int) int {
	if testing.Short() {
		return n / 4
	}
	return n
}

// Searcher tests an index built in bulk, whose ids are positions in the slice
// given to build. Empty rectangles must never be found.
func Searcher(t *testing.T, build func([]geom.Rect) index.Searcher) {
	for _, d := range Distributions() {
		for _, n := range []int{0, 1, 2, 17, 300, many(4000)} {
			t.Run(fmt.Sprintf("%s/%d", d.Name, n), func(t *testing.T) {
				rects := d.Rects(n)
				given := slices.Clone(rects)
				built := build(given)
				if !slices.Equal(given, rects) {
					t.Fatal("building changed the caller's rectangles")
				}
				bruteForceOf(rects).checkAtOnce(t, built, Windows(rects, 120))
			})
		}
	}
}

// Editor tests an index that starts empty, under a mix of inserts, deletes and
// searches. Whether Delete finds an empty rectangle is left to the index.
func Editor(t *testing.T, create func() index.Editor) {
	for _, d := range Distributions() {
		t.Run(d.Name, func(t *testing.T) { edit(t, create(), nil, d.Rects(many(3000))) })
	}
}

// BuiltEditor is [Editor] for an index that starts from a bulk build.
func BuiltEditor(t *testing.T, build func([]geom.Rect) index.Editor) {
	all := Distributions()
	for i, d := range all {
		t.Run(d.Name, func(t *testing.T) {
			rects := d.Rects(many(3000))
			// What is added is partly of another kind, and outside the bounds of the build.
			added := append(d.Rects(many(700)), all[(i+1)%len(all)].Rects(many(700))...)
			edit(t, build(slices.Clone(rects)), bruteForceOf(rects), added)
		})
	}
}

// edit inserts all of added among deletes and searches, then empties the index.
func edit(t *testing.T, ix index.Editor, held bruteForce, added []geom.Rect) {
	rng := rand.New(rand.NewPCG(3, uint64(len(added))))
	for i, r := range added {
		e := entry{r, rng.Uint32() >> rng.IntN(32)}
		ix.Insert(e.rect, e.id)
		held = append(held, e)
		switch other := held[rng.IntN(len(held))]; rng.IntN(12) {
		case 0:
			ix.Insert(other.rect, other.id)
			held = append(held, other)
		case 1, 2, 3:
			held.delete(t, ix, other)
		case 4:
			held.delete(t, ix, entry{other.rect, other.id + 1})
		case 5:
			held.delete(t, ix, entry{nudged(rng, other.rect), other.id})
		case 6:
			held.check(t, ix, windowNear(rng, r), windowNear(rng, other.rect))
		}
		if i%500 == 0 {
			held.check(t, ix, geom.Everywhere())
		}
		if t.Failed() {
			return
		}
	}
	held.checkAtOnce(t, ix, Windows(added, 60))
	for len(held) > 0 && !t.Failed() {
		e := held[rng.IntN(len(held))]
		held.delete(t, ix, e)
		if len(held)%50 == 0 {
			held.check(t, ix, windowNear(rng, e.rect))
		}
	}
	held.check(t, ix, geom.Everywhere())
}

// nudged returns r with one edge moved by one unit.
func nudged(rng *rand.Rand, r geom.Rect) geom.Rect {
	edge := []*int32{&r.MinX, &r.MinY, &r.MaxX, &r.MaxY}[rng.IntN(4)]
	*edge += 2*rng.Int32N(2) - 1
	return r
}

type entry struct {
	rect geom.Rect
	id   uint32
}

// A bruteForce is the index that tests every rectangle.
type bruteForce []entry

func bruteForceOf(rects []geom.Rect) bruteForce {
	entries := make(bruteForce, len(rects))
	for i, r := range rects {
		entries[i] = entry{r, uint32(i)}
	}
	return entries
}

func (b *bruteForce) delete(t *testing.T, ix index.Editor, e entry) {
	t.Helper()
	at := slices.Index(*b, e)
	if got := ix.Delete(e.rect, e.id); got != (at >= 0) && !e.rect.Empty() {
		t.Errorf("Delete(%v, %d) = %t", e.rect, e.id, got)
	}
	if at >= 0 {
		*b = slices.Delete(*b, at, at+1)
	}
}

func (b bruteForce) check(t *testing.T, ix index.Searcher, windows ...geom.Rect) {
	t.Helper()
	const kept = 0xfeed // already in dst, and must stay there
	for _, w := range windows {
		want := []uint32{kept}
		for _, e := range b {
			if e.rect.Touches(w) {
				want = append(want, e.id)
			}
		}
		got := ix.AppendSearch([]uint32{kept}, w)
		slices.Sort(want[1:])
		slices.Sort(got[min(1, len(got)):])
		if !slices.Equal(got, want) {
			t.Errorf("window %v: got %d ids, want %d\n got %v\nwant %v",
				w, len(got)-1, len(want)-1, got[:min(20, len(got))], want[:min(20, len(want))])
			return
		}
	}
}

// checkAtOnce shares the windows between two goroutines, for the race detector to watch.
func (b bruteForce) checkAtOnce(t *testing.T, ix index.Searcher, windows []geom.Rect) {
	var group sync.WaitGroup
	group.Go(func() { b.check(t, ix, windows[:len(windows)/2]...) })
	group.Go(func() { b.check(t, ix, windows[len(windows)/2:]...) })
	group.Wait()
}
