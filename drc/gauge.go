package drc

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
)

// A gauge turns the shapes of one result into markers.
type gauge struct {
	op.Gauge
	notes func(*shape.Shape) shape.Props // a shape's properties, with what the rule notes on it
	kind  shape.Kind
	unit  float64
}

var markerKinds = map[shape.Kind]MarkerKind{
	shape.Polygons: PolygonMarker, shape.Edges: EdgeMarker, shape.Pairs: EdgePairMarker, shape.Labels: LabelMarker,
}

// markerOf returns a marker with a copy of a shape's geometry.
func markerOf(kind MarkerKind, s *shape.Shape) Marker {
	m := Marker{Kind: kind, Points: slices.Clone(s.Points), Text: s.Text}
	for _, hole := range s.Holes {
		m.Holes = append(m.Holes, slices.Clone(hole))
	}
	return m
}

func (g *gauge) markers(found []shape.Shape) []Marker {
	markers, kind := make([]Marker, len(found)), markerKinds[g.kind]
	values, measures := map[shape.Props][]Value{}, map[shape.Props]measure{}
	for i := range found {
		s := &found[i]
		m := markerOf(kind, s)
		m.Quantity, m.Measured, m.Required = Quantity(g.Quantity), math.Round(g.Measure(s, g.unit)*1e12)/1e12, g.Required
		if props := g.notes(s); props != "" {
			if values[props] == nil {
				values[props] = valuesOf(props)
				measures[props] = measureIn(values[props])
			}
			m.Values = values[props]
			if told := measures[props]; told.Quantity != "" {
				m.Quantity, m.Measured, m.Required = told.Quantity, told.measured, told.required
			}
		}
		markers[i] = m
	}
	return markers
}
