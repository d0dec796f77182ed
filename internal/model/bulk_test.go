package model_test

import (
	"slices"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

func TestABulkGivesWhatAnEditDoes(t *testing.T) {
	for seed := range uint64(20) {
		top := layouttest.Random(t, seed, layouttest.Options{}).Top
		editor := layout.NewEditor(top.Layout())
		if err := editor.AddCell("holder"); err != nil {
			t.Fatal(err)
		}
		if _, err := editor.Place("holder", top.Name(), geom.Transform{}); err != nil {
			t.Fatal(err)
		}
		before, at := model.Unwrap(editor.Layout()), geom.Place(geom.Orientation(seed%8), geom.Point{X: 70, Y: -9})
		bulk := func(cell, child string) model.Bulk {
			return model.Bulk{Cell: cell, Child: child, Arrays: func(yield func(geom.Transform, model.Array) bool) {
				yield(at, model.Array{Columns: 2, Rows: 1, Column: model.Step{X: 30, Y: 4}})
			}}
		}
		got, err := before.With(bulk("holder", top.Name()))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := editor.PlaceArray("holder", top.Name(), at, layout.Array{Columns: 2, Rows: 1, Column: geom.Point{X: 30, Y: 4}}); err != nil {
			t.Fatal(err)
		}
		summaries := func(l *model.Layout) []layout.Summary { return (*layout.Cell)(l.Cell("holder").Handle()).Summaries() }
		if want := summaries(model.Unwrap(editor.Layout())); !slices.Equal(summaries(got), want) {
			t.Errorf("seed %d: got %v, want %v", seed, summaries(got), want)
		}
		if before.Cell("holder").Placements().Len() != 1 {
			t.Errorf("seed %d: the layout that was given has changed", seed)
		}
		for _, bad := range []model.Bulk{bulk(top.Name(), "holder"), bulk("holder", "absent")} {
			if _, err := before.With(bad); err == nil {
				t.Errorf("seed %d: %q is placed in %q", seed, bad.Child, bad.Cell)
			}
		}
	}
}
