package model

import (
	"math"
	"sync"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/hugepage"
)

// Placements are the cells placed directly in one cell, numbered from 0.
type Placements struct {
	list        []placement
	forms       []Form
	annotations annotations

	measure sync.Once
	bounds  []geom.Rect
	index   lazyIndex

	edits *placementEdits // if there are any, they hold the list
	key   *Key            // as in [Shapes]
}

// A placement takes 16 bytes, as most are single and on the grid.
type placement struct {
	cell uint32
	at   geom.Point
	form uint32 // an orientation, or firstForm plus a position in forms
}

const firstForm = uint32(geom.MirrorR270) + 1

// A Form is what placements can share: a transform without its position, and an array.
type Form struct {
	Transform geom.Transform
	Array     Array
}

// An Array repeats a placement along two vectors of the parent's frame, which
// may point anywhere, be zero, or not be whole.
type Array struct {
	Columns, Rows uint32 // at least 1
	Column, Row   Step
}

// A Step leads from one element of an array to the next.
type Step struct{ X, Y float64 }

// Whole reports whether s is a whole number of units each way.
func (s Step) Whole() bool { return s.X == math.Trunc(s.X) && s.Y == math.Trunc(s.Y) }

// Single returns the array of one element.
func Single() Array { return Array{Columns: 1, Rows: 1} }

// Size returns the number of elements.
func (a *Array) Size() uint64 { return uint64(a.Columns) * uint64(a.Rows) }

// Copies is like [Array.Size], but takes nil for a single placement.
func (a *Array) Copies() uint64 {
	if a == nil {
		return 1
	}
	return a.Size()
}

// Under returns the array with its steps turned, mirrored and magnified as by t.
func (a *Array) Under(t geom.Transform) Array {
	x, y := t.Map(0, 0)
	turned := func(s Step) Step {
		toX, toY := t.Map(s.X, s.Y)
		return Step{toX - x, toY - y}
	}
	return Array{a.Columns, a.Rows, turned(a.Column), turned(a.Row)}
}

// Offset returns how far an element lies from the first.
func (a *Array) Offset(column, row uint32) (dx, dy int64) {
	return steps(a.Column.X, column) + steps(a.Row.X, row), steps(a.Column.Y, column) + steps(a.Row.Y, row)
}

// steps returns the length of n steps, rounded.
func steps(step float64, n uint32) int64 {
	length := step * float64(n)
	if whole := int32(length); float64(whole) == length {
		return int64(whole)
	}
	return roundLength(length)
}

func roundLength(length float64) int64 {
	const far = 1 << 40 // beyond the coordinate range, and yet safe to add up
	return int64(math.Round(min(max(length, -far), far)))
}

// Trimmed returns the same array with a zero step along each axis that has one element.
func (a *Array) Trimmed() Array {
	trimmed := *a
	if a.Columns == 1 {
		trimmed.Column = Step{}
	}
	if a.Rows == 1 {
		trimmed.Row = Step{}
	}
	return trimmed
}

// Transposed returns the same elements, with the columns called rows and the rows columns.
func (a *Array) Transposed() Array { return Array{a.Rows, a.Columns, a.Row, a.Column} }

// Reversed returns the same elements, with the columns, the rows or both counted from the
// other end. It takes and returns the transform of the first element. A step that is not
// whole stays as it is, because it would round differently from the other end.
func (a *Array) Reversed(first geom.Transform, columns, rows bool) (geom.Transform, Array) {
	reversed := *a
	if columns && a.Column.Whole() {
		first, reversed.Column = first.Moved(a.Offset(a.Columns-1, 0)), Step{-a.Column.X, -a.Column.Y}
	}
	if rows && a.Row.Whole() {
		first, reversed.Row = first.Moved(a.Offset(0, a.Rows-1)), Step{-a.Row.X, -a.Row.Y}
	}
	return first, reversed
}

// A Block is a range of an array's elements, ends included.
type Block struct{ FirstColumn, FirstRow, LastColumn, LastRow uint32 }

// All returns the block of all elements.
func (a *Array) All() Block { return Block{0, 0, a.Columns - 1, a.Rows - 1} }

// Size returns the number of elements.
func (b Block) Size() uint64 {
	return uint64(b.LastColumn-b.FirstColumn+1) * uint64(b.LastRow-b.FirstRow+1)
}

