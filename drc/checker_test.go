package drc_test

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/oasisread"
	"github.com/layq/layq/oasiswrite"
)

func tally(outcome *drc.Outcome) map[string]int {
	all := map[string]int{}
	for _, rule := range outcome.Rules {
		for _, text := range geometry(rule.Markers) {
			all[rule.ID+text]++
		}
	}
	return all
}

// followEdits compares a checker with fresh runs, and returns how often it loaded the deck.
func followEdits(t *testing.T, top *layout.Cell, seed uint64, edits int, load drc.DeckLoader, options drc.Options) (loads int) {
	editing := layouttest.NewEditing(t, top, seed)
	checker, err := drc.NewChecker(t.Context(), editing.Top, func(ctx context.Context, top *layout.Cell) (*drc.Deck, error) {
		loads++
		return load(ctx, top)
	}, options)
	if err != nil {
		t.Fatal(err)
	}
	defer checker.Close()
	var told map[string]int
	for edit := 0; edit <= edits && !t.Failed(); edit++ {
		changes, err := checker.Update(t.Context(), editing.Top)
		got, outcomeErr := checker.Outcome(t.Context())
		fresh, loadErr := load(t.Context(), editing.Top)
		if err := cmp.Or(err, outcomeErr, loadErr); err != nil {
			t.Fatal(err)
		}
		want, what := run(t, editing.Top, fresh, options), fmt.Sprintf("seed %d, edit %d", seed, edit)
		sameMarkers(t, what, got, want)
		if !reflect.DeepEqual(got, want) || checker.Violations() != want.Violations() {
			t.Errorf("%s: the outcome is not that of a fresh run", what)
		}
		if told == nil {
			told = tally(got)
		}
		for step, violations := range map[int][]drc.Violation{1: changes.New, -1: changes.Mended} {
			for _, v := range violations {
				told[v.Rule+geometry([]drc.Marker{v.Marker})[0]] += step
			}
		}
		maps.DeleteFunc(told, func(_ string, count int) bool { return count == 0 })
		if !maps.Equal(told, tally(want)) {
			t.Errorf("%s: the changes do not add up to the markers", what)
		}
		editing.Edit()
	}
	return loads
}

func fixed(d *drc.Deck) drc.DeckLoader {
	return func(context.Context, *layout.Cell) (*drc.Deck, error) { return d, nil }
}

func TestACheckerHasTheMarkersOfAFreshRunAfterEveryEdit(t *testing.T) {
	far, small := deckOf(farReaching()), layouttest.Options{Size: 12, TopShapes: 50, Placements: 3}
	bare := drc.Layer(1, 0).Not(drc.Layer(2, 0))
	stored := deckOf([]operation{ // these reach so far that their inputs are stored
		{name: "closed", result: bare.Sized(110 * unit).Sized(-110 * unit)},
		{name: "edges", result: bare.Edges().WithLength(9*unit, 10*unit).Space(110 * unit)},
		{name: "picked", result: bare.SelectedIf("shape.area > 2").Sized(-unit)},
	})
	for name, c := range map[string]struct {
		deck    *drc.Deck
		layout  layouttest.Options
		edits   int
		options drc.Options
	}{
		"far reaching": {far, layouttest.Options{Size: 12, TopShapes: 250, Placements: 4}, 30, drc.Options{Tile: 40 * unit, Threads: 5}},
		"slanted":      {far, layouttest.Options{Size: 12, TopShapes: 60, Placements: 2, Slanted: true, OffGrid: true}, 12, drc.Options{}},
		"whole table":  {deckOf(wholeTable(t)), small, 6, drc.Options{Tile: 60 * unit, Threads: 3}},
		"stored":       {stored, small, 20, drc.Options{Tile: 40 * unit}},
		"in a window":  {far, small, 12, drc.Options{Window: &geom.Rect{MaxX: 90, MaxY: 150}, Plain: true}},
		"waived":       {far, small, 12, drc.Options{WaiveCells: []string{"c1"}, MaxMarkers: 1 << 20}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range seeds(1) {
				loads := followEdits(t, sample(t, seed, c.layout).Top, seed, c.edits, fixed(c.deck), c.options)
				if seed == 0 && name != "waived" && loads > 1+c.edits/3 {
					t.Errorf("%d of %d edits cost a whole check", loads-1, c.edits)
				}
			}
		})
	}
}

