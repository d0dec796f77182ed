package gdswrite_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/gdsread"
	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

var metal = layout.Layer{Number: 1}

// flat lists the placed shapes that have an area, and the labels, sorted.
func flat(c *layout.Cell) (lines []string) {
	for s := range c.Window(geom.Everywhere()) {
		if s.Bounds.Overlaps(s.Bounds) {
			lines = append(lines, fmt.Sprint(s.Layer, slices.SortedFunc(slices.Values(s.AppendOutline(nil)), geom.Point.Compare)))
		}
	}
	for label, err := range c.Labels(context.Background(), geom.Everywhere()) {
		lines = append(lines, fmt.Sprint(label.Layer, label.Text, label.At, err))
	}
	slices.Sort(lines)
	return lines
}

func roundTrip(t *testing.T, top *layout.Cell) *layout.Cell {
	t.Helper()
	var file bytes.Buffer
	if err := gdswrite.Write(t.Context(), &file, top.Layout()); err != nil {
		t.Fatal(err)
	}
	l, err := gdsread.Read(t.Context(), &file, gdsread.Options{})
	if err != nil {
		t.Fatal(err)
	}
	again, err := l.Top(top.Name())
	if err != nil {
		t.Fatal(err)
	}
	if l.Unit() != top.Layout().Unit() || !slices.Equal(flat(again), flat(top)) {
		t.Error("the layout reads back differently")
	}
	return again
}

func TestRandomLayouts(t *testing.T) {
	for seed := range uint64(8) {
		top := layouttest.Random(t, seed, layouttest.Options{Slanted: true, OffGrid: seed%2 == 1}).Top
		roundTrip(t, top)
	}
}

