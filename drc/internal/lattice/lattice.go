// Package lattice finds the places of a regular pattern at which a rectangle fits into polygons, and gathers them into arrays.
// It knows nothing of tiles or decks.
//
//	     +--+
//	+--+ |  |     A site is the lower left corner of a footprint. Site (i, j) lies
//	|  | +--+     i steps of Column and j steps of Row from the origin.
//	*--+
package lattice

import (
	"errors"
	"math"

	"github.com/layq/layq/geom"
)

// A Lattice is the sites of a pattern. It must have passed [Lattice.Check].
type Lattice struct {
	Origin      geom.Point
	Column, Row geom.Point // the steps to the next column, and to the next row
}

// Check returns what is wrong with the steps, if anything.
func (l Lattice) Check() error {
	const flattest = 256 // keeps the products of steps and their counts far within 64 bits
	length := func(p geom.Point) float64 { return math.Hypot(float64(p.X), float64(p.Y)) }
	switch {
	case l.Column.X <= 0 || l.Row.Y <= 0:
		return errors.New("the horizontal step must lead to the right, and the vertical step up")
	case float64(l.Area())*flattest < length(l.Column)*length(l.Row):
		return errors.New("the vertical step must turn to the left from the horizontal one")
	}
	return nil
}

// Area returns the area that falls to each site.
func (l Lattice) Area() int64 {
	return int64(l.Column.X)*int64(l.Row.Y) - int64(l.Column.Y)*int64(l.Row.X)
}

// At returns a site, which must lie in the coordinate range.
func (l Lattice) At(i, j int64) geom.Point {
	x, y := l.at(i, j)
	return geom.Point{X: int32(x), Y: int32(y)}
}

func (l Lattice) at(i, j int64) (x, y int64) {
	return int64(l.Origin.X) + i*int64(l.Column.X) + j*int64(l.Row.X), int64(l.Origin.Y) + i*int64(l.Column.Y) + j*int64(l.Row.Y)
}

// A box is a closed rectangle that may leave the coordinate range.
type box struct{ minX, minY, maxX, maxY int64 }

func boxOf(r geom.Rect) box { return box{int64(r.MinX), int64(r.MinY), int64(r.MaxX), int64(r.MaxY)} }

// A span is the whole numbers from first to last. It is empty if last is the smaller.
type span struct{ first, last int64 }

func (s span) and(t span) span { return span{max(s.first, t.first), min(s.last, t.last)} }

// within returns those k of s for which start + k*step lies from least to most.
func (s span) within(start, step, least, most int64) span {
	switch {
	case step > 0:
		return s.and(span{-floorDiv(start-least, step), floorDiv(most-start, step)})
	case step < 0:
		return s.and(span{-floorDiv(most-start, -step), floorDiv(start-least, -step)})
	case least <= start && start <= most:
		return s
	}
	return span{0, -1}
}

func floorDiv(a, b int64) int64 {
	if a < 0 {
		return (a - b + 1) / b
	}
	return a / b
}

var anyNumber = span{math.MinInt64, math.MaxInt64}

// rowsIn returns at least the rows that cross a box.
func (l Lattice) rowsIn(b box) span {
	const slack = 1e-3 // far more than the error of floating point
	along, up := float64(l.Column.X), float64(l.Column.Y)
	left, right := up*float64(b.minX-int64(l.Origin.X)), up*float64(b.maxX-int64(l.Origin.X))
	low := along*float64(b.minY-int64(l.Origin.Y)) - max(left, right)
	high := along*float64(b.maxY-int64(l.Origin.Y)) - min(left, right)
	area := float64(l.Area())
	return span{int64(math.Ceil(low/area - slack)), int64(math.Floor(high/area + slack))}
}

// columnsIn returns those of some columns whose sites in row j lie in a box.
func (l Lattice) columnsIn(columns span, j int64, b box) span {
	x, y := l.at(0, j)
	return columns.within(x, int64(l.Column.X), b.minX, b.maxX).within(y, int64(l.Column.Y), b.minY, b.maxY)
}

// Through returns the lattice with l's steps that has a site at p, and that site. All its sites give the same lattice.
func (l Lattice) Through(p geom.Point) (Lattice, Run) {
	x, y := int64(p.X), int64(p.Y)
	i := floorDiv(x*int64(l.Row.Y)-y*int64(l.Row.X), l.Area())
	j := floorDiv(y*int64(l.Column.X)-x*int64(l.Column.Y), l.Area())
	l.Origin = p
	l.Origin = l.At(-i, -j)
	return l, Run{j, i, i}
}
