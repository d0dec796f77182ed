package drc

import (
	"strings"

	"github.com/layq/layq/drc/internal/expr"
)

// Polygons describe a set of merged polygons: shapes that overlap, abut or
// meet at a corner are one. Nothing is computed until a deck is [Run].
// Distances are in micrometres and areas in square micrometres.
type Polygons struct{ e *expr.Expr }

// Layer returns the polygons of a layer. Cells whose names match any of
// withoutCells, in which * and ? are wild, are left out with all that they place.
func Layer(number, datatype uint32, withoutCells ...string) Polygons {
	without := strings.Join(withoutCells, "\n")
	return Polygons{apply(expr.Params{Op: expr.Layer, Number: number, Datatype: datatype, Without: without}, nil, nil)}
}

func apply(params expr.Params, a, b *expr.Expr) *expr.Expr {
	return &expr.Expr{Params: params, A: a, B: b}
}

func (a Polygons) with(op expr.Op, negate bool, b Polygons) Polygons {
	return Polygons{apply(expr.Params{Op: op, Negate: negate}, a.e, b.e)}
}

// And returns the area in both a and b.
func (a Polygons) And(b Polygons) Polygons { return a.with(expr.And, false, b) }

// Or returns the area in a or b.
func (a Polygons) Or(b Polygons) Polygons { return a.with(expr.Or, false, b) }

// Not returns the area in a but not in b.
func (a Polygons) Not(b Polygons) Polygons { return a.with(expr.Not, false, b) }

// Xor returns the area in exactly one of a and b.
func (a Polygons) Xor(b Polygons) Polygons { return a.with(expr.Xor, false, b) }

// Sized returns a grown by d, or shrunk for d < 0. A part exactly 2d wide vanishes.
func (a Polygons) Sized(d float64) Polygons {
	return Polygons{apply(expr.Params{Op: expr.Sized, Low: d}, a.e, nil)}
}

// Snapped returns a with each vertex moved to the nearest point of a grid.
func (a Polygons) Snapped(grid float64) Polygons {
	return Polygons{apply(expr.Params{Op: expr.Snapped, Low: grid}, a.e, nil)}
}

// Holes returns the holes in a, filled.
func (a Polygons) Holes() Polygons { return a.with(expr.Holes, false, Polygons{}) }

// Interacting returns the whole polygons of a that share a point with b.
func (a Polygons) Interacting(b Polygons) Polygons { return a.with(expr.Interacting, false, b) }

// NotInteracting returns the whole polygons of a that share no point with b.
func (a Polygons) NotInteracting(b Polygons) Polygons { return a.with(expr.Interacting, true, b) }

// Inside returns the polygons of a that b wholly covers.
func (a Polygons) Inside(b Polygons) Polygons { return a.with(expr.Inside, false, b) }

// NotInside returns the whole polygons of a that b does not wholly cover.
func (a Polygons) NotInside(b Polygons) Polygons { return a.with(expr.Inside, true, b) }

// Outside returns the polygons of a that share no area with b.
func (a Polygons) Outside(b Polygons) Polygons { return a.with(expr.Outside, false, b) }

// NotOutside returns the whole polygons of a that share some area with b.
func (a Polygons) NotOutside(b Polygons) Polygons { return a.with(expr.Outside, true, b) }

// WithArea returns the polygons with least <= area < below. Below may be math.Inf(1).
func (a Polygons) WithArea(least, below float64) Polygons {
	return Polygons{apply(expr.Params{Op: expr.WithArea, Low: least, High: below}, a.e, nil)}
}

// WithHoles returns the polygons that have a hole.
func (a Polygons) WithHoles() Polygons { return a.with(expr.WithHoles, false, Polygons{}) }

// WithoutHoles returns the polygons that have no hole.
func (a Polygons) WithoutHoles() Polygons { return a.with(expr.WithHoles, true, Polygons{}) }

// Rectangles returns the polygons that are axis-parallel rectangles.
func (a Polygons) Rectangles() Polygons { return a.with(expr.Rectangles, false, Polygons{}) }

// NonRectangles returns the polygons that are not axis-parallel rectangles.
func (a Polygons) NonRectangles() Polygons { return a.with(expr.Rectangles, true, Polygons{}) }

// Squares returns the polygons that are axis-parallel squares.
func (a Polygons) Squares() Polygons { return a.with(expr.Squares, false, Polygons{}) }

// NonSquares returns the polygons that are not axis-parallel squares.
func (a Polygons) NonSquares() Polygons { return a.with(expr.Squares, true, Polygons{}) }

// OnGrid marks each vertex that is off the grid, as an edge pair of four equal points.
func (a Polygons) OnGrid(grid float64) EdgePairs {
	return EdgePairs{apply(expr.Params{Op: expr.OffGrid, Low: grid}, a.e, nil)}
}

// WithAngle marks each corner with least <= inner angle < below, in degrees, by its two edges.
func (a Polygons) WithAngle(least, below float64) EdgePairs {
	return EdgePairs{apply(expr.Params{Op: expr.WithAngle, Low: least, High: below}, a.e, nil)}
}
