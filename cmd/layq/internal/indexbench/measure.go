package indexbench

import (
	"context"
	"fmt"
	"math"
	"runtime"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/index/kdtree"
	"github.com/layq/layq/index/quadlist"
	"github.com/layq/layq/index/rtree"
)

// An indexKind is one of the indexes to compare. Build also returns a function that measures its memory.
type indexKind struct {
	name  string
	build func([]geom.Rect) (index.Searcher, func() footprint)
}

type footprint struct {
	bytes int
	load  float64 // 0 where there is no such thing
}

var indexKinds = []indexKind{
	{"dynbucket", func(rects []geom.Rect) (index.Searcher, func() footprint) {
		ix := dynbucket.Build(rects)
		return ix, func() footprint { s := ix.Stats(); return footprint{s.Bytes, s.LoadFactor} }
	}},
	{"quadlist", func(rects []geom.Rect) (index.Searcher, func() footprint) {
		ix := quadlist.Build(rects)
		return ix, func() footprint { s := ix.Stats(); return footprint{s.Bytes, s.LoadFactor} }
	}},
	{"kdtree", func(rects []geom.Rect) (index.Searcher, func() footprint) {
		ix := kdtree.Build(rects)
		return ix, func() footprint { return footprint{bytes: ix.Stats().Bytes} }
	}},
	{"rtree", func(rects []geom.Rect) (index.Searcher, func() footprint) {
		ix := rtree.Build(rects)
		return ix, func() footprint { s := ix.Stats(); return footprint{s.Bytes, s.LoadFactor} }
	}},
}

// windowSizes are small, medium and large: how many rectangles a window would
// hold if they were evenly spread points, and the most windows to try.
var windowSizes = [...]struct{ share, count int }{{4, 20000}, {256, 4000}, {16384, 200}}

// foundBudget ends a set of windows early, so that a heap of coincident shapes takes no longer than others.
const foundBudget = 5_000_000

// A result is one index's figures on one layer.
type result struct {
	footprint
	buildMs  float64
	searchNs [len(windowSizes)]float64
}

// measureIndexes builds each kind of index on rects, checks that they agree, and times them.
func measureIndexes(ctx context.Context, kinds []indexKind, rects []geom.Rect) ([]result, error) {
	results, indexes := make([]result, len(kinds)), make([]index.Searcher, len(kinds))
	for i, c := range kinds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		runtime.GC() // so that none pays for another's garbage
		var measure func() footprint
		results[i].buildMs = milliseconds(func() { indexes[i], measure = c.build(rects) })
		results[i].footprint = measure()
	}
	for size, s := range windowSizes {
		windows, err := agreedWindows(ctx, kinds, indexes, len(rects), windowsOn(rects, s.share, s.count))
		if err != nil {
			return nil, err
		}
		for i, ix := range indexes {
			results[i].searchNs[size], err = timeSearches(ctx, ix, windows)
			if err != nil {
				return nil, err
			}
		}
	}
	return results, nil
}

// windowsOn returns square windows, each as large as share rectangles would need if spread evenly.
// Each is centred within a random rectangle, since people look where the shapes are.
func windowsOn(rects []geom.Rect, share, count int) []geom.Rect {
	extent := geom.Nowhere()
	for _, r := range rects {
		extent = extent.Union(r)
	}
	area := float64(extent.Width()+1) * float64(extent.Height()+1) * ratio(share, len(rects))
	rng, windows := seeded(), make([]geom.Rect, count)
	for i := range windows {
		r := rects[rng.IntN(len(rects))]
		p := geom.Point{X: int32(int64(r.MinX) + rng.Int64N(r.Width()+1)), Y: int32(int64(r.MinY) + rng.Int64N(r.Height()+1))}
		windows[i] = geom.RectOf(p, p).Grow(int64(math.Sqrt(area) / 2))
	}
	return windows
}

// agreedWindows returns as many of the windows as fit the budget, having
// checked that every index finds in each what the first index does.
func agreedWindows(ctx context.Context, kinds []indexKind, indexes []index.Searcher, rects int, windows []geom.Rect) ([]geom.Rect, error) {
	var want, got []uint32
	balance, found := make([]int32, rects), 0
	for w, window := range windows {
		if err := ctx.Err(); err != nil || found > foundBudget {
			return windows[:w], err
		}
		want = indexes[0].AppendSearch(want[:0], window)
		found += len(want)
		for i := 1; i < len(indexes); i++ {
			got = indexes[i].AppendSearch(got[:0], window)
			if !sameIDs(want, got, balance) {
				return nil, fmt.Errorf("%s and %s disagree on the window %v, finding %d and %d rectangles; please report this bug",
					kinds[0].name, kinds[i].name, window, len(want), len(got))
			}
		}
	}
	return windows, nil
}

// sameIDs reports whether a and b hold the same ids. Balance is scratch memory, a counter for
// each id: it must be all zero, and is left so if they do.
func sameIDs(a, b []uint32, balance []int32) bool {
	for _, id := range a {
		balance[id]++
	}
	for _, id := range b {
		balance[id]--
		if balance[id] < 0 {
			return false
		}
	}
	return len(a) == len(b)
}

// timeSearches returns the nanoseconds of a search, in the best of three passes.
func timeSearches(ctx context.Context, ix index.Searcher, windows []geom.Rect) (float64, error) {
	var found []uint32
	best := math.Inf(1)
	for pass := 0; pass < 3 && ctx.Err() == nil; pass++ {
		best = min(best, milliseconds(func() {
			for _, window := range windows {
				found = ix.AppendSearch(found[:0], window)
			}
		}))
	}
	return best * 1e6 / float64(len(windows)), ctx.Err()
}
