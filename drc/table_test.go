package drc_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/testkit/layouttest"
)

// samples are the arguments of the entries that usualArgument does not suit, by name, or by name and receiver.
func samples() map[string]drc.Args {
	a, b := drc.Layer(1, 0), drc.Layer(2, 0)
	return map[string]drc.Args{
		"box":             {"x1": 0, "y1": 0, "x2": 90 * unit, "y2": 50 * unit},
		"drc":             {"expression": drc.NewTerm("width", drc.Args{"<": 3 * unit})},
		"transformed":     {"transform": map[string]any{"mirror": true, "degrees": 90, "dx": 7 * unit}},
		"map_props":       {"keys": map[int]int{0: 1}},
		"with_density":    {"min": 0.02, "max": 0.3, "tile_size": 30 * unit},
		"without_density": {"min": 0.02, "max": 0.3, "tile_size": 30 * unit},
		"evaluate_nets":   {"primary": a, "secondary": map[string]any{"b": b}, "formula": "skip(area < area(b)); put(1, area)"},
		"evaluated":       {"formula": "put(1, shape.bbox.width)"},
		"selected_if":     {"formula": "shape.bbox.left > 0"},
		"selected_unless": {"formula": "shape.bbox.left > 0"},
		"with_angle":      {"min": 0, "max": 100},
		"without_angle":   {"min": 10, "max": 80},
		"covering":        {"other": a.Sized(-unit)},
		"inside":          {"other": b.Sized(20 * unit)},
		"in":              {"other": a.Not(b)},
		"in on edges":     {"other": a.Not(b).Edges()},
		"extended":        {"out": unit, "begin": 2 * unit},
		"extents":         {"enlarge": unit},
		"texts_not":       {"pattern": "x"},
		"antenna_check":   {"gate": b, "metal": a, "ratio": 0.1},
		"antenna_values":  {"gate": b, "metal": a, "ratio": 0.1},
	}
}

func sampleNets() drc.Netter { return drc.Netter{}.Connect(drc.Layer(1, 0), drc.Layer(2, 0)) }

// layerOf returns the first or the second sample layer of a kind.
func layerOf(kind shape.Kind, number uint32) drc.Result {
	polygons := drc.Layer(number, 0)
	switch {
	case kind&shape.Polygons != 0:
		return polygons
	case kind&shape.Edges != 0:
		return polygons.Edges()
	case kind&shape.Pairs != 0:
		return polygons.Space(4 * unit)
	case kind&shape.Labels != 0:
		return drc.LabelLayer(number, 0)
	}
	return nil
}

// usualArgument returns a value that suits most parameters of a type.
func usualArgument(p op.Param, receiver shape.Kind) any {
	if p.Type == op.Layer && p.Kinds == 0 {
		return layerOf(receiver, 2)
	}
	return map[op.Type]any{
		op.Layer: layerOf(p.Kinds, 2), op.Distance: 2 * unit, op.Limit: 3 * unit, op.Distances: 20 * unit, op.Number: 2,
		op.Count: 2, op.Numbers: 2, op.Text: "*",
		op.Lengths: []float64{3 * unit, 20 * unit}, op.Areas: []float64{4 * unit * unit, 90 * unit * unit}, op.Counts: []int{0, 4},
		op.Angles: []float64{0, 90}, op.Ratios: []float64{1, 2},
	}[p.Type]
}

// applied applies an operation, whatever the kind of its result.
func applied(t *testing.T, receiver drc.Result, name string, args drc.Args) (result drc.Result, err error) {
	speck := boxes(t, box(0, 0, 1, 1))
	for _, result = range []drc.Result{
		drc.Apply[drc.Polygons](receiver, name, args), drc.Apply[drc.Edges](receiver, name, args),
		drc.Apply[drc.EdgePairs](receiver, name, args), drc.Apply[drc.Labels](receiver, name, args),
	} {
		_, err = drc.Run(t.Context(), speck, oneRule(result, drc.Layer(1, 0)), drc.Options{})
		if err == nil || !strings.Contains(err.Error(), "ask Apply for that type") {
			break
		}
	}
	return result, err
}

// wholeTable returns each entry of the table on each kind of receiver.
func wholeTable(t *testing.T) (all []operation) {
	for _, kind := range front.Kinds {
		for _, o := range front.Operations(kind) {
			if o.Parts != nil {
				continue
			}
			name := strings.TrimSuffix(fmt.Sprint(o.Name, " on ", kind), " on ")
			args, sample := drc.Args{}, samples()[name]
			if sample == nil {
				sample = samples()[o.Name]
			}
			for _, p := range o.Params {
				if !p.Optional && sample == nil {
					args[front.Unreserved(p.Name)] = usualArgument(p, kind)
				}
			}
			maps.Copy(args, sample)
			if front.UsesNets(o) {
				args["netter"] = sampleNets()
			}
			result, err := applied(t, layerOf(kind, 1), o.Name, args)
			if err != nil {
				t.Errorf("%s: %v", name, err)
				continue
			}
			all = append(all, operation{name: name, result: result})
		}
	}
	return all
}

func TestNoEntryOfTheTableDependsOnTilesOrShards(t *testing.T) {
	deck, fired := deckOf(wholeTable(t)), map[string]bool{}
	for kind, options := range []layouttest.Options{
		{Size: 8, TopShapes: 120, Placements: 4, Degenerate: true}, {Size: 12, TopShapes: 50, Placements: 2, Slanted: true},
	} {
		for seed := range seeds(1) {
			top := sample(t, seed, options).Top
			want := run(t, top, deck, drc.Options{Threads: 1})
			sameMarkers(t, fmt.Sprintf("kind %d, seed %d, tiles", kind, seed), run(t, top, deck, drc.Options{Tile: 41 * unit, Threads: 3}), want)
			var parts []*drc.Outcome
			for shard := range 2 {
				parts = append(parts, run(t, top, deck, drc.Options{Tile: 97 * unit, Shard: drc.Shard{Index: shard + 1, Count: 2}}))
			}
			merged, err := drc.Merge(parts...)
			if err != nil {
				t.Fatal(err)
			}
			sameMarkers(t, fmt.Sprintf("kind %d, seed %d, shards", kind, seed), merged, want)
			for _, rule := range want.Rules {
				fired[rule.ID] = fired[rule.ID] || rule.Count > 0
			}
		}
	}
	for name, any := range fired {
		if !any && name != "odd_polygons on polygons" { // no random outline crosses itself
			t.Errorf("%s gives no shape; add arguments that suit it to samples", name)
		}
	}
}

func TestAFaultyFormulaIsAnErrorInEveryEntry(t *testing.T) {
	for _, o := range op.All() {
		if !slices.ContainsFunc(o.Params, func(p op.Param) bool { return p.Name == "formula" }) || o.Parts != nil {
			continue
		}
		args := samples()[o.Name]
		args["formula"] = "1 +"
		if front.UsesNets(o) {
			args["netter"] = sampleNets()
		}
		if _, err := applied(t, layerOf(o.On, 1), o.Name, args); err == nil || !strings.Contains(err.Error(), `"1 +"`) {
			t.Errorf("%s: got %v", o.Name, err)
		}
	}
}
