package drc_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/testkit/layouttest"
)

// A shortcut is a result that the engine finds in a quick way, and the same result written so that it cannot.
type shortcut struct {
	name         string
	quick, plain drc.Result
}

// oneByOne returns merged shapes that the engine no longer knows to be merged, and so takes one at a time.
func oneByOne[R interface {
	Merged() R
	Moved(dx, dy float64) R
	Raw() R
}](a R) R {
	return a.Merged().Moved(unit, 0).Moved(-unit, 0).Raw()
}

func relationShortcuts() []shortcut {
	a, b := drc.Layer(1, 0), drc.Layer(2, 0)
	big, e, f := b.Sized(3*unit), a.Edges(), b.Edges()
	each, eachEdge := oneByOne(a), oneByOne(e)
	return []shortcut{
		{"interacting", a.Interacting(b), each.Interacting(b)},
		{"overlapping", a.NotOverlapping(b), each.NotOverlapping(b)},
		{"inside", a.Inside(big), each.Inside(big)},
		{"covering", big.Covering(a), oneByOne(big).Covering(a)},
		{"not covering", big.NotCovering(a), oneByOne(big).NotCovering(a)},
		{"touching edges", drc.Apply[drc.Polygons](a, "interacting", drc.Args{"other": f}), drc.Apply[drc.Polygons](each, "interacting", drc.Args{"other": f})},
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

func sizingShortcuts() []shortcut {
	a, b := drc.Layer(1, 0), drc.Layer(2, 0)
	octagon := b.Sized(9 * unit).Using(drc.Args{"mode": "octagon_limit"})
	diamond := b.Sized(4 * unit).Sized(8 * unit).Using(drc.Args{"mode": "diamond_limit"})
	mask, stepped, big := a.Sized(2*unit), b, a.Sized(12*unit)
	for range 6 {
		stepped = stepped.Sized(2 * unit).And(mask)
	}
	return []shortcut{
		{"beyond an octagon", a.Not(octagon), a.Not(octagon.Merged())},
		{"apart from a diamond", a.NotInteracting(diamond), a.NotInteracting(diamond.Merged())},
		{"beyond steps", a.Not(stepped), a.Not(stepped.Merged())},
		{"deep shrink", big.Sized(-18 * unit), big.Sized(-9 * unit).Sized(-9 * unit)},
		{"grown", a.Sized(3 * unit), oneByOne(a).Sized(3 * unit).Merged()},
		{"holes", mask.Holes().Merged(), oneByOne(mask).Holes().Merged()},
		{"hulls", mask.Hulls().Merged(), oneByOne(mask).Hulls().Merged()},
		{"extended", a.Edges().ExtendedOut(2 * unit).Merged(), oneByOne(a.Edges()).ExtendedOut(2 * unit).Merged()},
	}
}

// termShortcuts hold drc expressions to the operations on whole layers that mean the same.
func termShortcuts() []shortcut {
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
	return []shortcut{
		{"either", polygons(a, either), polygons(oneByOne(a), either)},
		{"all", polygons(a, term("if_all", term("interacting", other), small)), a.Interacting(b).WithArea(0, 30*unit*unit)},
		{"none", polygons(a, term("if_none", term("inside", other), small)), a.NotInside(b).WithArea(30*unit*unit, math.Inf(1))},
		{"shared", polygons(a, shared).Merged(), a.And(b)},
		{"left", polygons(a, term("-", primary, other)).Merged(), a.Not(b)},
		{"met twice", polygons(a, drc.NewTerm("interacting", drc.Args{">=": 2}, other)), a.Interacting(b).Using(drc.Args{"count": []float64{2, 1e6}})},
		{"grown boxes", polygons(cuts, drc.NewTerm("sized", drc.Args{"distance": unit})).Merged(), cuts.Sized(unit).Merged()},
		{"boxes near others", firstEdges(cuts, drc.NewTerm("separation", near, other)), cuts.Separation(b, 3*unit, options...).FirstEdges().Merged()},
		{"boxes in others", firstEdges(cuts, drc.NewTerm("enclosed", near, other)), cuts.Enclosed(b, 3*unit, options...).FirstEdges().Merged()},
		{"width", firstEdges(a, drc.NewTerm("width", near)), firstEdges(oneByOne(a), drc.NewTerm("width", near))},
	}
}

// pairShortcuts hold the merged edges of pairs to the same made shape by shape.
func pairShortcuts() []shortcut {
	a, b := drc.Layer(1, 0), drc.Layer(2, 0)
	near, enclosed := a.Separation(b, 4*unit), a.Sized(3*unit).Enclosing(b, 5*unit, drc.Projection)
	eachPair := func(pairs drc.EdgePairs) drc.EdgePairs { return pairs.Moved(unit, 0).Moved(-unit, 0) }
	return []shortcut{
		{"first edges", near.FirstEdges().Merged(), eachPair(near).FirstEdges().Merged()},
		{"second edges", enclosed.SecondEdges().Merged(), eachPair(enclosed).SecondEdges().Merged()},
		{"both edges", a.Separation(b, 5*unit).Edges().Merged(), eachPair(a.Separation(b, 5*unit)).Edges().Merged()},
	}
}

// netShortcuts hold layers that nets only add properties to, to the same made shape by shape.
func netShortcuts() []shortcut {
	a, b := drc.Layer(1, 0), drc.Layer(2, 0)
	evaluated := func(nets drc.Netter, of drc.Polygons, formula string) drc.Polygons {
		args := drc.Args{"netter": nets, "primary": of, "secondary": map[string]any{"b": b}, "formula": formula}
		return drc.Apply[drc.Polygons](nil, "evaluate_nets", args)
	}
	near := sampleNets().Connect(a, b.Sized(2*unit))
	own, ratio := evaluated(drc.Netter{}.Connect(a, a), a, "put(1, area); put(2, 0.5)"), evaluated(sampleNets(), a, "put(2, area(b) / area)")
	some := evaluated(near, a, "skip(area(b) == 0); put(1, area / 3); put(3, true)")
	merged := func(name string, bag drc.Polygons, formula string) shortcut {
		plain := bag.Moved(unit, 0).Moved(-unit, 0)
		return shortcut{name, bag.MergedProps().SelectedIf(formula), plain.MergedProps().SelectedIf(formula)}
	}
	large := fmt.Sprintf("value(1) > %.12f", 150*unit*unit)
	return []shortcut{
		{"evaluated nets", evaluated(sampleNets(), a, "put(1, area(b))").Not(b), evaluated(sampleNets(), a, "skip(false); put(1, area(b))").Not(b)},
		merged("greatest ratio", own.Join(ratio).Join(own), "value(2) > 0.5"),
		merged("greatest area", own.Join(some).Join(ratio), large),
		merged("not skipped", some.Join(ratio), "value(3)"),
		merged("some alone", some, "true"),
		merged("two layers", own.Join(evaluated(near, b, "put(1, area)")), large),
	}
}

func testShortcuts(t *testing.T, shortcuts []shortcut) {
	var quick, plain []operation
	for _, s := range shortcuts {
		quick, plain = append(quick, operation{name: s.name, result: s.quick}), append(plain, operation{name: s.name, result: s.plain})
	}
	fired := map[string]bool{}
	for kind, options := range []layouttest.Options{{Size: 4, TopShapes: 160, Placements: 6}, sparse} {
		for seed := range seeds(2) {
			top := sample(t, seed, options).Top
			want := run(t, top, deckOf(plain), drc.Options{})
			for _, tile := range []float64{0, 31 * unit} {
				sameMarkers(t, fmt.Sprintf("kind %d, seed %d, tile %g", kind, seed, tile), run(t, top, deckOf(quick), drc.Options{Tile: tile}), want)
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
	testShortcuts(t, relationShortcuts())
}

func TestQuickSizingsAgreeWithPlainOnes(t *testing.T) {
	testShortcuts(t, sizingShortcuts())
}

func TestExpressionsAgreeWithOperationsOnLayers(t *testing.T) {
	testShortcuts(t, termShortcuts())
}

func TestPairsAgreeWithTheirShapes(t *testing.T) {
	testShortcuts(t, pairShortcuts())
}

func TestEvaluatedNetsAgreeWithTheirShapes(t *testing.T) {
	testShortcuts(t, netShortcuts())
}