// Bounds returns the bounds of a block, given those of the array's first
// element, and whether they lie within the coordinate range.
func (a *Array) Bounds(first geom.Rect, b Block) (bounds geom.Rect, fits bool) {
	reach := func(column, row float64) (least, most int64) {
		c0, c1 := steps(column, b.FirstColumn), steps(column, b.LastColumn)
		r0, r1 := steps(row, b.FirstRow), steps(row, b.LastRow)
		return min(c0, c1) + min(r0, r1), max(c0, c1) + max(r0, r1)
	}
	left, right := reach(a.Column.X, a.Row.X)
	down, up := reach(a.Column.Y, a.Row.Y)
	low, lowFits := geom.Transform{}.Moved(left, down).Bounds(first)
	high, highFits := geom.Transform{}.Moved(right, up).Bounds(first)
	return low.Union(high), lowFits && highFits
}

// Stacked reports whether all elements of a block lie in one place.
func (a *Array) Stacked(b Block) bool {
	bounds, _ := a.Bounds(geom.Rect{}, b)
	return bounds.Min() == bounds.Max()
}

// Halve cuts a block of several elements across its longer side.
func (a *Array) Halve(b Block) (low, high Block) {
	columns, rows := b.LastColumn-b.FirstColumn, b.LastRow-b.FirstRow
	if rows == 0 || columns > 0 && a.Column.span(columns) >= a.Row.span(rows) {
		return b.halveColumns()
	}
	return b.halveRows()
}

func (b Block) halveColumns() (low, high Block) {
	low, high = b, b
	low.LastColumn = b.FirstColumn + (b.LastColumn-b.FirstColumn)/2
	high.FirstColumn = low.LastColumn + 1
	return low, high
}

func (b Block) halveRows() (low, high Block) {
	low, high = b, b
	low.LastRow = b.FirstRow + (b.LastRow-b.FirstRow)/2
	high.FirstRow = low.LastRow + 1
	return low, high
}

func (s Step) span(n uint32) float64 { return (math.Abs(s.X) + math.Abs(s.Y)) * float64(n) }

// Len returns how many placements there are. An array is one.
func (p *Placements) Len() int {
	switch {
	case p == nil:
		return 0
	case p.edits != nil:
		return int(p.edits.length)
	}
	return len(p.list)
}

// Placement returns c's placement i: the cell, the transform of its first
// element, and its array, which is nil if it is single.
func (c *Cell) Placement(i uint32) (child *Cell, transform geom.Transform, array *Array) {
	p, i := c.Placements().find(i)
	if one := &p.list[i]; one.form < firstForm {
		return c.Layout.Cells[one.cell], geom.Place(geom.Orientation(one.form), one.at), nil
	}
	id, transform, array := p.at(i)
	return c.Layout.Cells[id], transform, array
}

// at is like [Cell.Placement] for a flat list.
func (p *Placements) at(i uint32) (cell int, transform geom.Transform, array *Array) {
	one := &p.list[i]
	if one.form < firstForm {
		return int(one.cell), geom.Place(geom.Orientation(one.form), one.at), nil
	}
	form := &p.forms[one.form-firstForm]
	if form.Array.Size() > 1 {
		array = &form.Array
	}
	return int(one.cell), form.Transform.Moved(int64(one.at.X), int64(one.at.Y)), array
}

// PlacementBounds returns the bounds of each of c's placements. None is empty.
func (c *Cell) PlacementBounds() []geom.Rect {
	p := c.Placements()
	if p == nil {
		return nil
	}
	p.measure.Do(func() {
		p.bounds = hugepage.Make[geom.Rect](p.Len(), p.Len())
		for i := range p.bounds {
			p.bounds[i] = c.PlacedBounds(uint32(i))
		}
	})
	return p.bounds
}

// PlacedBounds returns the bounds of c's placement i, which are not empty.
func (c *Cell) PlacedBounds(i uint32) geom.Rect {
	child, transform, array := c.Placement(i)
	bounds, _ := placedBounds(child.Extent, transform, array)
	return bounds
}

// placedBounds returns the bounds of every placed copy of r. For the extent of
// an empty cell it returns the origin's, so that indexes see no empty rectangle.
func placedBounds(r geom.Rect, transform geom.Transform, array *Array) (bounds geom.Rect, fits bool) {
	if r.Empty() {
		r = geom.Rect{}
	}
	bounds, fits = transform.Bounds(r)
	if fits && array != nil {
		return array.Bounds(bounds, array.All())
	}
	return bounds, fits
}

// AppendPlacements appends the number of each placement whose bounds touch window, in no particular order.
func (c *Cell) AppendPlacements(dst []uint32, window geom.Rect) []uint32 {
	p := c.Placements()
	if p == nil {
		return dst
	}
	if p.edits != nil {
		return p.edits.amend(p.edits.flat.AppendPlacements(dst, window), len(dst), window)
	}
	if len(p.list) < leastIndexed {
		return appendTouching(dst, c.PlacementBounds(), window)
	}
	return p.index.appendSearch(dst, window, c.Layout, len(p.list), c.PlacementBounds)
}
