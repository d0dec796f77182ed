package drc_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// runCached returns an outcome, and the share of the results that came from the folder.
func runCached(t *testing.T, folder string, top *layout.Cell, deck *drc.Deck, options drc.Options) (*drc.Outcome, float64) {
	t.Helper()
	cache, err := drc.OpenCache(folder, drc.DefaultCacheLimit)
	if err != nil {
		t.Fatal(err)
	}
	options.Cache = cache
	outcome := run(t, top, deck, options)
	if err := cache.Close(); err != nil {
		t.Fatal(err)
	}
	reused, total := cache.Reuse()
	return outcome, float64(reused) / float64(total)
}

// farReaching returns operations in which a small edit has effects far away.
func farReaching() (operations []operation) {
	a, b := drc.Layer(1, 0), drc.Layer(2, 0)
	long := a.Sized(2 * unit).Merged()
	gates, cuts := b.Not(long), b.And(long.Sized(unit))
	nets := drc.Netter{}.Connect(gates, cuts).Connect(cuts, long)
	for name, result := range map[string]drc.Result{
		"antenna":     nets.AntennaCheck(gates, long, 6),
		"other nets":  long.Nets(nets).Space(6 * unit).Using(drc.Args{"props": "props_ne"}),
		"dense":       a.WithDensity(0.1, 1).Using(drc.Args{"tile_size": 60 * unit}),
		"large":       long.WithArea(900*unit*unit, 9000*unit*unit),
		"touched":     long.Interacting(b.WithArea(100*unit*unit, 200*unit*unit)),
		"met twice":   long.Interacting(b).Using(drc.Args{"count": []float64{2, 4}}),
		"far":         b.Not(a.And(b).Sized(40 * unit)),
		"long edges":  long.Edges().WithLength(30*unit, 60*unit).NotInteracting(b),
		"whole edges": long.Space(3 * unit).Using(drc.Args{"whole_edges": true}),
		"notch":       long.Notch(5 * unit),
		"extents":     long.Extents().And(b),
		"holes":       long.Holes(),
	} {
		operations = append(operations, operation{name: name, result: result})
	}
	return operations
}

func TestACachedRunGivesTheMarkersOfAFreshOne(t *testing.T) {
	for name, c := range map[string]struct {
		deck   *drc.Deck
		layout layouttest.Options
	}{
		"far reaching":    {deckOf(farReaching()), layouttest.Options{Layers: 2, Size: 12, TopShapes: 250, Placements: 4}},
		"every operation": {everyOperation(), layouttest.Options{Layers: 2, Size: 12, TopShapes: 100, Placements: 3}},
		"slanted":         {deckOf(farReaching()), layouttest.Options{Layers: 2, Size: 12, TopShapes: 80, Placements: 2, Slanted: true}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range seeds(1) {
				s, rng, folder, options := layouttest.Random(t, seed,
					c.layout), rand.New(rand.NewPCG(seed, 1)), t.TempDir(), drc.Options{Tile: 60 * unit}
				most := 0.0
				for edit := range 6 {
					top := s.Edit(t, rng, unit)
					got, reused := runCached(t, folder, top, c.deck, options)
					want := run(t, top, c.deck, options)
					sameMarkers(t, fmt.Sprintf("seed %d, edit %d", seed, edit), got, want)
					if !t.Failed() && !reflect.DeepEqual(got, want) {
						t.Errorf("seed %d, edit %d: the outcomes differ in more than their markers", seed, edit)
					}
					most = max(most, reused)
				}
				if most < 0.3 {
					t.Errorf("seed %d: at most %.2f of the results were reused", seed, most)
				}
			}
		})
	}
}

func TestAnEditedRuleIsAllThatIsComputedAgain(t *testing.T) {
	a, top, folder := drc.Layer(1, 0), sample(t, 1, sparse).Top, t.TempDir()
	deck := func(space float64) *drc.Deck {
		return deckOf([]operation{{name: "width", result: a.Width(4 * unit)}, {name: "space", result: a.Space(space * unit)}})
	}
	runCached(t, folder, top, deck(4), drc.Options{})
	got, reused := runCached(t, folder, top, deck(5), drc.Options{})
	sameMarkers(t, "edited", got, run(t, top, deck(5), drc.Options{}))
	if reused != 0.5 {
		t.Errorf("%.2f of the results were reused", reused)
	}
}

