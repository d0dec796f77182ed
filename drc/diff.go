package drc

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/celldiff"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// DiffOptions narrow and tune a comparison.
type DiffOptions struct {
	Options // Select sees one rule "L/D" for each layer; WaiveCells must be empty

	// Tolerance drops the differences that are nowhere wider than it, in micrometres.
	Tolerance float64
}

// Diff returns the geometric XOR of a and b, with one rule "L/D" for each layer
// and one marker for each merged polygon. The outcome's unit is the coarsest grid
// that holds both layouts, magnified cells included. The options' window and
// waivers are in the finer of the two layouts' own units.
func Diff(ctx context.Context, a, b *layout.Cell, options DiffOptions) (*Outcome, error) {
	switch {
	case a == nil || b == nil:
		return nil, errors.New("there are not two cells to compare")
	case len(options.WaiveCells) > 0:
		return nil, errors.New("a comparison cannot waive cells")
	case !(options.Tolerance >= 0):
		return nil, fmt.Errorf("the tolerance cannot be %g um", options.Tolerance)
	}
	first, second := model.Unwrap(a), model.Unwrap(b)
	layers := drawnLayers(first, second)
	var rules []Rule
	changed, sameUnit := []geom.Rect{}, math.Abs(first.Layout.Unit/second.Layout.Unit-1) < 1e-10
	for _, layer := range layers {
		rule := Rule{ID: layer.String(), Description: "the layouts differ on " + layer.String()}
		if options.Select != nil && !options.Select(rule) {
			continue
		}
		places := []geom.Rect{geom.Everywhere()}
		if sameUnit {
			places = celldiff.Between(first, second, layer)
		}
		if len(places) > 0 {
			rule.Results = []Result{difference(second, layer, options.Tolerance)}
		}
		rules, changed = append(rules, rule), append(changed, places...)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	if len(rules) == 0 {
		return nil, errors.New("there is nothing to compare: neither cell has a shape on the layers chosen")
	}

	finer := min(first.Layout.Unit, second.Layout.Unit)
	parts, exact := commonGrid(finer, first, second)
	refine := geom.NewTransform(false, 0, float64(parts), geom.Point{})
	r, err := newRun(rules, options.refined(refine), finer/float64(parts), first, second)
	if err != nil {
		return nil, err
	}
	defer r.close()
	if !exact {
		r.outcome.Warnings = append(r.outcome.Warnings, fmt.Sprintf(
			"some vertices lie between grid points, and were rounded; a difference under %.12g um may be missed", r.outcome.Unit))
	}
	if options.Window == nil {
		r.job.Within = refinedRects(changed, refine)
	}
	if err := r.collect(ctx); err != nil {
		return nil, err
	}
	r.outcome.Skipped = len(layers) - len(rules)
	for i := range r.outcome.Rules {
		rule := &r.outcome.Rules[i]
		rule.NoInput = false
		for k := range rule.Markers {
			rule.Markers[k].Cell, rule.Markers[k].InCell = first.Name, rule.Markers[k].Bounds()
		}
	}
	return r.outcome, nil
}

func drawnLayers(cells ...*model.Cell) []model.Layer {
	var layers []model.Layer
	for _, c := range cells {
		for i := range c.Layers {
			if c.Layers[i].Shapes > 0 {
				layers = append(layers, c.Layout.Layers[c.Layers[i].ID])
			}
		}
	}
	slices.SortFunc(layers, model.Layer.Compare)
	return slices.Compact(layers)
}

// difference returns the polygons of a layer's XOR that are somewhere wider than tolerance.
func difference(second *model.Cell, layer model.Layer, tolerance float64) Polygons {
	other := Polygons(op.HandleOf(op.Input(op.Source{Top: second}, shape.Polygons, layer), nil))
	xor := Layer(layer.Number, layer.Datatype).Xor(other)
	if tolerance == 0 {
		return xor
	}
	return Polygons(apply(xor, "wider_than", op.Args{"width": tolerance}))
}
