package region

import (
	"math"

	"github.com/layq/layq/geom"
)

// AppendOffGrid appends the corners of the boundary r that lie in window and off the grid.
// Where polygons touch, a point may come twice.
func (r *Region) AppendOffGrid(points []geom.Point, grid geom.Point, window geom.Rect) []geom.Point {
	if len(r.S) == 0 && onGrid(r.V, grid) {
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

func onGrid(spans []Span, grid geom.Point) bool {
	for _, s := range spans {
		if s.At%grid.X|s.Lo%grid.Y|s.Hi%grid.Y != 0 {
			return false
		}
	}
	return true
}

// A Corner is where one edge of a boundary leads into the next.
type Corner struct{ In, Out geom.Edge }

// InnerAngle returns the angle on the inside, in degrees, where one edge leads into another.
func InnerAngle(in, out geom.Edge) float64 {
	ix, iy := in.Delta()
	ox, oy := out.Delta()
	return 180 + math.Atan2(float64(ix*oy-iy*ox), float64(ix*ox+iy*oy))*180/math.Pi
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
		if between(InnerAngle(in, out), least, below) && in.Turn(out) != 0 && window.ContainsPoint(in.B) {
			corners = append(corners, Corner{in, out})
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
	sortByKey(tips, func(t tip) uint64 { return key(t.X, t.Y) })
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
