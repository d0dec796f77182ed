package drc_test

import (
	"math"
	"strings"
	"testing"

	"github.com/layq/layq/drc"
)

func TestWrongArgumentsAreNamedByRun(t *testing.T) {
	a := drc.Layer(3, 0)
	evaluate := func(t drc.Term) drc.Result { return drc.Apply[drc.Polygons](a, "drc", drc.Args{"expression": t}) }
	loop := []any{nil}
	loop[0] = loop
	for want, result := range map[string]drc.Result{
		`space: there is no argument "whole_edge"; did you mean "whole_edges"?`: a.Space(1).Using(drc.Args{"whole_edge": true}),

		"whole_edges must be True or False, not 1":   a.Space(1).Using(drc.Args{"whole_edges": 1}),
		"not a CheckOption":                          a.Space(1).Using(drc.Args{"angle_limit": drc.Square}),
		"not a chan int":                             a.Space(1).Using(drc.Args{"distance": make(chan int)}),
		"a finite number, not +Inf":                  a.Space(1).Using(drc.Args{"distance": math.Inf(1)}),
		"not a list of 1":                            a.Space(1).Using(drc.Args{"distance": loop}),
		"corners gives edges here, not polygons":     a.Corners().Using(drc.Args{"form": "as_dots"}),
		`did you mean "sized"?`:                      drc.Apply[drc.Polygons](a, "sizd", nil),
		"the argument distance is missing":           drc.Apply[drc.Polygons](a, "sized", nil),
		"several results":                            drc.Apply[drc.Polygons](a, "andnot", drc.Args{"other": a}),
		"there are no nets yet":                      drc.Apply[drc.Polygons](a, "nets", nil),
		"only polygons and labels can be connected":  a.Nets(drc.Netter{}.Connect(a, a.Edges())),
		"an operand is the zero value":               a.Nets(drc.Netter{}.Connect(a, nil)),
		"the zero value, which describes nothing":    drc.Polygons{}.Raw().Using(nil),
		"a term is the zero value":                   evaluate(drc.NewTerm("!", nil, drc.Term{})),
		`no term "aera"`:                             evaluate(drc.NewTerm("aera", nil)),
		"area: the limit must be 0 or more":          evaluate(drc.NewTerm("area", drc.Args{"<": -1})),
		"without_cells must be a list of cell names": a.Using(drc.Args{"without_cells": "x"}),
	} {
		deck := &drc.Deck{Rules: []drc.Rule{{ID: "r", Results: []drc.Result{result}}}}
		if _, err := drc.Run(t.Context(), wiredGate(), deck, drc.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
}

func TestUsingLeavesItsReceiverAlone(t *testing.T) {
	grown := drc.Layer(1, 0).Sized(0.1)
	more := grown.Using(drc.Args{"distance": 0.2})
	for want, result := range map[float64]drc.Result{0.28: grown, 0.54: more} {
		if got, err := drc.Measure(t.Context(), wiredGate(), result); err != nil || got.Area != want {
			t.Errorf("got %+v, %v; want an area of %g", got, err, want)
		}
	}
}
