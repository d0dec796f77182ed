package drc_test

import (
	"fmt"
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
			child, place, columns := int(number(int32(level))), geom.Place(geom.Orientation(number(8)), pt(number(reach), number(reach))), 1+number(2)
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

func TestAHierarchyDoesNotDifferFromItsFlatTwin(t *testing.T) {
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
