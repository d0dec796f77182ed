package drc_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/testkit/layouttest"
)

// An equality is one result, written for merged layers and in another way that means the same.
type equality struct {
	name          string
	merged, other drc.Result
}

// oneByOne returns merged shapes that the engine no longer knows to be merged, and so takes one at a time.
func oneByOne[R interface {
	Merged() R
	Moved(dx, dy float64) R
	Raw() R
}](a R) R {
	return a.Merged().Moved(unit, 0).Moved(-unit, 0).Raw()
}

func relationEqualities() []equality {
	a, b := drc.Layer(1, 0), drc.Layer(2, 0)
	big, e, f := b.Sized(3*unit), a.Edges(), b.Edges()
	each, eachEdge := oneByOne(a), oneByOne(e)
	return []equality{
		{"interacting", a.Interacting(b), each.Interacting(b)},
		{"overlapping", a.NotOverlapping(b), each.NotOverlapping(b)},
		{"inside", a.Inside(big), each.Inside(big)},
		{"covering", big.Covering(a), oneByOne(big).Covering(a)},
		{"not covering", big.NotCovering(a), oneByOne(big).NotCovering(a)},
		{
			"touching edges", drc.Apply[drc.Polygons](a, "interacting", drc.Args{"other": f}),
			drc.Apply[drc.Polygons](each, "interacting", drc.Args{"other": f}),
		},
		{"edges interacting", e.Interacting(b), eachEdge.Interacting(b)},
		{"edges inside", e.Inside(big), eachEdge.Inside(big)},
		{"edges outside", e.Outside(b), eachEdge.Outside(b)},
		{"edges on edges", e.InteractingEdges(f), eachEdge.InteractingEdges(f)},
		{"edges apart from edges", e.NotInteractingEdges(f), eachEdge.NotInteractingEdges(f)},
		{"edges along edges", e.InsideEdges(a.Not(b).Edges()), eachEdge.InsideEdges(a.Not(b).Edges())},
		{"perimeter", a.WithPerimeter(20*unit, 90*unit), each.WithPerimeter(20*unit, 90*unit)},
		{"aspect", a.WithBBoxAspectRatio(1.5, 4), each.WithBBoxAspectRatio(1.5, 4)},
		{"wider", a.WiderThan(5 * unit), each.WiderThan(5 * unit)},
	}
}

// termEqualities hold drc expressions to the operations on whole layers that mean the same.
func termEqualities() []equality {
	a, b := drc.Layer(1, 0), drc.Layer(2, 0)
	term := func(name string, operands ...drc.Term) drc.Term { return drc.NewTerm(name, nil, operands...) }
	polygons := func(of drc.Polygons, t drc.Term) drc.Polygons {
		return drc.Apply[drc.Polygons](of, "drc", drc.Args{"expression": t})
	}
	firstEdges := func(of drc.Polygons, t drc.Term) drc.Edges {
		return drc.Apply[drc.EdgePairs](of, "drc", drc.Args{"expression": t}).FirstEdges().Merged()
	}
	primary, other := term("primary"), drc.NewTerm("secondary", drc.Args{"layer": b.Merged()})
	small, cuts := drc.NewTerm("area", drc.Args{"<": 30 * unit * unit}), a.Rectangles()
	near := drc.Args{"<": 3 * unit, "metric": "projection", "shielded": false}
	options := []drc.CheckOption{drc.Projection, drc.Unshielded}
	either, shared := term("if_any", term("overlapping", other), small), term("&", primary, other)
	return []equality{
		{"either", polygons(a, either), polygons(oneByOne(a), either)},
		{"all", polygons(a, term("if_all", term("interacting", other), small)), a.Interacting(b).WithArea(0, 30*unit*unit)},
		{"none", polygons(a, term("if_none", term("inside", other), small)), a.NotInside(b).WithArea(30*unit*unit, math.Inf(1))},
		{"shared", polygons(a, shared).Merged(), a.And(b)},
		{"left", polygons(a, term("-", primary, other)).Merged(), a.Not(b)},
		{
			"met twice", polygons(a, drc.NewTerm("interacting", drc.Args{">=": 2}, other)),
			a.Interacting(b).Using(drc.Args{"count": []float64{2, 1e6}}),
		},
		{"grown boxes", polygons(cuts, drc.NewTerm("sized", drc.Args{"distance": unit})).Merged(), cuts.Sized(unit).Merged()},
		{
			"boxes near others", firstEdges(cuts, drc.NewTerm("separation", near, other)),
			cuts.Separation(b, 3*unit, options...).FirstEdges().Merged(),
		},
		{"boxes in others", firstEdges(cuts, drc.NewTerm("enclosed", near, other)), cuts.Enclosed(b, 3*unit, options...).FirstEdges().Merged()},
		{"width", firstEdges(a, drc.NewTerm("width", near)), firstEdges(oneByOne(a), drc.NewTerm("width", near))},
	}
}

func testEqualities(t *testing.T, equalities []equality) {
	var merged, other []operation
	for _, s := range equalities {
		merged, other = append(merged, operation{name: s.name, result: s.merged}), append(other, operation{name: s.name, result: s.other})
	}
	fired := map[string]bool{}
	for kind, options := range []layouttest.Options{{Size: 4, TopShapes: 160, Placements: 6}, sparse} {
		for seed := range seeds(2) {
			top := sample(t, seed, options).Top
			want := run(t, top, deckOf(other), drc.Options{})
			for _, tile := range []float64{0, 31 * unit} {
				sameMarkers(t, fmt.Sprintf("kind %d, seed %d, tile %g", kind, seed, tile), run(t, top, deckOf(merged), drc.Options{Tile: tile}), want)
			}
			for _, rule := range want.Rules {
				fired[rule.ID] = fired[rule.ID] || rule.Count > 0
			}
		}
	}
	for name, any := range fired {
		if !any {
			t.Errorf("no layout violates %s", name)
		}
	}
}

var sparse = layouttest.Options{Size: 12, TopShapes: 120, Placements: 4}

func TestSelectionsAgreeWithTestingEachShape(t *testing.T) {
	testEqualities(t, relationEqualities())
}

func TestExpressionsAgreeWithOperationsOnLayers(t *testing.T) {
	testEqualities(t, termEqualities())
}