func TestAStrayShapeFarAwayLeavesTheCacheInUse(t *testing.T) {
	var rects []geom.Rect
	for i := range int32(600 * 600) {
		rects = append(rects, box(i%600*1000, i/600*1000, 400+i%7*90, 500))
	}
	folder, deck := t.TempDir(), oneRule(drc.Layer(1, 0).Space(0.1))
	want, _ := runCached(t, folder, boxes(t, rects...), deck, drc.Options{})
	got, reused := runCached(t, folder, boxes(t, append(rects, box(5_000_000, 5_000_000, 500, 500))...), deck, drc.Options{})
	sameMarkers(t, "with the stray shape", got, want)
	if reused < 0.3 {
		t.Errorf("%.0f%% of the results were reused", 100*reused)
	}
}

func TestAnEditInALongListOfShapesIsSeenThroughTheCache(t *testing.T) {
	folder, deck := t.TempDir(), oneRule(drc.Layer(1, 0).Separation(drc.Layer(2, 0), 0.1))
	for edit, c := range []struct {
		longer [2]int32 // by layer: the box that comes too close
		want   int64
	}{{[2]int32{-1, -1}, 0}, {[2]int32{5050, -1}, 1}, {[2]int32{5050, 70}, 2}, {[2]int32{-1, 70}, 1}} {
		var b layout.Builder
		for i := range int32(2 * 100 * 100) {
			layer, n := i%2, i/2
			r := box(n%100*1000+layer*500, n/100*1000, 300, 500)
			if n == c.longer[layer] {
				r.MaxX += 150
			}
			b.Cell("top").Box(layout.Layer{Number: uint32(layer + 1)}, r)
		}
		got, reused := runCached(t, folder, layouttest.Build(t, &b, "top"), deck, drc.Options{Tile: 20})
		if got.Rules[0].Count != c.want || reused > 0.5 != (edit > 0) {
			t.Errorf("edit %d: %d violations, want %d; %.0f%% reused", edit, got.Rules[0].Count, c.want, 100*reused)
		}
	}
}

func TestAnOutlineThatCoversARectangleIsNotTakenForOneByTheCache(t *testing.T) {
	folder, deck, corners := t.TempDir(), oneRule(drc.Layer(1, 0).OddPolygons()), box(0, 0, 300, 500).Corners()
	for odd, outline := range []geom.Polygon{corners[:], append(corners[:], corners[:]...)} {
		var b layout.Builder
		b.Cell("cut").Polygon(layout.Layer{Number: 1}, outline)
		for i := range int32(4) {
			b.Cell("top").Place(b.Cell("cut"), geom.Place(geom.R0, geom.Point{X: 1000 * i}))
		}
		if got, _ := runCached(t, folder, layouttest.Build(t, &b, "top"), deck, drc.Options{}); got.Rules[0].Count != int64(4*odd) {
			t.Errorf("%v: %d violations, want %d", outline, got.Rules[0].Count, 4*odd)
		}
	}
}

func TestShardsAndWindowsShareACache(t *testing.T) {
	top, folder, window := sample(t, 2, sparse).Top, t.TempDir(), box(-20, -30, 50, 40)
	for _, options := range []drc.Options{
		{Window: &window}, {Shard: drc.Shard{Index: 1, Count: 2}}, {Shard: drc.Shard{Index: 2, Count: 2}}, {}, {Window: &window},
	} {
		options.Tile = 40 * unit
		got, _ := runCached(t, folder, top, someOperations(), options)
		sameMarkers(t, fmt.Sprintf("%+v", options), got, run(t, top, someOperations(), options))
	}
}

func TestAnEditToALongPolygonReachesOnlyTheTilesWhoseResultItChanges(t *testing.T) {
	// A rail, with a cut beside it in each of 40 tiles. Its area decides whether they are too near.
	chip := func(stub int32) *layout.Cell {
		b := layout.Builder{Unit: unit}
		b.Cell("top").Box(metal, box(0, 0, 4000, 4))
		b.Cell("top").Box(metal, box(10, 4, 4, stub))
		b.Cell("top").Box(metal, box(10, 60, 4, 4))
		for i := range int32(40) {
			b.Cell("top").Box(layout.Layer{Number: 2}, box(100*i+50, 6, 3, 3))
		}
		return layouttest.Build(t, &b, "top")
	}
	deck := oneRule(drc.Layer(1, 0).WithArea(16020*unit*unit, 16100*unit*unit).Separation(drc.Layer(2, 0), 3*unit))
	folder, options := t.TempDir(), drc.Options{Tile: 100 * unit}
	for _, c := range []struct {
		stub, markers int
		least, most   float64
	}{{10, 40, 0, 0}, {12, 40, 0.9, 0.99}, {30, 0, 0.4, 0.7}} {
		got, reused := runCached(t, folder, chip(int32(c.stub)), deck, options)
		if len(got.Rules[0].Markers) != c.markers || reused < c.least || reused > c.most {
			t.Errorf("a stub of %d: %d markers, want %d; %.2f of the results were reused", c.stub, len(got.Rules[0].Markers), c.markers, reused)
		}
	}
}
