package region

import (
	"math"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// AppendOffGrid appends the corners of the boundary r that lie in window and off the grid.
// Where polygons touch, a point may come twice.
func (r *Region) AppendOffGrid(points []geom.Point, grid geom.Point, window geom.Rect) []geom.Point {
	if len(r.S) == 0 && onGrid(r.V, grid, window) {
		return points
	}
	for i, next := range r.next {
		e := r.Edge(int32(i))
		if e.B.X%grid.X|e.B.Y%grid.Y != 0 && window.ContainsPoint(e.B) && e.Turn(r.Edge(next)) != 0 {
			points = append(points, e.B)
		}
	}
	return points
}

// onGrid reports whether those ends of some vertical spans that lie in window are on a grid.
func onGrid(spans []Span, grid geom.Point, window geom.Rect) bool {
	// A multiple of d, times 2^64/d rounded up, wraps around to less than that factor. It spares a division.
	x, y := math.MaxUint64/uint64(grid.X), math.MaxUint64/uint64(grid.Y)
	for _, s := range spans {
		at, lo, hi := uint64(abs(int64(s.At)))*(x+1) > x, uint64(abs(int64(s.Lo)))*(y+1) > y, uint64(abs(int64(s.Hi)))*(y+1) > y
		if (at || lo) && window.ContainsPoint(geom.Point{X: s.At, Y: s.Lo}) || (at || hi) && window.ContainsPoint(geom.Point{X: s.At, Y: s.Hi}) {
			return false
		}
	}
	return true
}

// A Corner is where one edge of a boundary leads into the next.
type Corner struct{ In, Out geom.Edge }

// AppendTurns appends the corners of the boundary r in window whose [shape.Turn] passes a test.
func (r *Region) AppendTurns(corners []Corner, passes func(degrees float64) bool, window geom.Rect) []Corner {
	left, right := passes(90), passes(-90)
	if !left && !right && len(r.S) == 0 {
		return corners
	}
	slanted := func(i int32) bool { return r.firstSlant() <= i && i < r.firstHorizontal() }
	for i, next := range r.next {
		square := !slanted(int32(i)) && !slanted(next)
		if square && !left && !right {
			continue
		}
		in, out := r.Edge(int32(i)), r.Edge(next)
		turn := in.Turn(out)
		if turn != 0 && window.ContainsPoint(in.B) &&
			(square && (turn > 0 && left || turn < 0 && right) || !square && passes(shape.Turn(in, out))) {
			corners = append(corners, Corner{in, out})
		}
	}
	return corners
}

// AppendCorners appends the points at which one of the edges ends and another turns off to the right.
func (r *Region) AppendCorners(corners []geom.Point) []geom.Point {
	type tip struct {
		geom.Point
		edge    int32
		arrives bool
	}
	tips := make([]tip, 0, 2*r.Len())
	for i := range int32(r.Len()) {
		e := r.Edge(i)
		tips = append(tips, tip{e.A, i, false}, tip{e.B, i, true})
	}
	sortByKey(tips, func(t *tip) uint64 { return key(t.X, t.Y) })
	for i, s := range tips {
		for _, t := range tips[i+1:] {
			if t.Point != s.Point {
				break
			}
			if turn := r.Edge(s.edge).Turn(r.Edge(t.edge)); s.arrives != t.arrives && turn != 0 && turn < 0 == s.arrives {
				corners = append(corners, s.Point)
			}
		}
	}
	return corners
}
