// Package expr describes the operations of a deck, as written: in micrometres,
// and apart from any layout.
package expr

// An Op is one kind of operation.
type Op uint8

// The comment on each operation gives its inputs and what Low and High mean.
const (
	Layer Op = iota // none: Number, Datatype and Without say what to read

	And // polygons, polygons
	Or
	Not
	Xor
	Sized   // polygons; Low is the distance
	Snapped // polygons; Low is the grid
	Holes   // polygons

	// Whole polygons of the first input. Negate picks the others.
	Interacting // polygons, polygons
	Inside
	Outside
	WithArea // polygons; Low <= area < High
	WithHoles
	Rectangles
	Squares

	Edges      // polygons
	EdgesAnd   // edges, polygons
	EdgesNot   // edges, polygons
	InsidePart // edges, polygons
	WithLength // edges; Low <= length < High. Negate picks the others
	OfLength   // edges; Low is the length. Negate picks the others
	Corners    // edges

	// Distance checks, on polygons or edges. Low is the distance.
	Width
	Space
	Notch
	Isolated
	Separation
	Overlap
	Enclosed
	Enclosing

	OffGrid   // polygons; Low is the grid
	WithAngle // polygons; Low <= degrees < High

	FirstEdges // edge pairs
	SecondEdges
	PairPolygons
)

// A Metric is the shape of the zone in front of an edge.
type Metric uint8

// The metrics, as in package drc.
const (
	Euclidean Metric = iota
	Projection
	Square
)

// An Expr is an operation with its inputs. It never changes once made.
type Expr struct {
	Params
	A, B *Expr
}

// Params are all of an operation but its inputs.
type Params struct {
	Op               Op
	Negate           bool
	Metric           Metric
	Unshielded       bool
	Low, High        float64 // High may be +Inf
	Number, Datatype uint32
	Second           bool   // read the second layout of a comparison
	Without          string // globs of cell names, one a line
}

// IsCheck reports whether op is a distance check.
func (op Op) IsCheck() bool { return Width <= op && op <= Enclosing }

// IsSelection reports whether op picks whole polygons of its first input.
func (op Op) IsSelection() bool { return Interacting <= op && op <= Squares }

// GivesEdges reports whether op's result is edges.
func (op Op) GivesEdges() bool {
	return Edges <= op && op <= OfLength || op == FirstEdges || op == SecondEdges
}

// GivesPairs reports whether op's result is edge pairs.
func (op Op) GivesPairs() bool { return op.IsCheck() || op == OffGrid || op == WithAngle }

// Inputs returns how many inputs op takes.
func (op Op) Inputs() int {
	switch op {
	case Layer:
		return 0
	case And, Or, Not, Xor, Interacting, Inside, Outside, EdgesAnd, EdgesNot, InsidePart, Separation, Overlap, Enclosed, Enclosing:
		return 2
	}
	return 1
}
