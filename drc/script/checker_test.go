package script_test

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/script"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/internal/testkit/tools"
	"github.com/layq/layq/layout"
)

// loaderOf returns the loader of a script for the states of a cell, whose file is never written again.
func loaderOf(t *testing.T, top *layout.Cell, rules string) drc.DeckLoader {
	tools.Need(t, "ruby")
	path, file := filepath.Join(t.TempDir(), "live.drc"), written(t, top)
	err := os.WriteFile(path, []byte("source($input, $top_cell)\nreport('live')\n"+rules), 0o600)
	s, openErr := script.Open(path)
	if err := cmp.Or(err, openErr); err != nil {
		t.Fatal(err)
	}
	return func(ctx context.Context, top *layout.Cell) (*drc.Deck, error) {
		return s.Deck(ctx, top, script.Options{Layout: file})
	}
}

func markersOf(o *drc.Outcome) (all []string) {
	for _, rule := range o.Rules {
		for _, m := range rule.Markers {
			all = append(all, fmt.Sprint(rule.ID, m.Points, m.Holes))
		}
	}
	return all
}

func TestACheckerHasTheMarkersOfAFreshRunOfAScript(t *testing.T) {
	t.Parallel()
	editing := layouttest.NewEditing(t, layouttest.Random(t, 1, layouttest.Options{Size: 12, TopShapes: 60, Placements: 4}).Top, 1)
	load, loads := loaderOf(t, editing.Top, `
a, b = input(1, 0), input(2, 0)
(a & b).with_area(20, 24).is_empty? ? a.space(3).output('if empty') : a.width(3).output('if not')
b.width(2).output('if odd') if input(3, 0).count.odd?
source.select('-', '+c1').input(1, 0).space(4).output('selected')
source.cell('c1').input(2, 0).and(a).output('other cell')
source.touching(-0.03, -0.03, 0.04, 0.04).input(2, 0).output('narrowed')
extent.sized(-60).not(a.sized(9)).output('extent')
connect(a, b)
antenna_check(a, b, 1.5).output('antenna')
a.nets.space(8, props_ne).output('other nets')
`), 0
	checker, err := drc.NewChecker(t.Context(), editing.Top, func(ctx context.Context, top *layout.Cell) (*drc.Deck, error) {
		loads++
		return load(ctx, top)
	}, drc.Options{Tile: 0.05})
	if err != nil {
		t.Fatal(err)
	}
	defer checker.Close()
	const edits = 16
	for edit := range edits {
		editing.Edit()
		_, err := checker.Update(t.Context(), editing.Top)
		got, outcomeErr := checker.Outcome(t.Context())
		deck, loadErr := load(t.Context(), editing.Top)
		want, runErr := drc.Run(t.Context(), editing.Top, deck, drc.Options{})
		if err := cmp.Or(err, outcomeErr, loadErr, runErr); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(markersOf(got), markersOf(want)) || want.Violations() == 0 {
			t.Fatalf("edit %d: got %d markers, want %d", edit, got.Violations(), want.Violations())
		}
	}
	if loads > edits*3/4 {
		t.Errorf("the script was run %d times for %d edits", loads, edits)
	}
}

func TestAScriptSeesTheLayoutAsItWasEdited(t *testing.T) {
	t.Parallel()
	var b layout.Builder
	layer, box := layout.Layer{Number: 1}, geom.Rect{MaxX: 10, MaxY: 10}
	b.Cell("top").Box(layer, box.Grow(100))
	b.Cell("spare").Box(layer, box)
	top := layouttest.Build(t, &b, "top")
	editor := layout.NewEditor(top.Layout())
	_, drawErr := editor.AddBox("top", layer, box)
	_, placeErr := editor.Place("top", "spare", geom.Transform{})
	after, topErr := editor.Layout().Top("top")
	if err := cmp.Or(drawErr, placeErr, topErr); err != nil {
		t.Fatal(err)
	}
	for _, edited := range []string{
		"source.layout.top_cells.size == 1", "source.cell_obj.shapes(source.layout.layer(1, 0)).each.to_a.size == 2",
	} {
		load := loaderOf(t, top, "input(1, 0).width("+edited+" ? 1.0 : 0.001).output('r')")
		checker, err := drc.NewChecker(t.Context(), top, load, drc.Options{})
		if err != nil {
			t.Fatal(err)
		}
		before := checker.Violations()
		if _, err := checker.Update(t.Context(), after); err != nil || before != 0 || checker.Violations() == 0 {
			t.Errorf("%s: got %d violations, then %d and %v; want none, then some", edited, before, checker.Violations(), err)
		}
		checker.Close()
	}
}
