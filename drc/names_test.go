package drc_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// namedGates is like gates, in a block "core": gate i is named "u<i>", and a label on its wire "n<i>". Wires are 0.2 um apart.
func namedGates(t *testing.T, wires ...int32) *layout.Cell {
	var b model.Builder
	var gate, block, top model.Draft
	gate.On(model.Layer{Number: 2}).Box(box(0, 0, 1000, 1000))
	name := func(d *model.Draft, name string) {
		d.AnnotatePlacement(model.Annotation{}.AppendName([]byte("61")).AppendText([]byte(name)))
	}
	for i, length := range wires {
		x := 1200 * int32(i)
		block.Place(b.Ref("gate"), geom.R0, pt(x, 0))
		name(&block, fmt.Sprint("u", i))
		top.On(model.Layer(metal)).Box(box(x, 0, 1000, 1000*length))
		top.On(model.Layer{Number: metal.Number, Datatype: 5}).Label(fmt.Append(nil, "n", i), pt(x+500, 1000*length))
	}
	top.Place(b.Ref("block"), geom.R0, pt(0, 0))
	name(&top, "core")
	for name, d := range map[string]*model.Draft{"gate": &gate, "block": &block, "top": &top} {
		if err := b.Define(b.Ref(name), d); err != nil {
			t.Fatal(err)
		}
	}
	l, err := b.Finish(model.Header{Unit: 0.001})
	if err != nil {
		t.Fatal(err)
	}
	return (*layout.Cell)(l.Cell("top").Handle())
}

func explained(t *testing.T, top *layout.Cell, source string, options drc.Options) *drc.Outcome {
	t.Helper()
	d, err := deck.Parse(t.Context(), "my.star", []byte("gate, wire = layer(2, 0), layer(1, 0)\nconnect(gate, wire)\n"+source), deck.Options{})
	if err != nil {
		t.Fatal(err)
	}
	options.NamesFrom = func() (*layout.Layout, error) { return top.Layout(), nil }
	o, err := drc.Run(t.Context(), top, d, options)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func TestAMarkerExplainsItselfInEveryReport(t *testing.T) {
	const ratios = `evaluate_nets(gate, {'m': wire}, "put('AR_m1', area(m) / area)")`
	for result, want := range map[string]string{
		`antenna_check(gate, wire, 10)`:                     "ratio 30 (limit 10) [n2] ",
		ratios + `.selected_if("(value('AR_m1') >= 15.0)")`: "ratio 30 (limit 15) [n2] core/u2",
		`wire.space(0.3)`:                                   "0.2 um (limit 0.3) [n0 n1] ",
		`gate.space(0.3)`:                                   "0.2 um (limit 0.3) [] core",
		`gate.with_area(max = 2)`:                           "1 um2 (limit 2) [] core/u0",
	} {
		o := explained(t, namedGates(t, 20, 1, 30), "rule('r', 'why', "+result+")", drc.Options{})
		worst := o.Rules[0].ByCell("top")[0].Worst
		if got := fmt.Sprint(worst.Describe(), " ", worst.Nets, " ", worst.Instance); got != want || o.Rules[0].Source != "my.star:3" {
			t.Errorf("%s at %s: got %q, want %q", result, o.Rules[0].Source, got, want)
		}
		for format, write := range reportWriters {
			read, err := report.Read(t.Context(), saved(t, write, o), o.Unit)
			if err != nil {
				t.Fatal(err)
			}
			rule := read.Rules[0]
			same := func(a, b drc.Marker) bool {
				return a.Instance == b.Instance && slices.Equal(a.Nets, b.Nets) && a.Cell == b.Cell && reflect.DeepEqual(a.Values, b.Values)
			}
			if rule.Source != "my.star:3" || rule.Description != "why" || !slices.EqualFunc(rule.Markers, o.Rules[0].Markers, same) {
				t.Errorf("%s from %s: got %+v", result, format, rule)
			}
		}
	}
}

func TestACleanCheckAsksForNoNames(t *testing.T) {
	options := drc.Options{NamesFrom: func() (*layout.Layout, error) { return nil, fmt.Errorf("asked") }}
	if _, err := drc.Run(t.Context(), namedGates(t, 1, 1), oneRule(drc.Layer(1, 0).Space(0.1)), options); err != nil {
		t.Error(err)
	}
}

func TestShardsNameWhatAWholeRunDoes(t *testing.T) {
	const source = "rule('r', '', antenna_check(gate, wire, 1))"
	wires := make([]int32, 2500)
	for i := range wires {
		wires[i] = 2 + int32(i*7919%13)
	}
	top := namedGates(t, wires...)
	whole := explained(t, top, source, drc.Options{})
	merged, err := drc.Merge(explained(t, top, source, drc.Options{Tile: 300, Shard: drc.Shard{Index: 1, Count: 2}}),
		explained(t, top, source, drc.Options{Tile: 300, Shard: drc.Shard{Index: 2, Count: 2}}))
	if err != nil || !reflect.DeepEqual(merged.Rules, whole.Rules) {
		t.Fatal("the merged shards differ:", err)
	}
	named := slices.DeleteFunc(slices.Clone(whole.Rules[0].Markers), func(m drc.Marker) bool { return m.Nets == nil })
	if len(named) != 2000 || slices.ContainsFunc(named, func(m drc.Marker) bool { return m.Measured < 4 }) {
		t.Errorf("%d markers have nets, and not just the worst", len(named))
	}
}

// strips covers the lowest part of each of a row of windows of 10 um, by so many percent.
func strips(t *testing.T, percents ...int32) *layout.Cell {
	var b layout.Builder
	for i, percent := range percents {
		b.Cell("top").Place(b.Cell(fmt.Sprint("strip", i)), geom.Place(geom.R0, pt(10_000*int32(i), 0)))
		b.Cell(fmt.Sprint("strip", i)).Box(metal, box(0, 0, 10_000, 100*percent))
	}
	return layouttest.Build(t, &b, "top")
}

func TestADensityMarkerGivesItsDensityAndIsWaivedWhileNoWorse(t *testing.T) {
	const windows = "tile_size = 10, tile_origin = (0, 0), tile_count = (4, 1))"
	for result, want := range map[string][]float64{
		"wire.without_density(0.35, 0.6, " + windows:             {0.32, 0.35, 0.1, 0.35, 0.9, 0.6},
		"wire.with_density(0, 0.35, " + windows + ".merged()":    {0.1, 0.35},
		"wire.with_density(0.6, 1, " + windows + ".rectangles()": {0.9, 0.6},
	} {
		var got []float64
		for _, m := range explained(t, strips(t, 32, 10, 50, 90), "rule('r', '', "+result+".raw())", drc.Options{}).Rules[0].Markers {
			got = append(got, m.Measured, m.Required)
			if m.Quantity != drc.Density || m.Cell != "top" {
				t.Errorf("%s: got %+v", result, m)
			}
		}
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
			t.Errorf("%s: got %v, want %v", result, got, want)
		}
	}
	source := "rule('r', '', wire.without_density(0.35, 0.6, " + windows + ")"
	known := explained(t, strips(t, 32, 50, 50, 50), source, drc.Options{})
	for format, write := range reportWriters {
		for percent, want := range map[int32]int64{32: 0, 34: 0, 31: 1, 61: 1} {
			top := strips(t, percent, 50, 50, 50)
			waivers, err := report.ReadWaivers(t.Context(), top, saved(t, write, known))
			if got := explained(t, top, source, drc.Options{Waive: waivers}).Violations(); err != nil || got != want {
				t.Errorf("at %d%%, waived by %s: %d violations, %v", percent, format, got, err)
			}
		}
	}
}
