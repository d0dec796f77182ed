package drc_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/layq/layq/drc"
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
	some := farReaching()
	for _, s := range slices.Concat(relationShortcuts(), sizingShortcuts(), termShortcuts()) {
		some = append(some, operation{name: "quick " + s.name, result: s.quick})
	}
	for name, c := range map[string]struct {
		deck   *drc.Deck
		layout layouttest.Options
	}{
		"far reaching":    {deckOf(some), layouttest.Options{Layers: 2, Size: 12, TopShapes: 250, Placements: 4}},
		"every operation": {everyOperation(), layouttest.Options{Layers: 2, Size: 12, TopShapes: 100, Placements: 3}},
		"slanted":         {deckOf(farReaching()), layouttest.Options{Layers: 2, Size: 12, TopShapes: 80, Placements: 2, Slanted: true}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range seeds(1) {
				s, rng, folder, options := layouttest.Random(t, seed, c.layout), rand.New(rand.NewPCG(seed, 1)), t.TempDir(), drc.Options{Tile: 60 * unit}
				most := 0.0
				for edit := range 6 {
					top := s.Edit(t, rng, unit)
					got, reused := runCached(t, folder, top, c.deck, options)
					want := run(t, top, c.deck, options)
					if sameMarkers(t, fmt.Sprintf("seed %d, edit %d", seed, edit), got, want); !t.Failed() && !reflect.DeepEqual(got, want) {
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
	if sameMarkers(t, "edited", got, run(t, top, deck(5), drc.Options{})); reused != 0.5 {
		t.Errorf("%.2f of the results were reused", reused)
	}
}

func TestShardsAndWindowsShareACache(t *testing.T) {
	top, folder, window := sample(t, 2, sparse).Top, t.TempDir(), box(-20, -30, 50, 40)
	for _, options := range []drc.Options{{Window: &window}, {Shard: drc.Shard{Index: 1, Count: 2}}, {Shard: drc.Shard{Index: 2, Count: 2}}, {}, {Window: &window}} {
		options.Tile = 40 * unit
		got, _ := runCached(t, folder, top, someOperations(), options)
		sameMarkers(t, fmt.Sprintf("%+v", options), got, run(t, top, someOperations(), options))
	}
}
