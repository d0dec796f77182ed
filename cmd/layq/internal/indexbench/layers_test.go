package indexbench

import (
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

func TestLayersAreFlattenedAndSummed(t *testing.T) {
	var b layout.Builder
	via, chip := b.Cell("via"), b.Cell("chip")
	via.Box(layout.Layer{Number: 1}, geom.Rect{MaxX: 10, MaxY: 10})
	chip.PlaceArray(via, geom.Transform{}, layout.Array{Columns: 5, Rows: 4, Column: geom.Point{X: 30}, Row: geom.Point{Y: 30}})
	chip.Box(layout.Layer{Number: 2}, geom.Rect{MaxX: 200, MaxY: 10})
	chip.Label(layout.Layer{Number: 3}, "no shape", geom.Point{})
	built, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	top := built.Tops()[0]
	table, err := Layers(t.Context(), top, top.Summaries(), func(_, _ int64) {})
	if err != nil {
		t.Fatal(err)
	}
	want := map[any]int{"1/0": 20, "2/0": 1, "all": 21}
	if len(table.Rows) != len(want)*len(indexKinds) {
		t.Errorf("%d rows", len(table.Rows))
	}
	for _, row := range table.Rows {
		if table.Value(row, "rects") != want[table.Value(row, "layer")] {
			t.Errorf("the row %v has the wrong count", row)
		}
	}
}
