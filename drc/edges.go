package drc

import "github.com/layq/layq/drc/internal/expr"

// Edges describe a set of directed edges, each with an inside and an outside.
// Those on one line that overlap or continue each other are one.
type Edges struct{ e *expr.Expr }

// Edges returns the outlines of a.
func (a Polygons) Edges() Edges { return Edges{apply(expr.Params{Op: expr.Edges}, a.e, nil)} }

// And returns the stretches of a that lie in b or on its outline.
func (a Edges) And(b Polygons) Edges { return Edges{apply(expr.Params{Op: expr.EdgesAnd}, a.e, b.e)} }

// Not returns the stretches of a that lie neither in b nor on its outline.
func (a Edges) Not(b Polygons) Edges { return Edges{apply(expr.Params{Op: expr.EdgesNot}, a.e, b.e)} }

// InsidePart returns the stretches of a that lie in b, and not on its outline.
func (a Edges) InsidePart(b Polygons) Edges {
	return Edges{apply(expr.Params{Op: expr.InsidePart}, a.e, b.e)}
}

// WithLength returns the edges with least <= length < below. Below may be math.Inf(1).
func (a Edges) WithLength(least, below float64) Edges {
	return Edges{apply(expr.Params{Op: expr.WithLength, Low: least, High: below}, a.e, nil)}
}

// WithoutLength returns the edges that [Edges.WithLength] does not.
func (a Edges) WithoutLength(least, below float64) Edges {
	return Edges{apply(expr.Params{Op: expr.WithLength, Negate: true, Low: least, High: below}, a.e, nil)}
}

// OfLength returns the edges whose length, rounded to a database unit, is the one given.
func (a Edges) OfLength(length float64) Edges {
	return Edges{apply(expr.Params{Op: expr.OfLength, Low: length}, a.e, nil)}
}

// NotOfLength returns the edges that [Edges.OfLength] does not.
func (a Edges) NotOfLength(length float64) Edges {
	return Edges{apply(expr.Params{Op: expr.OfLength, Negate: true, Low: length}, a.e, nil)}
}

// Corners returns a square, two database units wide, around each point where
// two of the edges form a convex corner.
func (a Edges) Corners() Polygons { return Polygons{apply(expr.Params{Op: expr.Corners}, a.e, nil)} }

// Width finds edges closer than d whose insides face each other. Edges are never shielded.
func (a Edges) Width(d float64, options ...CheckOption) EdgePairs {
	return check(expr.Width, a.e, nil, d, options)
}

// Space finds edges closer than d whose outsides face each other. Edges are never shielded.
func (a Edges) Space(d float64, options ...CheckOption) EdgePairs {
	return check(expr.Space, a.e, nil, d, options)
}

// Separation finds edges of a and b closer than d whose outsides face each other. Edges are never shielded.
func (a Edges) Separation(b Edges, d float64, options ...CheckOption) EdgePairs {
	return check(expr.Separation, a.e, b.e, d, options)
}
