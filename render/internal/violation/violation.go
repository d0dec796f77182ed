// Package violation presents a check's markers, for the pictures, the viewer and the HTML report alike.
package violation

import (
	"cmp"
	"slices"
	"strings"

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

// Anchor returns the box whose middle is given as a marker's place: its bounds. But the middle of a wire that winds
// through the top cell may lie far from it, so that is placed at the corner which is nearest to its middle.
func Anchor(m *drc.Marker) geom.Rect {
	bounds := m.Bounds()
	middle := geom.Point{X: bounds.MinX + int32(bounds.Width()/2), Y: bounds.MinY + int32(bounds.Height()/2)}
	inLowerCell := m.Cell != "" && !m.InCell.Empty() && (m.InCell != bounds || m.Orientation != geom.R0) // its two places must be of one point
	inHole := slices.ContainsFunc(m.Holes, func(hole []geom.Point) bool { return geom.Polygon(hole).Distance(middle) == 0 })
	if m.Kind != drc.PolygonMarker || inLowerCell || geom.Polygon(m.Points).Distance(middle) == 0 && !inHole {
		return bounds
	}
	away := func(p geom.Point) float64 { return geom.Edge{A: p, B: middle}.Length() }
	corners := slices.Concat(m.Points, slices.Concat(m.Holes...))
	nearest := slices.MinFunc(corners, func(p, q geom.Point) int { return cmp.Compare(away(p), away(q)) })
	return geom.RectOf(nearest, nearest)
}

// AnchorInCell is [Anchor] in the cell that the marker belongs to.
func AnchorInCell(m *drc.Marker) geom.Rect {
	if m.InCell == m.Bounds() && m.Orientation == geom.R0 {
		return Anchor(m)
	}
	return m.InCell
}

var quantityUnits = map[drc.Quantity]string{drc.Distance: " µm", drc.Length: " µm", drc.Area: " µm²", drc.Angle: "°"}

// quantityNames lead the values that their unit does not explain.
var quantityNames = map[drc.Quantity]string{drc.Ratio: "ratio ", drc.Density: "density "}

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
		required = spell(quantity, m.Required)
	}
	return quantityNames[quantity] + spell(quantity, value), required
}

func spell(quantity drc.Quantity, value float64) string {
	if quantity == drc.Density {
		return text.Digits(100*value, 5) + "%"
	}
	return text.Digits(value, 6) + quantityUnits[quantity]
}

// A Fact is a term and its text, both free of control codes.
type Fact struct {
	Term string `json:"term"`
	Text string `json:"text"`
}

// Facts returns what a marker tells beside its measure and its place: its label, nets, instance and values.
func Facts(m *drc.Marker) []Fact {
	const netsShown, valuesShown = 12, 24
	facts := []Fact{}
	add := func(term, value string) {
		if value != "" {
			facts = append(facts, Fact{text.Terminal(term), text.Terminal(value)})
		}
	}
	add("Label", m.Text)
	add("Nets", text.Some(m.Nets, netsShown))
	add("Instance", m.Instance)
	for _, v := range m.Values[:min(len(m.Values), valuesShown)] {
		add(v.Name, strings.TrimSpace(drc.Value{Value: v.Value}.String()))
	}
	if more := len(m.Values) - valuesShown; more > 0 {
		add("and", text.Count(more, "more value"))
	}
	return facts
}

// ByCell is [drc.RuleOutcome.ByCell], with each cell's worst marker first.
func ByCell(r *drc.RuleOutcome, top string) []drc.CellMarkers {
	groups := r.ByCell(top)
	for _, g := range groups {
		copy(g.Markers[1:], g.Markers[:slices.Index(g.Markers, g.Worst)])
		g.Markers[0] = g.Worst
	}
	return groups
}

func distance(pair []geom.Edge) float64 {
	e, f := pair[0], pair[1]
	if e.Meets(f) {
		return 0
	}
	return min(e.Distance(f.A), e.Distance(f.B), f.Distance(e.A), f.Distance(e.B))
}
