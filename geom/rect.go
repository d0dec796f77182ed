// Package geom is exact integer geometry for chip layouts: points, rectangles,
// polygons, paths and the transforms that place them.
//
// Coordinates are 32-bit database units. Predicates are exact over that whole
// range. Where a result must be rounded, it is to nearest, with halves away
// from zero.
package geom

import (
	"fmt"
	"math"
)

// A Point is a position or a displacement in database units.
type Point struct{ X, Y int32 }

// String returns "x,y".
func (p Point) String() string { return fmt.Sprintf("%d,%d", p.X, p.Y) }

// A Rect is an axis-parallel rectangle, closed on every side. It is empty when
// a minimum exceeds its maximum; the zero Rect is the single point 0,0.
type Rect struct{ MinX, MinY, MaxX, MaxY int32 }

// Nowhere returns the empty rectangle that is the identity of [Rect.Union].
func Nowhere() Rect { return Rect{math.MaxInt32, math.MaxInt32, math.MinInt32, math.MinInt32} }

// Everywhere returns the rectangle that holds every point.
func Everywhere() Rect { return Rect{math.MinInt32, math.MinInt32, math.MaxInt32, math.MaxInt32} }

// RectOf returns the rectangle with opposite corners a and b, in any order.
func RectOf(a, b Point) Rect {
	return Rect{min(a.X, b.X), min(a.Y, b.Y), max(a.X, b.X), max(a.Y, b.Y)}
}

// String returns "(minX,minY;maxX,maxY)".
func (r Rect) String() string { return fmt.Sprintf("(%v;%v)", r.Min(), r.Max()) }

// Min returns the lower left corner.
func (r Rect) Min() Point { return Point{r.MinX, r.MinY} }

// Max returns the upper right corner.
func (r Rect) Max() Point { return Point{r.MaxX, r.MaxY} }

// Empty reports whether r holds no point.
func (r Rect) Empty() bool { return r.MinX > r.MaxX || r.MinY > r.MaxY }

// Width returns MaxX - MinX.
func (r Rect) Width() int64 { return int64(r.MaxX) - int64(r.MinX) }

// Height returns MaxY - MinY.
func (r Rect) Height() int64 { return int64(r.MaxY) - int64(r.MinY) }

// Touches reports whether r and s share a point.
func (r Rect) Touches(s Rect) bool { return !r.Intersect(s).Empty() }

// Overlaps reports whether r and s share some area.
func (r Rect) Overlaps(s Rect) bool {
	shared := r.Intersect(s)
	return shared.MinX < shared.MaxX && shared.MinY < shared.MaxY
}

// Contains reports whether s, which must not be empty, lies within r, edges included.
func (r Rect) Contains(s Rect) bool {
	return r.MinX <= s.MinX && s.MaxX <= r.MaxX && r.MinY <= s.MinY && s.MaxY <= r.MaxY
}

// ContainsPoint reports whether p lies within r, edges included.
func (r Rect) ContainsPoint(p Point) bool {
	return r.MinX <= p.X && p.X <= r.MaxX && r.MinY <= p.Y && p.Y <= r.MaxY
}

// Intersect returns the points that r and s share, which may be none.
func (r Rect) Intersect(s Rect) Rect {
	return Rect{max(r.MinX, s.MinX), max(r.MinY, s.MinY), min(r.MaxX, s.MaxX), min(r.MaxY, s.MaxY)}
}

// Union returns the least rectangle around r and s. An empty operand must be [Nowhere].
func (r Rect) Union(s Rect) Rect {
	return Rect{min(r.MinX, s.MinX), min(r.MinY, s.MinY), max(r.MaxX, s.MaxX), max(r.MaxY, s.MaxY)}
}

// Grow moves every side outward by d, or inward for d < 0, stopping at the
// ends of the coordinate range. An empty rectangle stays as it is.
func (r Rect) Grow(d int64) Rect {
	if r.Empty() {
		return r
	}
	return Rect{clamp(int64(r.MinX) - d), clamp(int64(r.MinY) - d), clamp(int64(r.MaxX) + d), clamp(int64(r.MaxY) + d)}
}

// Distance returns how far p is from the nearest point of r.
func (r Rect) Distance(p Point) float64 {
	dx := max(int64(r.MinX)-int64(p.X), 0, int64(p.X)-int64(r.MaxX))
	dy := max(int64(r.MinY)-int64(p.Y), 0, int64(p.Y)-int64(r.MaxY))
	return math.Hypot(float64(dx), float64(dy))
}

// Corners returns r's outline, counterclockwise from the lower left.
func (r Rect) Corners() [4]Point {
	return [4]Point{{r.MinX, r.MinY}, {r.MaxX, r.MinY}, {r.MaxX, r.MaxY}, {r.MinX, r.MaxY}}
}

func clamp(v int64) int32 { return int32(min(max(v, math.MinInt32), math.MaxInt32)) }
