package oasiswrite_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/oasisread"
	"github.com/layq/layq/oasiswrite"
)

var metal = layout.Layer{Number: 1}

// flat lists the placed shapes that have an area, and the labels, sorted.
func flat(c *layout.Cell) (lines []string) {
	for s := range c.Window(geom.Everywhere()) {
		if s.Bounds.Overlaps(s.Bounds) {
			corners := slices.Compact(slices.SortedFunc(slices.Values(s.AppendOutline(nil)), geom.Point.Compare))
			lines = append(lines, fmt.Sprint(s.Layer, s.Cell.Name(), corners, s.Properties()))
		}
	}
	for label, err := range c.Labels(context.Background(), geom.Everywhere()) {
		lines = append(lines, fmt.Sprint(label.Layer, label.Text, label.At, err))
	}
	slices.Sort(lines)
	return lines
}

// rewritten returns top as it is read back from a file, and the size of that file.
func rewritten(t *testing.T, top *layout.Cell) (again *layout.Cell, size int) {
	t.Helper()
	var file bytes.Buffer
	if err := oasiswrite.Write(t.Context(), &file, top.Layout()); err != nil {
		t.Fatal(err)
	}
	size = file.Len()
	l, err := oasisread.Read(t.Context(), &file, oasisread.Options{})
	if err != nil {
		t.Fatal(err)
	}
	again, err = l.Top(top.Name())
	if err != nil || l.Unit() != top.Layout().Unit() || len(l.Warnings()) > 0 {
		t.Fatalf("error %v, unit %g, warnings %q", err, l.Unit(), l.Warnings())
	}
	return again, size
}

func roundTrip(t *testing.T, top *layout.Cell) (again *layout.Cell, size int) {
	t.Helper()
	again, size = rewritten(t, top)
	if !slices.Equal(flat(again), flat(top)) {
		t.Errorf("this reads back differently:\n%.2000s", layouttest.Dump(top.Layout()))
	}
	return again, size
}

// build returns a top cell that may place a small leaf.
func build(t *testing.T, draw func(top, leaf *layout.Draft)) *layout.Cell {
	b := layout.Builder{Unit: 0.00025}
	b.Cell("leaf").Box(metal, geom.Rect{MaxX: 2, MaxY: 1})
	draw(b.Cell("top"), b.Cell("leaf"))
	return layouttest.Build(t, &b, "top")
}

func TestRandomLayouts(t *testing.T) {
	for seed := range uint64(24) {
		options := layouttest.Options{Slanted: seed&1 != 0, OffGrid: seed&2 != 0, Size: 3 + int32(seed)}
		again, _ := roundTrip(t, layouttest.Random(t, seed, options).Top)
		roundTrip(t, again)
	}
}

// A layout that was read with repetitions holds them as inline cells, so each is written twice.
func TestEqualElementsAtAnyPositions(t *testing.T) {
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 0))
		again, _ := roundTrip(t, build(t, func(top, leaf *layout.Draft) {
			for range 1 + rng.IntN(6) {
				x, y, dx, dy := rng.Int32N(40)-20, rng.Int32N(40)-20, 5*rng.Int32N(3), 5*rng.Int32N(3)
				columns, count, holes := 1+rng.Int32N(60), 1+rng.Int32N(300), rng.IntN(2) == 0
				for i := range count {
					if at := (geom.Point{X: x + i%columns*dx, Y: y + i/columns*dy}); !holes || rng.IntN(20) > 0 {
						top.Box(metal, geom.RectOf(at, at).Grow(1))
						top.Label(metal, "a", at)
						top.Place(leaf, geom.Place(geom.Orientation(seed%8), at))
					}
				}
			}
		}))
		roundTrip(t, again)
	}
}

func TestArraysOfEveryForm(t *testing.T) {
	steps := []geom.Point{{X: 10}, {Y: 70}, {X: -10}, {Y: -70}, {X: 9, Y: 9}, {X: -10, Y: 7}}
	for i := range len(steps) * len(steps) * 4 {
		array := layout.Array{Columns: uint32(1 + i%2*3), Rows: uint32(1 + i/2%2), Column: steps[i/4%6], Row: steps[i/24]}
		roundTrip(t, build(t, func(top, leaf *layout.Draft) { top.PlaceArray(leaf, geom.Place(geom.R90, geom.Point{X: 5}), array) }))
	}
}

