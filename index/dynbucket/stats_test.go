package dynbucket_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/index/internal/indextest"
)

func TestMemoryStaysLinear(t *testing.T) {
	n := 200_000
	if testing.Short() {
		n = 20_000
	}
	for _, d := range indextest.Distributions() {
		rects := d.Rects(n)
		for name, create := range makers {
			t.Run(d.Name+"/"+name, func(t *testing.T) {
				ix := create(rects)
				if st := ix.Stats(); st.Bytes > 200*n {
					t.Errorf("%d bytes a rectangle: %+v", st.Bytes/n, st)
				}
				for _, w := range indextest.Windows(rects, 8) {
					found := make([]int, n)
					for _, id := range ix.AppendSearch(nil, w) {
						found[id]++
					}
					for id, times := range found {
						if times > 1 || (times == 1) != rects[id].Touches(w) {
							t.Fatalf("window %v: found %v %d times", w, rects[id], times)
						}
					}
				}
			})
		}
	}
}

// paperObjects returns the paper's input: 20,000 objects in a 32768 square.
func paperObjects(width, widthSpread, height, heightSpread int32) []geom.Rect {
	rng := rand.New(rand.NewPCG(5, 5))
	rects := make([]geom.Rect, 20_000)
	for i := range rects {
		w, h := width-widthSpread+rng.Int32N(2*widthSpread+1), height-heightSpread+rng.Int32N(2*heightSpread+1)
		x, y := rng.Int32N(32768-w), rng.Int32N(32768-h)
		rects[i] = geom.Rect{MinX: x, MinY: y, MaxX: x + w, MaxY: y + h}
	}
	return rects
}

func TestPaperConfiguration(t *testing.T) {
	squares, wires := paperObjects(250, 125, 250, 125), paperObjects(80, 20, 780, 300)
	thresholds := []int{20, 28, 40, 56, 80, 112}
	var load float64
	for _, threshold := range thresholds {
		ix := dynbucket.Build(squares, dynbucket.Paper(), dynbucket.Threshold(threshold))
		checkSearches(t, ix, squares, 15)
		st := ix.Stats()
		load += st.LoadFactor / float64(len(thresholds))

		// The paper's claim for its aspect rule: wires cost no more than squares.
		ofWires := dynbucket.Build(wires, dynbucket.Paper(), dynbucket.Threshold(threshold)).Stats()
		if st.Structures != 1 || ofWires.DuplicateFactor > 1.25*st.DuplicateFactor {
			t.Errorf("threshold %d:\nsquares %+v\n  wires %+v", threshold, st, ofWires)
		}
		if cost := ix.Cost(geom.Rect{MinX: 999, MinY: 999, MaxX: 999, MaxY: 999}); cost.DirectoryEntries != 2 {
			t.Errorf("threshold %d: a point search reads %d directory entries, want 2", threshold, cost.DirectoryEntries)
		}
	}
	if load < 0.58 || load > 0.72 {
		t.Errorf("the mean load factor is %.2f; the paper has 0.64", load)
	}
}

// A small window reads about a bucket of each structure, in whatever order the shapes arrived.
func TestSmallWindowsStayCheap(t *testing.T) {
	const n = 15_000
	orders := map[string]func(a, b geom.Rect) int{
		"as drawn":       func(_, _ geom.Rect) int { return 0 },
		"left to right":  func(a, b geom.Rect) int { return cmp.Compare(a.MinX, b.MinX) },
		"top down":       func(a, b geom.Rect) int { return cmp.Compare(b.MaxY, a.MaxY) },
		"the long first": func(a, b geom.Rect) int { return cmp.Compare(b.Width()+b.Height(), a.Width()+a.Height()) },
	}
	for _, name := range []string{"uniform", "wires", "sparse", "rails", "corners", "diagonal"} {
		for order, compare := range orders {
			rects := indextest.Named(name).Rects(n)
			slices.SortStableFunc(rects, compare)
			for how, create := range makers {
				ix, read := create(rects), 0
				for i := range 100 {
					at := rects[i*n/100].Min()
					cost := ix.Cost(geom.RectOf(at, at))
					read += cost.Examined + cost.DirectoryEntries
				}
				if read/100 > 400 {
					t.Errorf("%s, %s %s: a point search reads %d entries", name, how, order, read/100)
				}
			}
		}
	}
}
