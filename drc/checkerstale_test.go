package drc_test

import (
	"cmp"
	"context"
	"fmt"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// Each case of this file makes the edits that could leave one kind of result out of date.

// A step is one edit, given the top cell as it then is.
type step func(e *layout.Editor, top *layout.Cell) error

func rect(x1, y1, x2, y2 int32) geom.Rect { return geom.Rect{MinX: x1, MinY: y1, MaxX: x2, MaxY: y2} }

func drawing(layer uint32, r geom.Rect) step {
	return func(e *layout.Editor, _ *layout.Cell) error {
		_, err := e.AddBox("top", layout.Layer{Number: layer}, r)
		return err
	}
}

// framed returns a builder whose cell "top" has a shape on the layers 1 and 2 in two far corners.
func framed() *layout.Builder {
	b := &layout.Builder{Unit: unit}
	for layer := range uint32(2) {
		b.Cell("top").Box(layout.Layer{Number: 1 + layer}, rect(-100, -100, -90, -90))
		b.Cell("top").Box(layout.Layer{Number: 1 + layer}, rect(990, 990, 1000, 1000))
	}
	return b
}

func topOf(t *testing.T, l *layout.Layout) *layout.Cell {
	top, err := l.Top("top")
	if err != nil {
		t.Fatal(err)
	}
	return top
}

func followSteps(t *testing.T, top *layout.Cell, load drc.DeckLoader, options drc.Options, steps ...step) {
	t.Helper()
	checker, err := drc.NewChecker(t.Context(), top, load, options)
	if err != nil {
		t.Fatal(err)
	}
	defer checker.Close()
	editor := layout.NewEditor(top.Layout())
	for i, edit := range steps {
		editErr := edit(editor, top)
		top = topOf(t, editor.Layout())
		_, updateErr := checker.Update(t.Context(), top)
		got, outcomeErr := checker.Outcome(t.Context())
		fresh, loadErr := load(t.Context(), top)
		if err := cmp.Or(editErr, updateErr, outcomeErr, loadErr); err != nil {
			t.Fatal(err)
		}
		sameMarkers(t, fmt.Sprint("step ", i), got, run(t, top, fresh, options))
	}
}

func starlark(source string) drc.DeckLoader {
	return func(ctx context.Context, top *layout.Cell) (*drc.Deck, error) {
		return deck.Parse(ctx, "rules.star", []byte(source), deck.Options{Top: top})
	}
}

func TestACheckerJudgesALongRectangleAgain(t *testing.T) {
	b := framed()
	b.Cell("top").Box(layout.Layer{Number: 1}, rect(0, 0, 500, 10))
	rules := deckOf([]operation{{name: "large", result: drc.Layer(1, 0).SelectedIf("shape.area > 80").Sized(-unit)}})
	followSteps(t, layouttest.Build(t, b, "top"), fixed(rules), drc.Options{Tile: 100 * unit}, drawing(1, rect(480, 0, 500, 50)))
}

func TestACheckerStoresAFarInputAgain(t *testing.T) {
	b := framed()
	b.Cell("top").Box(layout.Layer{Number: 1}, rect(0, 0, 500, 10))
	both := drc.Layer(1, 0).Not(drc.Layer(2, 0))
	rules := deckOf([]operation{
		{name: "far", result: both.Sized(60 * unit).Sized(60 * unit).Not(drc.Layer(2, 0))},
		{name: "all", result: both},
		{name: "large", result: both.WithArea(2000*unit*unit, 4990*unit*unit)},
		{name: "edges", result: both.Edges().Space(120 * unit)},
	})
	var steps []step
	for i := range int32(4) {
		steps = append(steps, drawing(2, rect(450-50*i, 0, 455-50*i, 5+i%2*5)), drawing(1, rect(20+50*i, 30, 260+50*i, 31+i)))
	}
	followSteps(t, layouttest.Build(t, b, "top"), fixed(rules), drc.Options{Tile: 100 * unit}, steps...)
}

func TestACheckerIndexesAHugePolygonAgain(t *testing.T) {
	b := framed()
	for i := range int32(35) {
		b.Cell("top").Box(layout.Layer{Number: 1}, rect(0, 20*i, 684, 20*i+4))
		b.Cell("top").Box(layout.Layer{Number: 1}, rect(20*i, 0, 20*i+4, 684))
	}
	b.Cell("top").Box(layout.Layer{Number: 2}, rect(308, 308, 310, 310))
	rules := starlark(`
a, b = layer(1, 0).merged(), layer(2, 0)
rule("raw", "", b.raw().interacting(a))
rule("of edges", "", a.interacting(b.edges().raw()))
rule("pairs", "", b.width(1).interacting(a))
`)
	var steps []step
	for i := range int32(6) { // a hole gets smaller, and the polygon keeps its bounds and its number of points
		steps = append(steps, drawing(1, rect(304, 304, 305+i, 320)))
	}
	followSteps(t, layouttest.Build(t, b, "top"), rules, drc.Options{Tile: 2000 * unit, Threads: 1}, steps...)
}

func TestACheckerKeepsWaivingCells(t *testing.T) {
	b := framed()
	b.Cell("thin").Box(layout.Layer{Number: 1}, rect(0, 0, 2, 20))
	b.Cell("top").Place(b.Cell("thin"), geom.Transform{})
	top, rules := layouttest.Build(t, b, "top"), fixed(deckOf([]operation{{name: "width", result: drc.Layer(1, 0).Width(4 * unit)}}))
	for _, cell := range []string{"thin", "top"} {
		followSteps(t, top, rules, drc.Options{WaiveCells: []string{cell}},
			drawing(1, rect(10, 0, 20, 10)), drawing(1, rect(10, 20, 12, 30)))
	}
}

func TestACheckerCountsShapesOfNoAreaAgain(t *testing.T) {
	b := framed()
	b.Cell("flat").Box(layout.Layer{Number: 1}, rect(0, 0, 0, 20))
	b.Cell("top").Place(b.Cell("flat"), geom.Transform{})
	rules := starlark(`rule("r", "", layer(1, 0).width(5 if zero_area_shapes().count() > 1 else 0.5))`)
	followSteps(t, layouttest.Build(t, b, "top"), rules, drc.Options{}, func(e *layout.Editor, _ *layout.Cell) error {
		_, err := e.Place("top", "flat", geom.Transform{}.Moved(50, 0))
		return err
	})
}

func TestACheckerKeepsAShapeOfNoAreaThatLeavesARepetition(t *testing.T) {
	var b model.Builder
	var shared, top model.Draft
	shared.On(model.Layer{Number: 1}).Box(rect(0, 0, 0, 3))
	shared.On(model.Layer{Number: 1}).Box(rect(2, 0, 4, 3))
	inline := b.Inline("top", 1)
	for i := range int32(3) {
		top.Place(inline, geom.R0, geom.Point{X: 12 * i, Y: 12 * i})
	}
	err := cmp.Or(b.Define(inline, &shared), b.Define(b.Ref("top"), &top))
	built, finishErr := b.Finish(model.Header{Unit: unit})
	if err := cmp.Or(err, finishErr); err != nil {
		t.Fatal(err)
	}
	l, options := (*layout.Layout)(built.Handle()), drc.Options{}
	followSteps(t, topOf(t, l), starlark(`rule("r", "", zero_area_shapes())`), options, func(e *layout.Editor, top *layout.Cell) error {
		for s, err := range top.Search(t.Context(), layout.Query{Window: rect(15, 13, 15, 13)}) {
			return cmp.Or(err, e.Delete(s.ID()))
		}
		return layout.ErrNoElement
	})
}
