package shape

import (
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/stroke"
)

// Angle returns the angle of an edge's line to the x axis, in degrees over -90 and up to 90. A dot has NaN, which is in no range.
func Angle(e geom.Edge) float64 {
	if e.A == e.B {
		return math.NaN()
	}
	dx, dy := e.Delta()
	if dx < 0 || dx == 0 && dy < 0 {
		dx, dy = -dx, -dy
	}
	return degrees(dx, dy)
}

// Turn returns by how many degrees one edge turns into another: above zero to the left, which is at a concave corner.
// An edge that doubles back makes a spike, and turns by -180.
func Turn(in, out geom.Edge) float64 {
	ix, iy := in.Delta()
	ox, oy := out.Delta()
	ahead, left := ix*ox+iy*oy, ix*oy-iy*ox
	if ahead < 0 && left == 0 {
		return -180
	}
	return degrees(ahead, left)
}

func degrees(dx, dy int64) float64 { return math.Atan2(float64(dy), float64(dx)) * 180 / math.Pi }

// Segment returns a stretch of e: as long as length, or as a fraction of e if that is more.
// It lies at e's start for a place of 0, in its middle for 0.5 and at its end for 1, and may be longer than e.
func Segment(e geom.Edge, place float64, length int32, fraction float64) geom.Edge {
	whole := e.Length()
	if whole == 0 {
		return e
	}
	dx, dy := e.Delta()
	along := func(from geom.Point, distance float64) geom.Point {
		return Moved(from, stroke.Vector{X: float64(dx), Y: float64(dy)}.Times(distance/whole))
	}
	switch part := max(float64(length), whole*fraction); place {
	case 0:
		return geom.Edge{A: e.A, B: along(e.A, part)}
	case 1:
		return geom.Edge{A: along(e.B, -part), B: e.B}
	default:
		delta := stroke.Vector{X: float64(dx), Y: float64(dy)}
		middle, half := vector(e.A).Plus(delta.Times(place)), delta.Times(0.5*part/whole)
		return geom.Edge{A: rounded(middle.Plus(half.Times(-1))), B: rounded(middle.Plus(half))}
	}
}

// An Extension is how far a polygon reaches around an edge: before its start, past its end, to its left and to its right.
type Extension struct{ Begin, End, Out, In int32 }

// Extended returns the polygon around an edge, and whether it has three corners. A dot runs along the x axis.
func (a *Arena) Extended(e geom.Edge, by Extension) (polygon Shape, some bool) {
	along := heading(e)
	start, end := vector(e.A).Plus(along.Times(-float64(by.Begin))), vector(e.B).Plus(along.Times(float64(by.End)))
	out, in := along.Right().Times(-float64(by.Out)), along.Right().Times(float64(by.In))
	return a.Polygon(rounded(start.Plus(out)), rounded(end.Plus(out)), rounded(end.Plus(in)), rounded(start.Plus(in)))
}

// heading returns the unit vector along e, or along the x axis for a dot.
func heading(e geom.Edge) stroke.Vector {
	if e.A == e.B {
		return stroke.Vector{X: 1}
	}
	return stroke.Heading(e.Delta())
}

func vector(p geom.Point) stroke.Vector { return stroke.Vector{X: float64(p.X), Y: float64(p.Y)} }

func rounded(v stroke.Vector) geom.Point {
	return geom.Point{X: int32(math.Round(v.X)), Y: int32(math.Round(v.Y))}
}

// Moved returns the grid point that is nearest to p once it is moved.
func Moved(p geom.Point, by stroke.Vector) geom.Point { return rounded(vector(p).Plus(by)) }

// shifted is like Moved, but rounds the move, so that it is the same everywhere.
func shifted(p geom.Point, by stroke.Vector) geom.Point {
	step := rounded(by)
	return geom.Point{X: p.X + step.X, Y: p.Y + step.Y}
}
