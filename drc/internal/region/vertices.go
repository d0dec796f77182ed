package region

import (
	"math"

	"github.com/layq/layq/geom"
)

// AppendOffGrid appends the corners of the boundary r that lie in window and off the grid.
// Where polygons touch, a point may come twice.
func (r *Region) AppendOffGrid(points []geom.Point, grid int32, window geom.Rect) []geom.Point {
	if len(r.S) == 0 && onGrid(r.V, grid) {
		return points
	}
	for i, next := range r.next {
		e := r.Edge(int32(i))
		if e.B.X%grid|e.B.Y%grid != 0 && window.ContainsPoint(e.B) && e.Turn(r.Edge(next)) != 0 {
			points = append(points, e.B)
		}
	}
	return points
}

func onGrid(spans []Span, grid int32) bool {
	for _, s := range spans {
		if s.At%grid|s.Lo%grid|s.Hi%grid != 0 {
			return false
		}
	}
	return true
}

// A Corner is where one edge of a boundary leads into the next.
type Corner struct {
	In, Out geom.Edge
	Degrees float64 // the inner angle
}

// AppendAngles appends the corners of the boundary r in window with least <= inner angle < below.
func (r *Region) AppendAngles(corners []Corner, least, below float64, window geom.Rect) []Corner {
	rightAngles := AnyRightAngle(least, below)
	if !rightAngles && len(r.S) == 0 {
		return corners
	}
	slanted := func(i int32) bool { return r.firstSlant() <= i && i < r.firstHorizontal() }
	for i, next := range r.next {
		if !rightAngles && !slanted(int32(i)) && !slanted(next) {
			continue
		}
		in, out := r.Edge(int32(i)), r.Edge(next)
		ix, iy := in.Delta()
		ox, oy := out.Delta()
		degrees := 180 + math.Atan2(float64(ix*oy-iy*ox), float64(ix*ox+iy*oy))*180/math.Pi
		if between(degrees, least, below) && in.Turn(out) != 0 && window.ContainsPoint(in.B) {
			corners = append(corners, Corner{in, out, degrees})
		}
	}
	return corners
}

// AnyRightAngle reports whether the range holds an inner angle that rectilinear polygons have.
func AnyRightAngle(least, below float64) bool {
	return between(90, least, below) || between(270, least, below)
}

func between(degrees, least, below float64) bool {
	const hair = 1e-9
	return least-hair <= degrees && degrees < below-hair
}
