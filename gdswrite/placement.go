package gdswrite

import (
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/model"
)

const (
	// maxCount is the most columns or rows that readers agree on.
	maxCount = math.MaxInt16
	// maxPieces is the most records into which one array is split.
	maxPieces = 1 << 22
	// maxSkewedPieces is the most records into which an array is split only because it is skewed.
	maxSkewedPieces = 1 << 16
)

func (w *writer) placement(name string, t geom.Transform, array *model.Array) {
	if array == nil {
		w.reference(gds.SRef, name, t)
		w.points(w.origin(t))
		w.end()
		return
	}
	t, array = alongCellAxes(t, *array)
	columns, rows := pieceLength(array.Columns, array.Column), pieceLength(array.Rows, array.Row)
	columns, rows = unskewed(t, array, columns, rows)
	if float64(array.Columns/columns)*float64(array.Rows/rows) > maxPieces {
		w.failf("an array of %d by %d is too large for GDSII; write a smaller part of it", array.Columns, array.Rows)
	}
	for row := uint64(0); row < uint64(array.Rows) && w.err == nil; row += uint64(rows) {
		for column := uint64(0); column < uint64(array.Columns); column += uint64(columns) {
			piece := *array
			piece.Columns, piece.Rows = min(columns, array.Columns-uint32(column)), min(rows, array.Rows-uint32(row))
			w.array(name, t.Moved(array.Offset(uint32(column), uint32(row))), &piece)
		}
	}
}

// Magic, among other readers, takes the columns of an array to run along the
// placed cell's own x axis, and its rows along the cell's own y axis. Of any other
// step it keeps only that part, which can stack all copies in one place.

// inCell returns how far a step leads along the placed cell's own axes, up to a positive factor.
func inCell(t geom.Transform, step model.Step) model.Step {
	originX, originY := t.Map(0, 0)
	along := func(axisX, axisY float64) float64 {
		x, y := t.Map(axisX, axisY)
		return (x-originX)*step.X + (y-originY)*step.Y
	}
	return model.Step{X: along(1, 0), Y: along(0, 1)}
}

// alongCellAxes returns the same copies as an array whose columns follow the cell's x axis, and its rows
// the y axis, as far as its steps allow.
func alongCellAxes(t geom.Transform, a model.Array) (geom.Transform, *model.Array) {
	a = a.Trimmed()
	column, row := inCell(t, a.Column), inCell(t, a.Row)
	if column.X == 0 && column.Y != 0 || row.Y == 0 && row.X != 0 {
		a, column, row = a.Transposed(), row, column
	}
	if moved, reversed := a.Reversed(t, column.X < 0, row.Y < 0); hasOrigin(moved) {
		return moved, &reversed
	}
	return t, &a
}

func hasOrigin(t geom.Transform) bool {
	_, fits := position(t)
	return fits
}

// unskewed shortens the pieces of an array to one element along each step that leaves its axis of the cell.
func unskewed(t geom.Transform, a *model.Array, columns, rows uint32) (uint32, uint32) {
	straightColumns, straightRows := columns, rows
	if inCell(t, a.Column).Y != 0 {
		straightColumns = 1
	}
	if inCell(t, a.Row).X != 0 {
		straightRows = 1
	}
	if !t.Rectilinear() || float64(a.Columns/straightColumns)*float64(a.Rows/straightRows) > maxSkewedPieces {
		return columns, rows
	}
	return straightColumns, straightRows
}

// pieceLength returns how many elements along an axis one record takes.
func pieceLength(count uint32, step model.Step) uint32 {
	n := float64(count)
	switch {
	case step.Whole():
		return min(count, maxCount)
	case count <= maxCount && math.Round(step.X*n)/n == step.X && math.Round(step.Y*n)/n == step.Y:
		return count
	}
	return 1 // a part of the array would round its positions differently
}

// array writes an AREF, or one for each line if the point one step beyond the array is out of range.
func (w *writer) array(name string, t geom.Transform, a *model.Array) {
	if a.Size() == 1 {
		w.placement(name, t, nil)
		return
	}
	reach := func(count uint32, step model.Step) (geom.Point, bool) {
		if count == 1 {
			return position(t)
		}
		return position(t.Moved(int64(math.Round(step.X*float64(count))), int64(math.Round(step.Y*float64(count)))))
	}
	columnEnd, columnsFit := reach(a.Columns, a.Column)
	rowEnd, rowsFit := reach(a.Rows, a.Row)
	origin := w.origin(t)
	switch {
	case w.err != nil:
	case !columnsFit:
		for column := range a.Columns {
			w.array(name, t.Moved(a.Offset(column, 0)), &model.Array{Columns: 1, Rows: a.Rows, Row: a.Row})
		}
	case !rowsFit:
		for row := range a.Rows {
			w.array(name, t.Moved(a.Offset(0, row)), &model.Array{Columns: a.Columns, Rows: 1, Column: a.Column})
		}
	default:
		w.reference(gds.ARef, name, t)
		w.int16s(gds.ColRow, uint16(a.Columns), uint16(a.Rows))
		w.points(origin, columnEnd, rowEnd)
		w.end()
	}
}

// position returns where t puts the origin, and whether a record can hold that.
func position(t geom.Transform) (geom.Point, bool) {
	x, y := t.Map(0, 0)
	at := t.Point(geom.Point{})
	return at, float64(at.X) == x && float64(at.Y) == y
}

func (w *writer) origin(t geom.Transform) geom.Point {
	at, fits := position(t)
	if !fits {
		w.failf("a cell's origin is placed off the grid or out of range (%v), which GDSII cannot hold", t)
	}
	return at
}

// reference begins an SREF or AREF.
func (w *writer) reference(element gds.Type, name string, t geom.Transform) {
	w.empty(element)
	w.text(gds.SName, name)
	degrees, magnification := t.Degrees(), t.Magnification()
	if o, onGrid := t.Orientation(); onGrid {
		degrees = 90 * float64(o%geom.MirrorR0)
	}
	if gds.Tidy(magnification) == 1 {
		magnification = 0
	}
	w.transform(t.Mirrored(), degrees, magnification)
}

// transform writes STRANS, MAG and ANGLE, as far as they are needed. A magnification of 0 is left out.
func (w *writer) transform(mirror bool, degrees, magnification float64) {
	degrees, magnification = gds.Tidy(degrees), gds.Tidy(magnification)
	switch {
	case mirror:
		w.bits(gds.STrans, gds.Mirror)
	case degrees != 0 || magnification != 0:
		w.bits(gds.STrans, 0)
	}
	if magnification != 0 {
		w.reals(gds.Mag, magnification)
	}
	if degrees != 0 {
		w.reals(gds.Angle, degrees)
	}
}
