package lattice

import (
	"math"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
)

// Sites are those of a lattice in a rectangle. Each is free until it is struck off.
type Sites struct {
	Lattice
	rows  span
	lines []line  // by row
	state []uint8 // of each site, row after row
	free  int
}

// A line is the sites of one row.
type line struct {
	columns span
	state   []uint8
}

// The bits of a site's state.
const (
	struck  = 1 << iota
	crossed // an odd number of edges cross its row between it and the site before
)

// In returns the sites that lie in a rectangle, or on its border.
func (l Lattice) In(r geom.Rect) *Sites {
	s := &Sites{Lattice: l, rows: span{0, -1}}
	if r.Empty() {
		return s
	}
	s.rows = l.rowsIn(boxOf(r))
	for j := s.rows.first; j <= s.rows.last; j++ {
		columns := l.columnsIn(anyNumber, j, boxOf(r))
		columns.last = max(columns.last, columns.first-1)
		s.lines = append(s.lines, line{columns: columns})
		s.free += int(columns.last - columns.first + 1)
	}
	s.state = make([]uint8, s.free)
	rest := s.state
	for i := range s.lines {
		count := s.lines[i].columns.last - s.lines[i].columns.first + 1
		s.lines[i].state, rest = rest[:count], rest[count:]
	}
	return s
}

// Free returns the number of free sites.
func (s *Sites) Free() int { return s.free }

// Keep strikes off each site whose footprint does not lie wholly inside merged polygons; or if not inside, wholly outside them.
// The footprint is given for a site at (0, 0), and has an area. It may touch the polygons' boundary, which must be linked.
func (s *Sites) Keep(boundary *region.Region, footprint geom.Rect, inside bool) {
	// A footprint that no edge enters lies on the same side as its centre.
	for i := range int32(boundary.Len()) {
		e := boundary.Edge(i)
		s.strikeAlong(e, boxOf(footprint))
		s.markCrossings(e, footprint)
	}
	wrongSide := uint8(0)
	if inside {
		wrongSide = struck
	}
	s.free = 0
	for _, l := range s.lines {
		side := wrongSide
		for i, state := range l.state {
			side ^= state / crossed
			l.state[i] = state&struck | side
			s.free += int(l.state[i] ^ struck)
		}
	}
}

// strikeAlong strikes off the sites whose footprints an edge enters.
func (s *Sites) strikeAlong(e geom.Edge, footprint box) {
	b := boxOf(e.Bounds())
	near := box{b.minX - footprint.maxX + 1, b.minY - footprint.maxY + 1, b.maxX - footprint.minX - 1, b.maxY - footprint.minY - 1}
	rows := s.rows.and(s.rowsIn(near))
	for j := rows.first; j <= rows.last; j++ {
		l := &s.lines[j-s.rows.first]
		columns := s.columnsIn(l.columns, j, near)
		if e.Slanted() && columns.first <= columns.last {
			columns = s.astride(e, footprint, columns, j)
		}
		for i := columns.first; i <= columns.last; i++ {
			l.state[i-l.columns.first] |= struck
		}
	}
}

// astride returns those of some columns whose footprints in row j have a corner on each side of an edge's line.
func (s *Sites) astride(e geom.Edge, footprint box, columns span, j int64) span {
	dx, dy := int64(e.B.X)-int64(e.A.X), int64(e.B.Y)-int64(e.A.Y)
	leftOf := func(x, y int64) int64 { return dx*y - dy*x }
	least := min(leftOf(footprint.minX, 0), leftOf(footprint.maxX, 0)) + min(leftOf(0, footprint.minY), leftOf(0, footprint.maxY))
	most := max(leftOf(footprint.minX, 0), leftOf(footprint.maxX, 0)) + max(leftOf(0, footprint.minY), leftOf(0, footprint.maxY))
	x, y := s.at(columns.first, j)
	start, step := leftOf(x-int64(e.A.X), y-int64(e.A.Y)), leftOf(int64(s.Column.X), int64(s.Column.Y))
	steps := span{0, columns.last - columns.first}.within(start, step, 1-most, -1-least)
	return span{columns.first + steps.first, columns.first + steps.last}
}

// markCrossings notes where an edge crosses the lines through the centres of each row's footprints.
// Rounding moves a crossing far less than half a unit, so it bears only on sites that the edge strikes off.
// The two edges at a corner round it alike, so no line slips between them.
func (s *Sites) markCrossings(e geom.Edge, footprint geom.Rect) {
	fromI, fromJ := s.coordinates(e.A, footprint)
	toI, toJ := s.coordinates(e.B, footprint)
	rows := s.rows.and(span{int64(math.Ceil(min(fromJ, toJ))), int64(math.Ceil(max(fromJ, toJ))) - 1})
	for j := rows.first; j <= rows.last; j++ {
		l := &s.lines[j-s.rows.first]
		next := int64(math.Ceil(fromI + (toI-fromI)*((float64(j)-fromJ)/(toJ-fromJ))))
		if i := max(next-l.columns.first, 0); i < int64(len(l.state)) {
			l.state[i] ^= crossed
		}
	}
}

// coordinates returns the column and the row, which need not be whole, of the footprint whose centre is p.
func (s *Sites) coordinates(p geom.Point, footprint geom.Rect) (i, j float64) {
	x := float64(p.X) - float64(s.Origin.X) - (float64(footprint.MinX)+float64(footprint.MaxX))/2
	y := float64(p.Y) - float64(s.Origin.Y) - (float64(footprint.MinY)+float64(footprint.MaxY))/2
	area := float64(s.Area())
	return (x*float64(s.Row.Y) - y*float64(s.Row.X)) / area, (y*float64(s.Column.X) - x*float64(s.Column.Y)) / area
}

// A Run is the sites of a row from one column to another, both included.
type Run struct{ Row, First, Last int64 }

// Runs yields the free sites.
func (s *Sites) Runs(yield func(Run) bool) {
	for j, l := range s.lines {
		for i := 0; i < len(l.state); i++ {
			first := i
			for i < len(l.state) && l.state[i] == 0 {
				i++
			}
			if i > first && !yield(Run{s.rows.first + int64(j), l.columns.first + int64(first), l.columns.first + int64(i-1)}) {
				return
			}
		}
	}
}

// Points yields the free sites, one by one.
func (s *Sites) Points(yield func(geom.Point) bool) {
	for run := range s.Runs {
		for i := run.First; i <= run.Last; i++ {
			if !yield(s.At(i, run.Row)) {
				return
			}
		}
	}
}
