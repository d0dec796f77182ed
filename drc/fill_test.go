package drc_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// fits reports whether a picture has all pixels of a rectangle.
func (a picture) fits(r geom.Rect) bool {
	all := true
	eachPoint(geom.Rect{MinX: r.MinX, MinY: r.MinY, MaxX: r.MaxX - 1, MaxY: r.MaxY - 1}, func(p geom.Point) { all = all && a[p] })
	return all
}

// filled returns the boxes that a deck of one rule puts on a layer, and the filled cell.
func filled(t *testing.T, top *layout.Cell, fill drc.Polygons) (boxes []geom.Rect, after *layout.Cell) {
	t.Helper()
	l, err := drc.Fill(t.Context(), top, &drc.Deck{Rules: []drc.Rule{{ID: "1/7", Results: []drc.Result{fill}}}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	after, err = l.Top(top.Name())
	if err != nil {
		t.Fatal(err)
	}
	for s := range after.Window(geom.Everywhere(), layout.Layer{Number: 1, Datatype: 7}) {
		boxes = append(boxes, s.Bounds)
	}
	return boxes, after
}

func texts(boxes []geom.Rect) (all []string) {
	for _, r := range boxes {
		all = append(all, r.String())
	}
	return all
}

func TestFillAgreesWithBruteForce(t *testing.T) {
	for seed := range seeds(4) {
		s, rng := sample(t, seed, layouttest.Options{Size: 8, TopShapes: 60, Placements: 3}), rand.New(rand.NewPCG(seed, 0))
		pa, pb := paint(s.Shapes, 1), paint(s.Shapes, 2)
		a, b := drc.Layer(1, 0), drc.Layer(2, 0)
		room := a.Sized(9 * unit).Not(a.Or(b.Sized(unit)))
		want := pa.sized(9).combine(pa, func(a, b bool) bool { return a && !b }).combine(pb.sized(1), func(a, b bool) bool { return a && !b })

		size, margin, origin := pt(1+rng.Int32N(3), 1+rng.Int32N(3)), rng.Int32N(2), pt(rng.Int32N(99), -rng.Int32N(99))
		column, row := pt(size.X+1+rng.Int32N(2), rng.Int32N(3)-1), pt(int32(seed%2), size.Y+2)
		um := func(p geom.Point) []float64 { return []float64{float64(p.X) * unit, float64(p.Y) * unit} }
		fill := room.Fill(um(size)[0], um(size)[1]).Using(drc.Args{
			"hstep": um(column), "vstep": um(row), "origin": um(origin), "margin": float64(margin) * unit,
		})
		var boxes []geom.Rect
		for p := range want {
			x, y, area := p.X-origin.X, p.Y-origin.Y, column.X*row.Y-column.Y*row.X
			box := geom.RectOf(p, pt(p.X+size.X, p.Y+size.Y))
			if (x*row.Y-y*row.X)%area == 0 && (y*column.X-x*column.Y)%area == 0 && want.fits(box.Grow(int64(margin))) {
				boxes = append(boxes, box)
			}
		}
		if len(boxes) == 0 {
			t.Fatalf("seed %d: nothing fits", seed)
		}

		got, after := filled(t, s.Top, fill)
		sameTexts(t, fmt.Sprintf("seed %d, in the layout", seed), texts(got), texts(boxes))
		for _, options := range []drc.Options{{Tile: 23 * unit, Threads: 3}, {Plain: true}} {
			var marked []geom.Rect
			for _, m := range run(t, s.Top, deckOf([]operation{{name: "fill", result: fill}}), options).Rules[0].Markers {
				marked = append(marked, m.Bounds())
			}
			sameTexts(t, fmt.Sprintf("seed %d, as markers", seed), texts(marked), texts(boxes))
		}

		densities, err := drc.Densities(t.Context(), s.Top, after, nil)
		whole := float64(after.Extent().Width() * after.Extent().Height())
		wanted := drc.FilledLayer{
			Fill: layout.Layer{Number: 1, Datatype: 7}, Drawn: layout.Layer{Number: 1}, Added: uint64(len(boxes)),
			Before: float64(len(pa)) / whole, After: float64(len(pa)+len(boxes)*int(size.X*size.Y)) / whole,
		}
		if err != nil || len(densities) != 1 || densities[0] != wanted {
			t.Errorf("seed %d: the densities are %v, %v; want %v", seed, densities, err, wanted)
		}
	}
}

func TestChosenOriginsLeaveNoRoomUnused(t *testing.T) {
	for seed := range seeds(3) {
		s := sample(t, seed, layouttest.Options{Size: 8, TopShapes: 40, Placements: 2})
		for _, option := range []string{"auto_origin", "multi_origin"} {
			room := paint(s.Shapes, 1).sized(1)
			polygons := room.polygons()
			boxes, _ := filled(t, s.Top, drc.Layer(1, 0).Sized(unit).Fill(4*unit, 3*unit).Using(drc.Args{option: true}))
			for _, box := range boxes {
				if !room.fits(box) {
					t.Fatalf("seed %d, %s: %v lies outside the room, or on other fill", seed, option, box)
				}
				eachPoint(geom.RectOf(box.Min(), pt(box.MaxX-1, box.MaxY-1)), func(p geom.Point) { delete(room, p) })
			}
			for _, polygon := range polygons {
				if option == "auto_origin" && polygon.shared(room, 0) < len(polygon) { // one round need only put something there
					continue
				}
				for p := range polygon {
					if box := geom.RectOf(p, pt(p.X+4, p.Y+3)); room.fits(box) {
						t.Fatalf("seed %d, %s: %v is left empty", seed, option, box)
					}
				}
			}
		}
	}
}

func TestTheRoundsOfAFillKeepTheirMargin(t *testing.T) {
	// With so long a step, each round places one rectangle.
	args := drc.Args{"multi_origin": true, "fill_margin": 3 * unit, "hstep": 900 * unit, "vstep": 900 * unit}
	for seed := range seeds(3) {
		s := sample(t, seed, layouttest.Options{Size: 8, TopShapes: 40, Placements: 2})
		boxes, _ := filled(t, s.Top, drc.Layer(1, 0).Sized(unit).Fill(2*unit, 2*unit).Using(args))
		for _, polygon := range paint(s.Shapes, 1).sized(1).polygons() {
			own := slices.DeleteFunc(slices.Clone(boxes), func(box geom.Rect) bool { return !polygon.fits(box) })
			for i, box := range own {
				if slices.ContainsFunc(own[:i], box.Grow(3).Overlaps) {
					t.Fatalf("seed %d: %v is too near other fill", seed, box)
				}
			}
		}
	}
}

func TestFillRefusesWhatItCannotPlace(t *testing.T) {
	top, a := sample(t, 1, crowded).Top, drc.Layer(1, 0)
	for want, rule := range map[string]drc.Rule{
		"must be a layer":         {ID: "1/7x", Results: []drc.Result{a.Fill(1, 1)}},
		"straight from fill":      {ID: "1/7", Results: []drc.Result{a.Fill(1, 1).Sized(1)}},
		"must lead to the right":  {ID: "1/7", Results: []drc.Result{a.Fill(1, 1).Using(drc.Args{"hstep": -1})}},
		"must turn to the left":   {ID: "1/7", Results: []drc.Result{a.Fill(1, 1).Using(drc.Args{"hstep": []int{1, 1}, "vstep": []int{1, 1}})}},
		"more than 0":             {ID: "1/7", Results: []drc.Result{a.Fill(0, 1)}},
		"not both":                {ID: "1/7", Results: []drc.Result{a.Fill(1, 1).Using(drc.Args{"origin": 1, "auto_origin": true})}},
		"needs multi_origin":      {ID: "1/7", Results: []drc.Result{a.Fill(1, 1).Using(drc.Args{"fill_margin": 1})}},
		"steps are in micrometre": {ID: "1/7", Results: []drc.Result{drc.Box(0, 0, 1e5, 1e5).Fill(unit, unit)}},
	} {
		if _, err := drc.Fill(t.Context(), top, &drc.Deck{Rules: []drc.Rule{rule}}, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
