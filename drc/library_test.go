package drc_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

func always(deck *drc.Deck) func(*layout.Cell) (*drc.Deck, error) {
	return func(*layout.Cell) (*drc.Deck, error) { return deck, nil }
}

func TestALibraryHasTheMarkersOfEachCellAlone(t *testing.T) {
	for seed := range seeds(3) {
		cells, deck := sample(t, seed, layouttest.Options{Size: 12, Placements: 3}).Top.Layout().Cells(), someOperations()
		whole, err := drc.RunEach(t.Context(), cells, always(deck), drc.Options{})
		if err != nil {
			t.Fatal(err)
		}
		want := make([][]drc.Marker, len(deck.Rules))
		for _, cell := range cells {
			alone, err := drc.Run(t.Context(), cell, deck, drc.Options{})
			if err != nil && !strings.Contains(err.Error(), "no rule has any input") {
				t.Fatal(err)
			}
			for i := 0; err == nil && i < len(want); i++ {
				for _, m := range alone.Rules[i].Markers {
					m.Top = cell.Name()
					want[i] = append(want[i], m)
				}
			}
		}
		few, err := drc.RunEach(t.Context(), cells, always(deck), drc.Options{MaxMarkers: 10})
		if err != nil {
			t.Fatal(err)
		}
		for i, rule := range whole.Rules {
			if !reflect.DeepEqual(rule.Markers, want[i]) || rule.Count != int64(len(want[i])) {
				t.Errorf("seed %d, %s: %d markers, want %d", seed, rule.ID, rule.Count, len(want[i]))
			}
			if kept := few.Rules[i].Markers; few.Rules[i].Count != rule.Count || len(kept) > 10 ||
				!reflect.DeepEqual(kept, rule.Markers[:len(kept)]) {
				t.Errorf("seed %d, %s: with a limit, %d of %d markers", seed, rule.ID, len(kept), few.Rules[i].Count)
			}
		}
	}
}

func TestAViolatedRuleNamesItsLayers(t *testing.T) {
	top := boxes(t, box(0, 0, 5, 5))
	got := run(t, top, oneRule(drc.Layer(1, 0).NotInteracting(drc.Layer(7, 1))), drc.Options{}).Rules[0].Layers
	if !slices.Equal(got, []layout.Layer{metal, {Number: 7, Datatype: 1}}) {
		t.Errorf("got %v", got)
	}
}
