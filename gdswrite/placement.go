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
)

func (w *writer) placement(name string, t geom.Transform, array *model.Array) {
	if array == nil {
		w.reference(gds.SRef, name, t)
		w.end(w.origin(t))
		return
	}
	columns, rows := pieceLength(array.Columns, array.Column), pieceLength(array.Rows, array.Row)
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

// pieceLength returns how many elements along an axis one record takes.
func pieceLength(count uint32, step model.Step) uint32 {
	n := float64(count)
	switch {
	case step.X == math.Trunc(step.X) && step.Y == math.Trunc(step.Y):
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
		w.end(origin, columnEnd, rowEnd)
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
	// Both come back from a sine and cosine, a few bits off the round numbers that made them.
	degrees, magnification = tidy(degrees), tidy(magnification)
	if !t.Mirrored() && degrees == 0 && magnification == 1 {
		return
	}
	w.strans(t.Mirrored())
	if magnification != 1 {
		w.reals(gds.Mag, magnification)
	}
	if degrees != 0 {
		w.reals(gds.Angle, degrees)
	}
}

// tidy returns v with 9 decimals, if that changes only its last few bits.
func tidy(v float64) float64 {
	if short := math.Round(v*1e9) / 1e9; math.Abs(short-v) <= 1e-14*v {
		return short
	}
	return v
}
