package drc

import (
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/model"
)

// Polygons describe a set of merged polygons: shapes that overlap, abut or
// meet at a corner are one. Nothing is computed until a deck is [Run].
// Distances are in micrometres and areas in square micrometres.
type Polygons op.Handle

// Layer returns the polygons of a layer. Cells whose names match any of
// withoutCells, in which * and ? are wild, are left out with all that they place.
func Layer(number, datatype uint32, withoutCells ...string) Polygons {
	var from op.Source
	for _, pattern := range withoutCells {
		from.Cells = append(from.Cells, op.CellRule{Pattern: op.Glob(pattern)})
	}
	return Polygons(op.HandleOf(op.Input(from, shape.Polygons, model.Layer{Number: number, Datatype: datatype}), nil))
}

func (a Polygons) with(name string, b Polygons) Polygons {
	return Polygons(apply(a, name, op.Args{"other": b}))
}

// And returns the area in both a and b.
func (a Polygons) And(b Polygons) Polygons { return a.with("and", b) }

// Or returns the area in a or b.
func (a Polygons) Or(b Polygons) Polygons { return a.with("or", b) }

// Not returns the area in a but not in b.
func (a Polygons) Not(b Polygons) Polygons { return a.with("not", b) }

// Xor returns the area in exactly one of a and b.
func (a Polygons) Xor(b Polygons) Polygons { return a.with("xor", b) }

// Sized returns a grown by d, or shrunk for d < 0. A part exactly 2d wide vanishes.
func (a Polygons) Sized(d float64) Polygons {
	return Polygons(apply(a, "sized", op.Args{"distance": d}))
}

// Snapped returns a with each vertex moved to the nearest point of a grid.
func (a Polygons) Snapped(grid float64) Polygons {
	return Polygons(apply(a, "snapped", op.Args{"grid": grid}))
}

// Holes returns the holes in a, filled.
func (a Polygons) Holes() Polygons { return Polygons(apply(a, "holes", nil)) }

// Interacting returns the whole polygons of a that share a point with b.
func (a Polygons) Interacting(b Polygons) Polygons { return a.with("interacting", b) }

// NotInteracting returns the whole polygons of a that share no point with b.
func (a Polygons) NotInteracting(b Polygons) Polygons { return a.with("not_interacting", b) }

// Inside returns the polygons of a that b wholly covers.
func (a Polygons) Inside(b Polygons) Polygons { return a.with("inside", b) }

// NotInside returns the whole polygons of a that b does not wholly cover.
func (a Polygons) NotInside(b Polygons) Polygons { return a.with("not_inside", b) }

// Outside returns the polygons of a that share no area with b.
func (a Polygons) Outside(b Polygons) Polygons { return a.with("outside", b) }

// NotOutside returns the whole polygons of a that share some area with b.
func (a Polygons) NotOutside(b Polygons) Polygons { return a.with("not_outside", b) }

// WithArea returns the polygons with least <= area < below. Below may be math.Inf(1).
func (a Polygons) WithArea(least, below float64) Polygons {
	return Polygons(apply(a, "with_area", op.Args{"area": op.Range{Min: least, Max: below}}))
}

// WithHoles returns the polygons that have a hole.
func (a Polygons) WithHoles() Polygons { return Polygons(apply(a, "with_holes", nil)) }

// WithoutHoles returns the polygons that have no hole.
func (a Polygons) WithoutHoles() Polygons { return Polygons(apply(a, "without_holes", nil)) }

// Rectangles returns the polygons that are axis-parallel rectangles.
func (a Polygons) Rectangles() Polygons { return Polygons(apply(a, "rectangles", nil)) }

// NonRectangles returns the polygons that are not axis-parallel rectangles.
func (a Polygons) NonRectangles() Polygons { return Polygons(apply(a, "non_rectangles", nil)) }

// Squares returns the polygons that are axis-parallel squares.
func (a Polygons) Squares() Polygons { return Polygons(apply(a, "squares", nil)) }

// NonSquares returns the polygons that are not axis-parallel squares.
func (a Polygons) NonSquares() Polygons { return Polygons(apply(a, "non_squares", nil)) }

// OnGrid marks each vertex that is off the grid, as an edge pair of four equal points.
func (a Polygons) OnGrid(grid float64) EdgePairs {
	return EdgePairs(apply(a, "ongrid", op.Args{"grid": grid}))
}

// WithAngle marks each corner with least <= inner angle < below, in degrees, by its two edges.
func (a Polygons) WithAngle(least, below float64) EdgePairs {
	return EdgePairs(apply(a, "with_angle", op.Args{"angle": op.Range{Min: least, Max: below}}))
}
