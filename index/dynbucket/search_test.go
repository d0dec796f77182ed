package dynbucket_test

import (
	"slices"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/index/internal/indextest"
)

func grow(rects []geom.Rect, options ...dynbucket.Option) *dynbucket.Index {
	ix := dynbucket.New(options...)
	for id, r := range rects {
		ix.Insert(r, uint32(id))
	}
	return ix
}

var makers = map[string]func([]geom.Rect, ...dynbucket.Option) *dynbucket.Index{"built": dynbucket.Build, "grown": grow}

func bruteForce(rects []geom.Rect, window geom.Rect) (ids []uint32) {
	for id, r := range rects {
		if r.Touches(window) {
			ids = append(ids, uint32(id))
		}
	}
	return ids
}

// checkSearches holds each way of searching against brute force.
func checkSearches(t *testing.T, ix *dynbucket.Index, rects []geom.Rect, windows int) {
	t.Helper()
	for _, w := range indextest.Windows(rects, windows) {
		want := bruteForce(rects, w)
		appended := ix.AppendSearch(nil, w)
		slices.Sort(appended)
		if !slices.Equal(appended, want) {
			t.Fatalf("AppendSearch(%v) gave %d ids, want %d", w, len(appended), len(want))
		}
		if got := slices.Sorted(ix.Search(w)); !slices.Equal(got, want) {
			t.Fatalf("Search(%v) gave %d ids, want %d", w, len(got), len(want))
		}
		if count, cost := ix.Count(w), ix.Cost(w); count != len(want) || cost.Found != len(want) || cost.Examined < cost.Found {
			t.Fatalf("window %v: Count = %d, Cost = %+v, want %d found", w, count, cost, len(want))
		}
	}
}

func TestEveryWayOfSearching(t *testing.T) {
	for _, d := range indextest.Distributions() {
		for name, create := range makers {
			t.Run(d.Name+"/"+name, func(t *testing.T) {
				rects := d.Rects(3000)
				ix := create(rects)
				checkSearches(t, ix, rects, 30)
				for id := 0; id < len(rects); id += 3 {
					ix.Delete(rects[id], uint32(id))
					rects[id] = geom.Nowhere()
				}
				ix.Pack()
				checkSearches(t, ix, rects, 30)
				if want := len(bruteForce(rects, geom.Everywhere())); ix.Len() != want {
					t.Errorf("Len = %d, want %d", ix.Len(), want)
				}
			})
		}
	}
}

func TestSearchStopsEarly(t *testing.T) {
	rects := indextest.Named("wires").Rects(3000)
	ix := dynbucket.Build(rects)
	for stop := 1; stop <= len(rects); stop += 37 {
		calls := 0
		ix.Search(geom.Everywhere())(func(uint32) bool {
			calls++
			return calls < stop
		})
		if calls != stop {
			t.Fatalf("told to stop after %d ids, it gave %d", stop, calls)
		}
	}
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	rects := indextest.Named("wires").Rects(10_000)
	ix, windows := dynbucket.Build(rects), indextest.Windows(rects, 50)
	var ids []uint32
	allocations := testing.AllocsPerRun(3, func() {
		for id, w := range windows {
			ids = ix.AppendSearch(ids[:0], w)
			left := ix.Count(w)
			for range ix.Search(w) {
				left--
			}
			if left != 0 || !ix.Delete(rects[id], uint32(id)) {
				t.Fatal("lost a rectangle")
			}
			ix.Insert(rects[id], uint32(id))
		}
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestZeroIndex(t *testing.T) {
	var ix dynbucket.Index
	r := geom.Rect{MaxX: 1, MaxY: 1}
	ix.Pack()
	if ix.Count(r) != 0 || ix.Delete(r, 0) || ix.Stats().Rects != 0 {
		t.Error("the zero index is not empty")
	}
	ix.Insert(r, 7)
	if !slices.Equal(ix.AppendSearch(nil, r), []uint32{7}) {
		t.Error("the zero index lost an insert")
	}
}
