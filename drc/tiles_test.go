package drc_test

import (
	"flag"
	"fmt"
	"reflect"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/testkit/layouttest"
)

var moreSeeds = flag.Uint64("seeds", 0, "how many more random layouts each property test tries")

func seeds(usual uint64) uint64 { return usual + *moreSeeds }

func geometry(markers []drc.Marker) (texts []string) {
	for _, m := range markers {
		texts = append(texts, fmt.Sprint(m.Points, m.Holes, m.Measured))
	}
	return texts
}

func sameMarkers(t *testing.T, what string, got, want *drc.Outcome) {
	t.Helper()
	for i, rule := range want.Rules {
		sameTexts(t, what+", "+rule.ID, geometry(got.Rules[i].Markers), geometry(rule.Markers))
	}
}

func everyOperation() *drc.Deck {
	angles := operation{name: "angles", result: drc.Layer(1, 0).WithAngle(0, 100)}
	return deckOf(append(allOperations(nil, nil), angles))
}

func TestMarkersDoNotDependOnTilesOrThreads(t *testing.T) {
	kinds := map[string]layouttest.Options{
		"rectilinear": {Size: 12, TopShapes: 150, Placements: 5},
		"slanted":     {Size: 12, TopShapes: 60, Placements: 2, Slanted: true},
		"off grid":    {Size: 10, Cells: 3, Shapes: 4, TopShapes: 20, Placements: 4, Slanted: true, OffGrid: true, Degenerate: true},
	}
	for name, options := range kinds {
		t.Run(name, func(t *testing.T) {
			for seed := range seeds(1) {
				s, deck := sample(t, seed, options), everyOperation()
				want := run(t, s.Top, deck, drc.Options{Threads: 1})
				sameMarkers(t, fmt.Sprintf("seed %d, flat", seed), run(t, s.Flat, deck, drc.Options{}), want)
				for _, side := range []float64{29, 70} {
					got := run(t, s.Top, deck, drc.Options{Tile: side * unit, Threads: 3})
					sameMarkers(t, fmt.Sprintf("seed %d, tile %g", seed, side), got, want)
					if !t.Failed() && !reflect.DeepEqual(got, want) {
						t.Errorf("seed %d, tile %g: the outcomes differ in more than their markers", seed, side)
					}
				}
			}
		})
	}
}