func TestStepsMaySpanTheCoordinateRange(t *testing.T) {
	roundTrip(t, build(t, func(top, _ *layout.Draft) {
		const far = math.MaxInt32 - 1
		top.Box(layout.Layer{Number: 70_000, Datatype: 1 << 31}, geom.Rect{MinX: -far, MinY: -far, MaxX: far, MaxY: far})
		top.Polygon(metal, geom.Polygon{{X: -far, Y: -far}, {X: far, Y: far - 1}, {X: far}})
		top.Label(metal, "a", geom.Point{X: -far})
		top.Label(metal, "a", geom.Point{X: far, Y: far})
	}))
}

func TestRepeatsTakeNextToNoRoom(t *testing.T) {
	again, size := rewritten(t, build(t, func(top, leaf *layout.Draft) {
		top.PlaceArray(leaf, geom.Transform{}, layout.Array{Columns: 1e8, Rows: 1e8, Column: geom.Point{X: 3}, Row: geom.Point{Y: 3}})
		for i := range int32(40_000) {
			top.Box(metal, geom.Rect{MinX: i % 200 * 7, MinY: i / 200 * 9, MaxX: i%200*7 + 2, MaxY: i/200*9 + 3})
		}
	}))
	if shapes := again.Summaries()[0].Shapes; size > 400 || shapes != 1e16+40_000 {
		t.Errorf("%d shapes in %d bytes", shapes, size)
	}
}

func TestPropertiesAndLayerNamesAreKept(t *testing.T) {
	again, _ := roundTrip(t, layouttest.Annotated(t))
	dump := layouttest.Dump(again.Layout())
	for _, want := range []string{"7=[clk] 8=[odd]", `label "in" 1,1 2=[pin]`, "61=[row]", "mirror *2 r90 0,100 61=[large]"} {
		if !strings.Contains(dump, want) {
			t.Errorf("no %s in\n%s", want, dump)
		}
	}
	if names := model.Unwrap(again.Layout()).LayerNames[model.Layer(metal)]; !slices.Equal(names, []string{"metal", "wiring"}) {
		t.Errorf("the layer's names are %q", names)
	}
}

func TestAnArrayWithStepsOffTheGridIsListedOrRefused(t *testing.T) {
	withRows := func(rows uint32) *layout.Cell {
		var b model.Builder
		var top, leaf model.Draft
		leaf.On(model.Layer(metal)).Box(geom.Rect{MaxX: 1, MaxY: 1})
		top.PlaceForm(b.Ref("leaf"), model.Form{Array: model.Array{Columns: 9, Rows: rows, Column: model.Step{X: 2.4}, Row: model.Step{Y: 3}}},
			geom.Point{})
		defined := errors.Join(b.Define(b.Ref("leaf"), &leaf), b.Define(b.Ref("top"), &top))
		l, err := b.Finish(model.Header{Unit: 0.001})
		err = errors.Join(defined, err)
		if err != nil {
			t.Fatal(err)
		}
		return (*layout.Cell)(l.Cell("top").Handle())
	}
	roundTrip(t, withRows(3))
	if err := oasiswrite.Write(t.Context(), io.Discard, withRows(1e8).Layout()); err == nil ||
		!strings.Contains(err.Error(), `cell "top": an array`) {
		t.Errorf("got %v", err)
	}
}

func TestSinkErrorIsKept(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if err := oasiswrite.Write(t.Context(), w, build(t, func(_, _ *layout.Draft) {}).Layout()); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestALongStringIsNotCompressed(t *testing.T) {
	for length, compressed := range map[int]bool{30_000: true, 1 << 15: false} {
		_, size := roundTrip(t, build(t, func(top, _ *layout.Draft) { top.Label(metal, strings.Repeat("a", length), geom.Point{}) }))
		if (size < length) != compressed {
			t.Errorf("a label of %d bytes makes a file of %d", length, size)
		}
	}
}

func TestACurveIsGivenByHowItsStepsChange(t *testing.T) {
	var parabola geom.Polygon
	for x := range int32(1000) {
		parabola = append(parabola, geom.Point{X: 1000 * x, Y: 7 * x * x})
	}
	if _, size := roundTrip(t, build(t, func(top, _ *layout.Draft) { top.Polygon(metal, parabola) })); size > 500 {
		t.Errorf("it takes %d bytes", size)
	}
}
