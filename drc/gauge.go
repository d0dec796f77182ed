package drc

import (
	"math"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
)

// A gauge turns the shapes of one result into markers.
type gauge struct {
	op.Gauge
	kind shape.Kind
	unit float64
}

var markerKinds = map[shape.Kind]MarkerKind{
	shape.Polygons: PolygonMarker, shape.Edges: EdgeMarker, shape.Pairs: EdgePairMarker, shape.Labels: LabelMarker,
}

func (g *gauge) markers(found []shape.Shape) []Marker {
	markers, kind := make([]Marker, len(found)), markerKinds[g.kind]
	values := map[shape.Props][]Value{}
	for i := range found {
		s := found[i].Clone()
		m := Marker{Kind: kind, Points: s.Points, Text: s.Text, Quantity: Quantity(g.Quantity), Required: g.Required}
		m.Measured = math.Round(g.Measure(&s, g.unit)*1e12) / 1e12
		for _, hole := range s.Holes {
			m.Holes = append(m.Holes, hole)
		}
		if s.Props != "" && values[s.Props] == nil {
			values[s.Props] = valuesOf(s.Props)
		}
		m.Values = values[s.Props]
		markers[i] = m
	}
	return markers
}
