// Package violation presents a check's markers, for the pictures, the viewer and the HTML report alike.
package violation

import (
	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

// Shadow is the opacity of the layers that lie under those which a marker is about.
const Shadow = 0.22

// RaisedFill returns the fill of a layer that a marker is about: plain to see, but not so strong as to hide another.
func RaisedFill(usual float64) float64 { return min(max(usual, 0.35), 0.5) }

// Edges returns the lines that show a marker. A label has one, of no length.
func Edges(m *drc.Marker) (edges []geom.Edge) {
	if m.Kind == drc.EdgePairMarker || m.Kind == drc.EdgeMarker {
		for i := 0; i+1 < len(m.Points); i += 2 {
			edges = append(edges, geom.Edge{A: m.Points[i], B: m.Points[i+1]})
		}
		return edges
	}
	for _, outline := range append([][]geom.Point{m.Points}, m.Holes...) {
		for i := range outline {
			edges = append(edges, geom.Polygon(outline).Edge(i))
		}
	}
	return edges
}

// Outline is [Edges], but returns those of the marker's bounds if it has too many.
func Outline(m *drc.Marker, most int) []geom.Edge {
	edges, corners := Edges(m), m.Bounds().Corners()
	if len(edges) > max(most, len(corners)) {
		return Edges(&drc.Marker{Kind: drc.PolygonMarker, Points: corners[:]})
	}
	return edges
}

var quantityUnits = map[drc.Quantity]string{drc.Distance: " µm", drc.Length: " µm", drc.Area: " µm²", drc.Angle: "°"}

// Values returns what the layout has at a marker and what the rule requires,
// as text. Each is empty if it is not known. A report database records neither,
// so there the distance between a pair of edges is measured again.
func Values(m *drc.Marker, unit float64) (measured, required string) {
	quantity, value := m.Quantity, m.Measured
	if quantity == "" && m.Kind == drc.EdgePairMarker && m.Bounds().Min() != m.Bounds().Max() {
		quantity, value = drc.Distance, distance(Edges(m))*unit
	}
	if quantity == "" {
		return "", ""
	}
	if m.Required != 0 {
		required = text.Digits(m.Required, 6) + quantityUnits[quantity]
	}
	return text.Digits(value, 6) + quantityUnits[quantity], required
}

func distance(pair []geom.Edge) float64 {
	e, f := pair[0], pair[1]
	if e.Meets(f) {
		return 0
	}
	return min(e.Distance(f.A), e.Distance(f.B), f.Distance(e.A), f.Distance(e.B))
}
