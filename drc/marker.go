package drc

import (
	"cmp"
	"math"
	"slices"

	"github.com/layq/layq/geom"
)

// A MarkerKind is the form of a marker.
type MarkerKind uint8

// The forms of markers, and what their Points are.
const (
	EdgePairMarker MarkerKind = iota // the ends of one edge, then those of the other
	PolygonMarker                    // the outline
	EdgeMarker                       // the two ends
	LabelMarker                      // the one point where the label stands
)

// A Marker is one violation, in the top cell's database units. Edges and
// outlines run with their inside on the right.
type Marker struct {
	Kind   MarkerKind
	Points []geom.Point
	Holes  [][]geom.Point

	// Measured is what the layout has and Required the limit that it misses, in
	// the Quantity's unit. Required is 0 if the rule has no such limit.
	Quantity           Quantity
	Measured, Required float64

	// Cell is the lowest cell that holds all of the rule's shapes at the marker. For
	// a fault of a whole net or of a density window, it is the top cell.
	// InCell is the marker's bounds in that cell, equal for all copies of one fault.
	Cell   string
	InCell geom.Rect

	Text string // of a label

	// Values are what the rule has noted, such as a ratio and its limit, and the properties of the marker's
	// shape, sorted by name. Markers may share them, so do not change them.
	Values []Value

	// Nets are the top cell's labels on the nets that the marker concerns, sorted. Markers may share them.
	// Instance names the placement that it lies in, after those above it, with slashes. See [Options.NamesFrom].
	Nets     []string
	Instance string

	// Top is the top cell, if the outcome is of several. A waiver that has one matches by place only in that cell.
	Top string

	// Orientation is how that copy of Cell stands in the top cell. It is R0 for one that is magnified or at a slant.
	Orientation geom.Orientation
	// EveryCopy is for waivers. It makes the marker stand for the same fault, at InCell, in every placement of Cell.
	EveryCopy bool
}

// A Quantity is what a marker measures.
type Quantity string

// The quantities and their units.
const (
	Distance Quantity = "distance" // micrometres between two edges, or from a vertex to the grid
	Length   Quantity = "length"   // micrometres
	Area     Quantity = "area"     // square micrometres
	Angle    Quantity = "angle"    // degrees
	Ratio    Quantity = "ratio"    // of an antenna
	Density  Quantity = "density"  // a share, from 0 to 1
)

// Bounds returns the least rectangle around m.
func (m *Marker) Bounds() geom.Rect { return geom.Polygon(m.Points).Bounds() }

// vertices returns the number of m's points, those of its holes included.
func (m *Marker) vertices() int {
	n := len(m.Points)
	for _, hole := range m.Holes {
		n += len(hole)
	}
	return n
}

// pointInCell returns the point of a cell that its placement takes to p. Off the grid, that is rounded.
func pointInCell(placement geom.Transform, p geom.Point) geom.Point {
	if _, onGrid := placement.Orientation(); onGrid {
		return placement.Preimage(geom.RectOf(p, p)).Min()
	}
	x0, y0 := placement.Map(0, 0)
	x, y := float64(p.X)-x0, float64(p.Y)-y0
	back := geom.NewTransform(false, -placement.Degrees(), 1/placement.Magnification(), geom.Point{})
	x, y = back.Map(x, y)
	if placement.Mirrored() {
		y = -y
	}
	whole := func(v float64) int32 { return int32(min(max(math.Round(v), math.MinInt32), math.MaxInt32)) }
	return geom.Point{X: whole(x), Y: whole(y)}
}

// boundsInCell returns m's bounds in the coordinates of a cell with that placement.
func (m *Marker) boundsInCell(placement geom.Transform) geom.Rect {
	if _, onGrid := placement.Orientation(); onGrid {
		return placement.Preimage(m.Bounds())
	}
	bounds := geom.Nowhere()
	for _, p := range m.Points {
		p = pointInCell(placement, p)
		bounds = bounds.Union(geom.RectOf(p, p))
	}
	return bounds
}

// compareMarkers is the fixed order of markers. Of those that differ only in their values, the greatest comes first.
func compareMarkers(a, b Marker) int {
	if c := comparePlaces(a, b); c != 0 {
		return c
	}
	return slices.CompareFunc(b.Values, a.Values, compareValues)
}

// comparePlaces orders markers by their top cell, and then by their geometry.
func comparePlaces(a, b Marker) int {
	points := func(p, q []geom.Point) int { return slices.CompareFunc(p, q, geom.Point.Compare) }
	if a.Top != b.Top {
		return cmp.Compare(a.Top, b.Top)
	}
	if c := points(a.Points, b.Points); c != 0 {
		return c
	}
	return cmp.Or(cmp.Compare(a.Kind, b.Kind), slices.CompareFunc(a.Holes, b.Holes, points), cmp.Compare(a.Text, b.Text),
		cmp.Compare(a.Required, b.Required))
}
