package quadlist_test

import (
	"slices"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/internal/indextest"
	"github.com/layq/layq/index/quadlist"
)

func TestAgainstBruteForce(t *testing.T) {
	for name, options := range map[string][]quadlist.Option{
		"default": nil,
		"deep":    {quadlist.Threshold(2)},
	} {
		t.Run(name, func(t *testing.T) {
			indextest.Searcher(t, func(r []geom.Rect) index.Searcher { return quadlist.Build(r, options...) })
			indextest.Editor(t, func() index.Editor { return quadlist.New(options...) })
			indextest.BuiltEditor(t, func(r []geom.Rect) index.Editor { return quadlist.Build(r, options...) })
		})
	}
}

func TestPaperAgainstBruteForce(t *testing.T) {
	rects := indextest.Distributions()[0].Rects(2000)
	ix := quadlist.New(quadlist.Paper(), quadlist.Threshold(10))
	for i, r := range rects {
		ix.Insert(r, uint32(i))
	}
	for _, window := range indextest.Windows(rects, 200) {
		var want []uint32
		for i, r := range rects {
			if r.Touches(window) {
				want = append(want, uint32(i))
			}
		}
		got := ix.AppendSearch(nil, window)
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Fatalf("window %v: got %v, want %v", window, got, want)
		}
	}
}

func TestZeroIndex(t *testing.T) {
	indextest.Editor(t, func() index.Editor { return new(quadlist.Index) })
}

func TestSizeStaysLinear(t *testing.T) {
	const n, mostCopies = 20000, 2*8 + 2
	for _, d := range indextest.Distributions() {
		rects := d.Rects(n)
		grown := quadlist.New()
		for i, r := range rects {
			grown.Insert(r, uint32(i))
		}
		for _, stats := range []quadlist.Stats{quadlist.Build(rects).Stats(), grown.Stats()} {
			if stats.DuplicateFactor > mostCopies || stats.Nodes > n {
				t.Errorf("%s: %+v", d.Name, stats)
			}
		}
	}
}

func TestCostOfOneCut(t *testing.T) {
	ix := quadlist.Build([]geom.Rect{
		{MinX: 0, MinY: 0, MaxX: 1, MaxY: 1},
		{MinX: 14, MinY: 14, MaxX: 15, MaxY: 15},
		{MinX: 6, MinY: 6, MaxX: 9, MaxY: 9}, // in all four quadrants
	}, quadlist.Threshold(2))
	if got := ix.Stats(); got.Rects != 3 || got.DuplicateFactor != 2 || got.LoadFactor != 0.75 || got.Nodes != 5 || got.Leaves != 4 {
		t.Errorf("Stats() = %+v", got)
	}
	for window, want := range map[geom.Rect]quadlist.Cost{
		geom.Everywhere():  {Nodes: 5, Examined: 3},
		{MaxX: 3, MaxY: 3}: {Nodes: 2, Examined: 2},
		geom.Nowhere():     {},
	} {
		if got := ix.Cost(window); got != want {
			t.Errorf("Cost(%v) = %+v, want %+v", window, got, want)
		}
	}
}