func TestACheckerFollowsEditsOfRepetitions(t *testing.T) {
	b := layout.Builder{Unit: unit}
	for i := range int32(3 * 160 * 160) { // too many for the reader to expand
		x, y := i/3%160*9, i/3/160*9
		b.Cell("top").Box(layout.Layer{Number: 1 + uint32(i%3)/2}, geom.Rect{MinX: x + i%3, MinY: y, MaxX: x + 4, MaxY: y + 2 + i%3})
	}
	var file bytes.Buffer
	err := oasiswrite.Write(t.Context(), &file, layouttest.Build(t, &b, "top").Layout())
	l, readErr := oasisread.Read(t.Context(), &file, oasisread.Options{})
	if err := cmp.Or(err, readErr); err != nil {
		t.Fatal(err)
	}
	a := drc.Layer(1, 0)
	rules := deckOf([]operation{
		{name: "bare", result: drc.Layer(2, 0).NotInteracting(a)}, {name: "odd", result: a.WithoutArea(10*unit*unit, 12*unit*unit)},
	})
	if !bytes.Contains([]byte(layouttest.Dump(l)), []byte("inline")) {
		t.Fatal("the layout has no repetition")
	}
	followEdits(t, l.Tops()[0], 1, 12, fixed(rules), drc.Options{Tile: 200 * unit})
}

func TestACheckerLoadsADeckAgainWhenAnAnswerChanges(t *testing.T) {
	const source = `
a, b = layer(1, 0), layer(2, 0)
rule("always", "", a.space(0.5))
if a.with_area(3, 3.5).is_empty():
    rule("if empty", "", b.width(1))
if b.count() % 2:
    rule("if odd", "", a.width(1))
`
	load := func(ctx context.Context, top *layout.Cell) (*drc.Deck, error) {
		return deck.Parse(ctx, "asks.star", []byte(source), deck.Options{Top: top})
	}
	const edits = 60
	if loads := followEdits(t, sample(t, 0, layouttest.Options{Size: 12}).Top, 0, edits, load, drc.Options{}); loads > edits*3/4 {
		t.Errorf("the deck was loaded %d times for %d edits", loads, edits)
	}
}

func TestACheckerForTheWrongProcessIsNotClean(t *testing.T) {
	rules := deckOf([]operation{{name: "absent", result: drc.Layer(7, 7).Space(1)}})
	_, err := drc.NewChecker(t.Context(), sample(t, 0, layouttest.Options{}).Top, fixed(rules), drc.Options{})
	if !errors.Is(err, drc.ErrNoInput) {
		t.Errorf("got %v, want %v", err, drc.ErrNoInput)
	}
}

func TestAnUpdateThatIsCutShortLosesNothing(t *testing.T) {
	editing, rules := layouttest.NewEditing(t, sample(t, 0, layouttest.Options{Size: 12}).Top, 0), deckOf(farReaching())
	checker, err := drc.NewChecker(t.Context(), editing.Top, fixed(rules), drc.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer checker.Close()
	before := checker.Violations()
	for range 9 {
		editing.Edit()
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := checker.Update(cancelled, editing.Top); !errors.Is(err, context.Canceled) || checker.Violations() != before {
		t.Errorf("got %v and %d violations, want an error and %d", err, checker.Violations(), before)
	}
	changes, err := checker.Update(t.Context(), editing.Top)
	want := run(t, editing.Top, rules, drc.Options{}).Violations()
	if told := before + int64(len(changes.New)-len(changes.Mended)); err != nil || told != want || checker.Violations() != want {
		t.Errorf("got %v, %d violations and changes that lead to %d, want %d", err, checker.Violations(), told, want)
	}
}
