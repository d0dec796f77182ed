package drc

import (
	"context"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// OutcomeOfShorts returns what [layout.Cell.Shorts] has found in top, for reports and pictures. The rule "short" has
// a marker for each short: the shapes of its path, merged. The rule "open" has a label on each net of an open.
func OutcomeOfShorts(ctx context.Context, top *layout.Cell, check *layout.WiringCheck) (*Outcome, error) {
	shorts := RuleOutcome{ID: "short", Description: "a net has labels of different text"}
	opens := RuleOutcome{ID: "open", Description: "a text is on nets that do not meet"}
	for i := range check.Shorts {
		short := &check.Shorts[i]
		m, err := markerOfPath(ctx, model.Unwrap(top), short.Path)
		if err != nil {
			return nil, err
		}
		m.Nets, m.Values = short.Texts, []Value{{"shapes", float64(len(short.Path))}}
		shorts.Markers = append(shorts.Markers, m)
		for _, s := range short.Path {
			shorts.Layers = append(shorts.Layers, s.Layer)
		}
	}
	for _, open := range check.Opens {
		for _, label := range open.Labels {
			opens.Markers = append(opens.Markers, Marker{
				Kind: LabelMarker, Points: []geom.Point{label.At}, Text: label.Text, Nets: []string{label.Text},
			})
			opens.Layers = append(opens.Layers, label.Layer)
		}
	}
	o := &Outcome{Top: top.Name(), Unit: top.Layout().Unit(), Extent: top.Extent(), Deck: "shorts", Rules: []RuleOutcome{shorts, opens}}
	for i := range o.Rules {
		rule := &o.Rules[i]
		slices.SortFunc(rule.Layers, layout.Layer.Compare)
		rule.Layers, rule.Count = slices.Compact(rule.Layers), int64(len(rule.Markers))
		slices.SortStableFunc(rule.Markers, compareMarkers)
		for k := range rule.Markers {
			rule.Markers[k].Cell, rule.Markers[k].InCell = o.Top, rule.Markers[k].Bounds()
		}
	}
	return o, nil
}

// markerOfPath merges shapes that hang together. Should rounding part two that barely touch, it gives the box around them all.
func markerOfPath(ctx context.Context, top *model.Cell, path []layout.Shape) (Marker, error) {
	shapes, bounds := make([]shape.Shape, len(path)), geom.Nowhere()
	for i, s := range path {
		shapes[i], bounds = shape.Of(shape.Hull(s.AppendOutline(nil))), bounds.Union(s.Bounds)
	}
	session := op.NewSession(op.Settings{Top: top, Settings: engine.Settings{Threads: 1}})
	defer session.Close()
	merged, err := session.Shapes(ctx, op.Constant(shape.Polygons, shapes), true)
	if len(merged) != 1 {
		merged = []shape.Shape{shape.Box(bounds)}
	}
	return markerOf(PolygonMarker, &merged[0]), err
}
