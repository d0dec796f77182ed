package drc

import (
	"cmp"
	"slices"

	"github.com/layq/layq/geom"
)

// An Outcome is what a whole run found. A run cut short has none.
type Outcome struct {
	Top    string    // the cell that was checked
	Unit   float64   // micrometres in a database unit
	Extent geom.Rect // of the cell
	Deck   string    // the deck's name

	Rules     []RuleOutcome // in the deck's order
	Unchecked []Unchecked
	Warnings  []string

	// What narrowed the run.
	Skipped int        // rules that Options.Select left out
	Window  *geom.Rect // as in Options
	Shard   Shard      // as in Options
	// Job is equal for shards of one run, and differs if the layout, the rules
	// or the options that shape the work do. It is set only on shards.
	Job string
}

// A RuleOutcome is what one rule found.
type RuleOutcome struct {
	ID, Description, Group string

	NoInput bool     // the layout lacks the layers that could violate it
	Count   int64    // violations, those waived aside
	Waived  int64    // violations that were waived
	Markers []Marker // sorted; fewer than Count if there were too many to keep
}

// Violations returns the number of violations that were not waived.
func (o *Outcome) Violations() int64 {
	var n int64
	for i := range o.Rules {
		n += o.Rules[i].Count
	}
	return n
}

// A MarkerKind is the form of a marker.
type MarkerKind uint8

// The forms of markers, and what their Points are.
const (
	EdgePairMarker MarkerKind = iota // the ends of one edge, then those of the other
	PolygonMarker                    // the outline
	EdgeMarker                       // the two ends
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

	// Cell is the lowest cell that holds all of the rule's shapes at the marker.
	// InCell is the marker's bounds in that cell, equal for all copies of one fault.
	Cell   string
	InCell geom.Rect
}

// A Quantity is what a marker measures.
type Quantity string

// The quantities and their units.
const (
	Distance Quantity = "distance" // micrometres between two edges, or from a vertex to the grid
	Length   Quantity = "length"   // micrometres
	Area     Quantity = "area"     // square micrometres
	Angle    Quantity = "angle"    // degrees
)

// Bounds returns the least rectangle around m.
func (m *Marker) Bounds() geom.Rect { return geom.Polygon(m.Points).Bounds() }

// compareMarkers is the fixed order of markers: by their geometry alone.
func compareMarkers(a, b Marker) int {
	points := func(p, q []geom.Point) int { return slices.CompareFunc(p, q, geom.Point.Compare) }
	if c := points(a.Points, b.Points); c != 0 {
		return c
	}
	return cmp.Or(cmp.Compare(a.Kind, b.Kind), slices.CompareFunc(a.Holes, b.Holes, points), cmp.Compare(a.Required, b.Required))
}
