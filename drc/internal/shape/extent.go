package shape

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/stroke"
)

// Extent returns the bounds of a shape as a polygon, enlarged along each axis; and whether anything is left of them.
func (a *Arena) Extent(s *Shape, dx, dy int32) (polygon Shape, some bool) {
	r := geom.Rect{MinX: s.Bounds.MinX - dx, MinY: s.Bounds.MinY - dy, MaxX: s.Bounds.MaxX + dx, MaxY: s.Bounds.MaxY + dy}
	return a.Box(r), !r.Empty()
}

// A Ref is two places in a rectangle, in shares of its width and height from the lower left.
type Ref struct{ X1, Y1, X2, Y2 float64 }

// RefNames are the names that [RefOf] knows, each followed by its short form.
var RefNames = []string{
	"center", "c", "bottom_center", "bc", "bottom_left", "bl", "bottom_right", "br", "left_center", "lc", "right_center", "rc",
	"top_center", "tc", "top_left", "tl", "top_right", "tr", "bottom", "b", "top", "t", "left", "l", "right", "r",
}

// RefOf returns the point or the side that one of the RefNames means. Sides run clockwise.
func RefOf(name string) Ref {
	at := func(x, y float64) Ref { return Ref{x, y, x, y} }
	refs := [...]Ref{
		at(0.5, 0.5), at(0.5, 0), at(0, 0), at(1, 0), at(0, 0.5), at(1, 0.5),
		at(0.5, 1), at(0, 1), at(1, 1), {1, 0, 0, 0}, {0, 1, 1, 1}, {0, 0, 0, 1}, {1, 1, 1, 0},
	}
	return refs[max(slices.Index(RefNames, name), 0)/2]
}

// IsPoint reports whether the two places are one.
func (r Ref) IsPoint() bool { return r.X1 == r.X2 && r.Y1 == r.Y2 }

// Ref returns the edge, or the rectangle, between two places in a shape's bounds.
// The rectangle of a point or a line reaches one unit further each way.
func (a *Arena) Ref(kind Kind, s *Shape, ref Ref) Shape {
	at := func(x, y float64) geom.Point {
		return shifted(s.Bounds.Min(), stroke.Vector{X: x * float64(s.Bounds.Width()), Y: y * float64(s.Bounds.Height())})
	}
	e := geom.Edge{A: at(ref.X1, ref.Y1), B: at(ref.X2, ref.Y2)}
	switch {
	case kind == Edges:
		return a.Edge(e)
	case ref.X1 == ref.X2 || ref.Y1 == ref.Y2:
		return a.Box(e.Bounds().Grow(1))
	}
	return a.Box(e.Bounds())
}
