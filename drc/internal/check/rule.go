// Package check finds the pairs of edges that lie too close together.
package check

import "github.com/layq/layq/drc/internal/region"

// A Kind says which sides of which edges a check measures between.
type Kind uint8

// The checks of one layer, and then those of two.
const (
	Width Kind = iota
	Space
	Notch
	Isolated
	Separation
	Overlap
	Enclosed
	Enclosing
)

// TwoLayers reports whether the check is between two layers.
func (k Kind) TwoLayers() bool { return k >= Separation }

// Inward reports, for the first layer and for the second, whether the check looks into the polygons.
func (k Kind) Inward() (first, second bool) {
	return k == Width || k == Overlap || k == Enclosing, k == Width || k == Overlap || k == Enclosed
}

// A Rule is a check with its options.
type Rule struct {
	Kind Kind
	region.Clearance
	Transparent bool // keep the pairs that another edge shields
	WholeEdges  bool // give the edges whole, and not only their parts that violate
	// InOrder makes the first edge of a pair within one polygon the earlier in its outline.
	InOrder bool
}

// on returns the rule as a check between the edges of two regions. For a check of one layer, b is ignored.
func (r *Rule) on(a, b *region.Region) region.Check {
	first, second := r.Kind.Inward()
	c := region.Check{Clearance: r.Clearance, A: region.Side{Region: a, Inward: first}}
	c.B = c.A
	if r.Kind.TwoLayers() {
		c.B = region.Side{Region: b, Inward: second, Second: true}
	}
	return c
}
