package drc_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

func diff(t *testing.T, a, b *layout.Cell, options drc.DiffOptions) *drc.Outcome {
	t.Helper()
	outcome, err := drc.Diff(t.Context(), a, b, options)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

// edited returns a hierarchy in which a few of the numbers differ by edit, and its flat shapes.
func edited(t *testing.T, seed, edit uint64) (*layout.Cell, []layouttest.Shape) {
	same, own := rand.New(rand.NewPCG(seed, 0)), rand.New(rand.NewPCG(seed, edit))
	number := func(below int32) int32 {
		n := same.Int32N(below)
		if own.IntN(80) == 0 {
			return own.Int32N(below)
		}
		return n
	}
	b := layout.Builder{Unit: unit}
	var flat [][]layouttest.Shape
	name := func(level int) string { return fmt.Sprint("c", level, "_", edit) }
	for level := range 4 {
		cell, reach := b.Cell(name(level)), int32(20)<<level
		var shapes []layouttest.Shape
		for range 4 {
			r := box(number(reach), number(reach), 1+number(8), 1+number(8))
			corners := r.Corners()
			cell.Box(metal, r)
			shapes = append(shapes, layouttest.Shape{Layer: metal, Outline: corners[:]})
		}
		for range min(level, 1) * 3 {
			child, place, columns := int(number(int32(level))), geom.Place(geom.Orientation(number(8)), pt(number(reach), number(reach))), 1+
				number(2)
			cell.PlaceArray(b.Cell(name(child)), place, layout.Array{Columns: uint32(columns), Rows: 1, Column: pt(reach, 3)})
			for i := range int64(columns) {
				for _, s := range flat[child] {
					shapes = append(shapes, layouttest.Shape{Layer: metal, Outline: place.Moved(i*int64(reach), i*3).AppendPolygon(nil, s.Outline)})
				}
			}
		}
		flat = append(flat, shapes)
	}
	return layouttest.Build(t, &b, name(3)), flat[3]
}

func TestDiffAgreesWithBruteForce(t *testing.T) {
	for seed := range seeds(12) {
		a, shapesA := edited(t, seed, 1)
		b, shapesB := edited(t, seed, 2)
		xor := paint(shapesA, 1).combine(paint(shapesB, 1), func(a, b bool) bool { return a != b })
		for tolerance := range int32(4) {
			want := xor.pick(func(p picture) (wide bool) {
				for q := range p {
					square := picture{}
					eachPoint(box(q.X, q.Y, tolerance, tolerance), func(q geom.Point) { square[q] = true })
					wide = wide || square.shared(p, 0) == len(square)
				}
				return wide
			})
			options := drc.DiffOptions{Options: drc.Options{Tile: 25 * unit}, Tolerance: float64(tolerance) * unit}
			sameTexts(t, fmt.Sprintf("seed %d, tolerance %d", seed, tolerance), describe(diff(t, a, b, options).Rules[0].Markers), want.markers())
		}
	}
}

func TestAHierarchyDoesNotDifferFromItsFlatCopy(t *testing.T) {
	for seed := range seeds(2) {
		s := sample(t, seed, layouttest.Options{Placements: 4, Slanted: true, OffGrid: seed%2 == 0})
		if got := diff(t, s.Top, s.Flat, drc.DiffOptions{}); got.Violations() != 0 || len(got.Rules) != 2 {
			t.Errorf("seed %d: %d differences in %d layers", seed, got.Violations(), len(got.Rules))
		}
	}
}

func TestDiffComparesOnTheFinerGrid(t *testing.T) {
	coarse := layout.Builder{Unit: 0.005}
	coarse.Cell("top").Box(metal, box(0, 0, 100, 100))
	got := diff(t, layouttest.Build(t, &coarse, "top"), boxes(t, box(0, 0, 500, 502)), drc.DiffOptions{})
	if markers := got.Rules[0].Markers; got.Unit != 0.001 || len(markers) != 1 || markers[0].Bounds() != box(0, 500, 500, 2) {
		t.Errorf("got %v in units of %g", markers, got.Unit)
	}
}

func TestDiffComparesOnAGridThatHoldsBoth(t *testing.T) {
	drawn := func(unit, magnification float64, width int32) *layout.Cell {
		b := layout.Builder{Unit: unit}
		b.Cell("child").Box(metal, box(0, 0, width, int32(math.Round(1/unit/magnification))))
		b.Cell("top").Place(b.Cell("child"), geom.NewTransform(false, 0, magnification, geom.Point{}))
		return layouttest.Build(t, &b, "top")
	}
	for want, cells := range map[string][2]*layout.Cell{
		"1 at 0.001, 0 warnings":  {drawn(0.005, 1, 201), drawn(0.002, 1, 503)},
		"0 at 0.001, 0 warnings":  {drawn(0.005, 1, 202), drawn(0.002, 1, 505)},
		"1 at 0.0001, 0 warnings": {drawn(0.001, 0.1, 1001), drawn(0.001, 0.1, 1002)},
		"0 at 0.001, 1 warnings":  {drawn(0.001, 0.1, 1001), drawn(0.001, 1, 100)},
	} {
		o := diff(t, cells[0], cells[1], drc.DiffOptions{})
		if got := fmt.Sprintf("%d at %.6g, %d warnings", o.Violations(), o.Unit, len(o.Warnings)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAToleranceHoldsAtAnyAngle(t *testing.T) {
	for _, heading := range []geom.Point{{X: 1}, {X: 1, Y: 1}, {X: 3, Y: 1}, {X: 7, Y: 2}} {
		for shift := int32(1); shift < 7; shift++ {
			end := pt(500*heading.X, 500*heading.Y)
			var b layout.Builder
			b.Cell("top").Box(metal, box(-900, 0, 10, 10))
			b.Cell("top").Polygon(metal, geom.Polygon{{}, {Y: shift}, pt(end.X, end.Y+shift), end})
			got := diff(t, boxes(t, box(-900, 0, 10, 10)), layouttest.Build(t, &b, "top"), drc.DiffOptions{Tolerance: 0.003}).Violations()
			if width := float64(shift*heading.X) / math.Hypot(float64(heading.X), float64(heading.Y)); got == 1 != (width > 3) {
				t.Errorf("a sliver along %v, %.2f units wide, gives %d differences", heading, width, got)
			}
		}
	}
}