func TestPropertiesAndLabelStylesAreWritten(t *testing.T) {
	top := layouttest.Annotated(t)
	if got, want := layouttest.Dump(roundTrip(t, top).Layout()), layouttest.Dump(top.Layout()); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestColumnsFollowTheCellsXAxisAndRowsItsYAxis(t *testing.T) {
	steps := []geom.Point{{X: 10}, {Y: 10}, {X: -10}, {Y: -10}, {X: 10, Y: 7}}
	for i := range 8 * len(steps) * len(steps) * 2 {
		turn := geom.Place(geom.Orientation(i%8), geom.Point{X: 5})
		array := layout.Array{Columns: 4, Rows: uint32(1 + i/200*2), Column: steps[i/8%5], Row: steps[i/40%5]}
		array.Row.X, array.Row.Y = 7*array.Row.X, 7*array.Row.Y
		top := build(t, func(top, leaf *layout.Draft) { top.PlaceArray(leaf, turn, array) })
		again := model.Unwrap(roundTrip(t, top))
		for k := range uint32(again.Placements().Len()) {
			_, _, a := again.Placement(k)
			if a == nil {
				continue
			}
			own := geom.Place(geom.Orientation(i%8), geom.Point{})
			columnX, columnY := own.Map(math.Hypot(a.Column.X, a.Column.Y), 0)
			rowX, rowY := own.Map(0, math.Hypot(a.Row.X, a.Row.Y))
			if a.Column != (model.Step{X: columnX, Y: columnY}) || a.Row != (model.Step{X: rowX, Y: rowY}) {
				t.Fatalf("%+v under %v is written as %+v", array, turn, *a)
			}
		}
		upright := array.Column.X*array.Column.Y == 0 && (array.Rows == 1 || array.Column.X*array.Row.X+array.Column.Y*array.Row.Y == 0)
		if upright && again.ContentHash(0) != model.Unwrap(top).ContentHash(0) {
			t.Fatalf("%+v under %v is no longer the same one array", array, turn)
		}
	}
}

func TestALargeSkewedArrayStaysWhole(t *testing.T) {
	var file bytes.Buffer
	top := build(t, func(top, leaf *layout.Draft) {
		top.PlaceArray(leaf, geom.Transform{}, layout.Array{
			Columns: 1000, Rows: 1000, Column: geom.Point{X: 9, Y: 1}, Row: geom.Point{X: 1, Y: 9},
		})
	})
	if err := gdswrite.Write(t.Context(), &file, top.Layout()); err != nil || file.Len() > 400 {
		t.Errorf("%d bytes, error %v", file.Len(), err)
	}
}

// build returns a top cell that may place a small leaf.
func build(t *testing.T, draw func(top, leaf *layout.Draft)) *layout.Cell {
	b := layout.Builder{Unit: 0.00025}
	b.Cell("leaf").Box(metal, geom.Rect{MaxX: 2, MaxY: 1})
	draw(b.Cell("top"), b.Cell("leaf"))
	return layouttest.Build(t, &b, "top")
}

func TestWhatOneRecordCannotHold(t *testing.T) {
	roundTrip(t, build(t, func(top, leaf *layout.Draft) {
		var saw []geom.Point
		for x := range int32(20_000) {
			saw = append(saw, geom.Point{X: 10 * x, Y: x % 2 * 10})
		}
		top.Path(metal, geom.Path{Spine: saw, Width: 2})
		top.PlaceArray(leaf, geom.Transform{}, layout.Array{Columns: 33_000, Rows: 1, Column: geom.Point{X: 3}})
		top.PlaceArray(leaf, geom.Transform{}, layout.Array{Columns: 2, Rows: 2, Column: geom.Point{X: 2e9}, Row: geom.Point{Y: -2e9}})
	}))
}

func TestInlineCellsGetNames(t *testing.T) {
	var b model.Builder
	var top, box model.Draft
	box.On(model.Layer(metal)).Box(geom.Rect{MaxX: 1, MaxY: 1})
	inline := b.Inline("top", 1)
	top.Place(inline, geom.R90, geom.Point{X: 5})
	err := errors.Join(b.Define(inline, &box), b.Define(b.Ref("top"), &top), b.Define(b.Ref("top$1")))
	l, failure := b.Finish(model.Header{Unit: 0.001})
	if err != nil || failure != nil {
		t.Fatal(err, failure)
	}
	if got := layouttest.DumpCell(roundTrip(t, (*layout.Cell)(l.Cell("top").Handle()))); got != "place top$2 *1 r90 5,0\n" {
		t.Errorf("got %s", got)
	}
}

func TestRefusals(t *testing.T) {
	for want, draw := range map[string]func(top, leaf *layout.Draft){
		"layer 70000/0 has a number over 65535": func(top, _ *layout.Draft) { top.Box(layout.Layer{Number: 70_000}, geom.Rect{}) },
		"label of 70000 bytes":                  func(top, _ *layout.Draft) { top.Label(metal, strings.Repeat("x", 70_000), geom.Point{}) },
		"too large for GDSII": func(top, leaf *layout.Draft) {
			top.PlaceArray(leaf, geom.Transform{}, layout.Array{Columns: 1e9, Rows: 1e9, Column: geom.Point{X: 1}, Row: geom.Point{Y: 1}})
		},
	} {
		if err := gdswrite.Write(t.Context(), io.Discard, build(t, draw).Layout()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSinkErrorIsKept(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if err := gdswrite.Write(t.Context(), w, build(t, func(_, _ *layout.Draft) {}).Layout()); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestALongPolygonIsCutIntoPiecesThatFitARecord(t *testing.T) {
	saw := geom.Polygon{{X: 20_000, Y: -5}, {Y: -5}}
	for x := range int32(20_000) {
		saw = append(saw, geom.Point{X: x, Y: x % 2})
	}
	var file bytes.Buffer
	written := gdswrite.Write(t.Context(), &file, build(t, func(top, _ *layout.Draft) { top.Polygon(metal, saw) }).Layout())
	l, err := gdsread.Read(t.Context(), &file, gdsread.Options{})
	if written != nil || err != nil {
		t.Fatal(written, err)
	}
	area, longest := 0.0, 0
	for s := range l.Tops()[1].Window(geom.Everywhere()) {
		outline := s.AppendOutline(nil)
		area, longest = area+outline.Area(), max(longest, len(outline))
	}
	if area != saw.Area() || longest > 8190 {
		t.Errorf("the area is %g, not %g, and the longest piece has %d points", area, saw.Area(), longest)
	}
}
