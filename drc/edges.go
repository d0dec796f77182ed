package drc

import "github.com/layq/layq/drc/internal/op"

// Edges describe a set of directed edges, each with an inside and an outside.
// Those on one line that overlap or continue each other are one.
type Edges op.Handle

// Edges returns the outlines of a.
func (a Polygons) Edges() Edges { return Edges(apply(a, "edges", nil)) }

// And returns the stretches of a that lie in b or on its outline.
func (a Edges) And(b Polygons) Edges { return Edges(apply(a, "and", op.Args{"other": b})) }

// Not returns the stretches of a that lie neither in b nor on its outline.
func (a Edges) Not(b Polygons) Edges { return Edges(apply(a, "not", op.Args{"other": b})) }

// InsidePart returns the stretches of a that lie in b, and not on its outline.
func (a Edges) InsidePart(b Polygons) Edges {
	return Edges(apply(a, "inside_part", op.Args{"other": b}))
}

// WithLength returns the edges with least <= length < below. Below may be math.Inf(1).
func (a Edges) WithLength(least, below float64) Edges {
	return Edges(apply(a, "with_length", op.Args{"length": op.Range{Min: least, Max: below}}))
}

// WithoutLength returns the edges that [Edges.WithLength] does not.
func (a Edges) WithoutLength(least, below float64) Edges {
	return Edges(apply(a, "without_length", op.Args{"length": op.Range{Min: least, Max: below}}))
}

// OfLength returns the edges whose length, rounded to a database unit, is the one given.
func (a Edges) OfLength(length float64) Edges {
	return Edges(apply(a, "with_length", op.Args{"length": op.Exactly(length)}))
}

// NotOfLength returns the edges that [Edges.OfLength] does not.
func (a Edges) NotOfLength(length float64) Edges {
	return Edges(apply(a, "without_length", op.Args{"length": op.Exactly(length)}))
}

// Corners returns a square, two database units wide, around each point where
// two of the edges form a convex corner.
func (a Edges) Corners() Polygons { return Polygons(apply(a, "corners", nil)) }

// Width finds edges closer than d whose insides face each other. Edges are never shielded.
func (a Edges) Width(d float64, options ...CheckOption) EdgePairs {
	return check(a, "width", nil, d, options)
}

// Space finds edges closer than d whose outsides face each other. Edges are never shielded.
func (a Edges) Space(d float64, options ...CheckOption) EdgePairs {
	return check(a, "space", nil, d, options)
}

// Separation finds edges of a and b closer than d whose outsides face each other. Edges are never shielded.
func (a Edges) Separation(b Edges, d float64, options ...CheckOption) EdgePairs {
	return check(a, "separation", b, d, options)
}
