package drc

import "github.com/layq/layq/drc/internal/op"

// EdgePairs describe what a check finds. Two edges violate a distance d when
// they face each other at less than 90 degrees and come strictly closer than d.
// The pair is the part of each that lies in the other's zone. In a check of two
// layers, the first edge is the receiver's.
type EdgePairs op.Handle

// A CheckOption changes a distance check.
type CheckOption uint8

// The metric is the zone in front of an edge. A pair is shielded, and dropped,
// when one other edge runs between its two edges from end to end.
const (
	Euclidean  CheckOption = iota // the default: depth d, with a quarter disc at each end
	Projection                    // depth d, and no longer than the edge
	Square                        // depth d, and longer than the edge by d at each end
	Unshielded                    // keep shielded pairs
)

func check(a Result, name string, b Result, d float64, options []CheckOption) EdgePairs {
	args := op.Args{"distance": d}
	if b != nil {
		args["other"] = b
	}
	for _, option := range options {
		switch option {
		case Euclidean:
			delete(args, "metric")
		case Projection:
			args["metric"] = "projection"
		case Square:
			args["metric"] = "square"
		case Unshielded:
			args["shielding"] = "transparent"
		}
	}
	return EdgePairs(apply(a, name, args))
}

// Width finds where a polygon is narrower than d.
func (a Polygons) Width(d float64, options ...CheckOption) EdgePairs {
	return check(a, "width", nil, d, options)
}

// Space finds gaps narrower than d.
func (a Polygons) Space(d float64, options ...CheckOption) EdgePairs {
	return check(a, "space", nil, d, options)
}

// Notch finds gaps narrower than d between parts of one polygon.
func (a Polygons) Notch(d float64, options ...CheckOption) EdgePairs {
	return check(a, "notch", nil, d, options)
}

// Isolated finds gaps narrower than d between two polygons.
func (a Polygons) Isolated(d float64, options ...CheckOption) EdgePairs {
	return check(a, "isolated", nil, d, options)
}

// Separation finds gaps narrower than d between a and b.
func (a Polygons) Separation(b Polygons, d float64, options ...CheckOption) EdgePairs {
	return check(a, "separation", b, d, options)
}

// Overlap finds where a and b overlap by less than d.
func (a Polygons) Overlap(b Polygons, d float64, options ...CheckOption) EdgePairs {
	return check(a, "overlap", b, d, options)
}

// Enclosed finds where b reaches less than d past a. What sticks out is a.Not(b).
func (a Polygons) Enclosed(b Polygons, d float64, options ...CheckOption) EdgePairs {
	return check(a, "enclosed", b, d, options)
}

// Enclosing finds where a reaches less than d past b. What sticks out is b.Not(a).
func (a Polygons) Enclosing(b Polygons, d float64, options ...CheckOption) EdgePairs {
	return check(a, "enclosing", b, d, options)
}

// FirstEdges returns the first edge of each pair; after a check of one layer, both.
func (p EdgePairs) FirstEdges() Edges {
	return Edges(apply(p, "first_edges", nil))
}

// SecondEdges returns the second edge of each pair; after a check of one layer, both.
func (p EdgePairs) SecondEdges() Edges {
	return Edges(apply(p, "second_edges", nil))
}

// Polygons returns the area between the edges of each pair.
func (p EdgePairs) Polygons() Polygons {
	return Polygons(apply(p, "polygons", nil))
}
