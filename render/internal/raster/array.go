package raster

import (
	"math"

	"github.com/layq/layq/internal/model"
)

// A placedArray is an array of a cell, seen in pixels.
type placedArray struct {
	*model.Array
	cell        *model.Cell
	parent      *affine
	first       affine // of element 0,0
	bounds      box    // of element 0,0
	column, row model.Step
}

func placeArray(array *model.Array, cell *model.Cell, parent *affine, first affine) placedArray {
	a := placedArray{Array: array, cell: cell, parent: parent, first: first, bounds: first.bounds(cell.Extent)}
	a.column.X, a.column.Y = parent.turn(array.Column.X, array.Column.Y)
	a.row.X, a.row.Y = parent.turn(array.Row.X, array.Row.Y)
	return a
}

// spread returns the bounds of how far a block's elements lie from element 0,0.
func (a *placedArray) spread(b model.Block) box {
	return run(a.column, b.FirstColumn, b.LastColumn).swept(run(a.row, b.FirstRow, b.LastRow))
}

func run(step model.Step, first, last uint32) box {
	middle, half := (float64(first)+float64(last))/2, float64(last-first)/2
	x, y, w, h := step.X*middle, step.Y*middle, math.Abs(step.X)*half, math.Abs(step.Y)*half
	return box{x - w, y - h, x + w, y + h}
}

// even reports whether a block fills its bounds with a texture too fine to see.
func (a *placedArray) even(b model.Block) bool {
	fine := func(step model.Step, steps uint32) bool {
		return steps == 0 || (step.X == 0 || step.Y == 0) && math.Abs(step.X+step.Y) < 1
	}
	return a.bounds.finerThan(2) && fine(a.column, b.LastColumn-b.FirstColumn) && fine(a.row, b.LastRow-b.FirstRow)
}

// array draws a block of an array, halving it until its parts are even, out of sight or single.
func (p *painter) array(c *canvas, a *placedArray, b model.Block, copies float64) {
	// Elements this near to one another, in pixels, are drawn as one.
	const together = 1.0 / 16
	spread, size := a.spread(b), float64(b.Size())
	switch bounds := a.bounds.swept(spread); {
	case !p.spend(0) || !c.meets(bounds):
	case size > 1 && (bounds.finerThan(1) || a.even(b)):
		p.density(c, a.cell, &a.first, spread, copies*size)
	case spread.finerThan(together):
		dx, dy := a.Offset(b.FirstColumn, b.FirstRow)
		element := a.first.moved(a.parent.turn(float64(dx), float64(dy)))
		p.cell(c, a.cell, &element, copies*size)
	default:
		low, high := a.halve(b)
		p.array(c, a, low, copies)
		p.array(c, a, high, copies)
	}
}

// halve cuts a block in two. It first separates rows or columns that are a pixel or more
// apart, because each of those alone may be fine enough to draw as an even tint.
func (a *placedArray) halve(b model.Block) (low, high model.Block) {
	coarse := func(step model.Step) bool { return math.Abs(step.X)+math.Abs(step.Y) >= 1 }
	steps := *a.Array
	switch columns, rows := coarse(a.column) && b.LastColumn > b.FirstColumn, coarse(a.row) && b.LastRow > b.FirstRow; {
	case columns && !rows:
		steps.Row = model.Step{}
	case rows && !columns:
		steps.Column = model.Step{}
	}
	return steps.Halve(b)
}
