package geom

import (
	"fmt"
	"math"
)

// An Orientation is one of the eight ways to lay a cell on the grid: an
// optional mirror about the x axis, then quarter turns counterclockwise.
type Orientation uint8

// The orientations, named by their angle.
const (
	R0 Orientation = iota
	R90
	R180
	R270
	MirrorR0
	MirrorR90
	MirrorR180
	MirrorR270
)

// Mirrored reports whether o turns an outline's direction around.
func (o Orientation) Mirrored() bool { return o >= MirrorR0 }

func (o Orientation) after(inner Orientation) Orientation {
	if o.Mirrored() {
		return (o-inner)&3 | ^inner&MirrorR0
	}
	return (o+inner)&3 | inner&MirrorR0
}

func (o Orientation) inverse() Orientation {
	if o.Mirrored() {
		return o
	}
	return -o & 3
}

func orient[T int32 | int64 | float64](o Orientation, x, y T) (T, T) {
	if o.Mirrored() {
		y = -y
	}
	if o&1 != 0 {
		x, y = -y, x
	}
	if o&2 != 0 {
		x, y = -x, -y
	}
	return x, y
}

// A Transform places a cell: it mirrors about the x axis, then magnifies and
// rotates, then moves. Transforms compose without rounding, so a vertex is
// rounded once however deep it lies. The zero Transform is the identity.
type Transform struct {
	x, y        float64
	cos, sin    float64 // times the magnification; set only off the grid
	orientation Orientation
	offGrid     bool // then orientation holds only the mirror
}

// Place returns the transform that orients and then moves the origin to at.
func Place(o Orientation, at Point) Transform {
	return Transform{x: float64(at.X), y: float64(at.Y), orientation: o & 7}
}

// NewTransform returns a transform at any angle and any positive magnification.
// Values within rounding error of a right angle or of 1 count as those.
func NewTransform(mirror bool, degrees, magnification float64, at Point) Transform {
	const hair = 1e-10
	t := Place(R0, at)
	if mirror {
		t.orientation = MirrorR0
	}
	if math.Abs(magnification-1) < hair {
		magnification = 1
	}
	radians := math.Mod(degrees, 360) * math.Pi / 180
	sin, cos := math.Sincos(radians)
	if math.Abs(sin*cos) < hair {
		sin, cos = math.Round(sin), math.Round(cos)
	}
	t.cos, t.sin, t.offGrid = cos*magnification, sin*magnification, true
	return t.simplified()
}

// simplified returns t in its grid form, if it has one.
func (t Transform) simplified() Transform {
	if t.x != math.Trunc(t.x) || t.y != math.Trunc(t.y) {
		return t
	}
	for turns := range Orientation(4) {
		if cos, sin := orient(turns, 1.0, 0); cos == t.cos && sin == t.sin {
			return Transform{x: t.x, y: t.y, orientation: t.orientation | turns}
		}
	}
	return t
}

// String returns the parts in the order in which they apply, as "mirror *2 r45 10,20".
func (t Transform) String() string {
	text := fmt.Sprintf("*%g r%g %g,%g", t.Magnification(), t.Degrees(), t.x, t.y)
	if t.Mirrored() {
		return "mirror " + text
	}
	return text
}

// Orientation returns t's orientation, and whether t is on the grid: only that orientation and a move by whole units.
func (t Transform) Orientation() (o Orientation, onGrid bool) { return t.orientation, !t.offGrid }

// Rectilinear reports whether t keeps axis-parallel edges so.
func (t Transform) Rectilinear() bool { return t.cos == 0 || t.sin == 0 }

// Mirrored reports whether t turns an outline's direction around.
func (t Transform) Mirrored() bool { return t.orientation.Mirrored() }

// Degrees returns the rotation, in [0, 360).
func (t Transform) Degrees() float64 {
	x, y := t.turn(1, 0)
	return math.Mod(math.Atan2(y, x)*180/math.Pi+360, 360)
}

// Magnification returns the factor by which t scales lengths.
func (t Transform) Magnification() float64 { return math.Hypot(t.turn(1, 0)) }

// Moved returns t followed by a move of whole units.
func (t Transform) Moved(dx, dy int64) Transform {
	t.x += float64(dx)
	t.y += float64(dy)
	return t
}

// After returns the transform that applies inner and then t.
func (t Transform) After(inner Transform) Transform {
	x, y := t.Map(inner.x, inner.y)
	if !t.offGrid && !inner.offGrid {
		return Transform{x: x, y: y, orientation: t.orientation.after(inner.orientation)}
	}
	cos, sin := t.turn(inner.turn(1, 0))
	return Transform{x, y, cos, sin, (t.orientation ^ inner.orientation) & MirrorR0, true}.simplified()
}

// turn applies all of t but the move. The conversions keep compilers from
// fusing operations, which would round differently from one machine to another.
func (t Transform) turn(x, y float64) (float64, float64) {
	x, y = orient(t.orientation, x, y)
	if !t.offGrid {
		return x, y
	}
	return float64(t.cos*x) - float64(t.sin*y), float64(t.sin*x) + float64(t.cos*y)
}

// Map applies t to a point, without rounding.
func (t Transform) Map(x, y float64) (float64, float64) {
	x, y = t.turn(x, y)
	return x + t.x, y + t.y
}

// Point returns the image of p, rounded. The image must lie within the coordinate range.
func (t Transform) Point(p Point) Point {
	if t.offGrid {
		x, y := t.Map(float64(p.X), float64(p.Y))
		return Point{round(x), round(y)}
	}
	x, y := orient(t.orientation, p.X, p.Y)
	return Point{x + int32(int64(t.x)), y + int32(int64(t.y))}
}

// AppendPolygon appends the image of each point of p to dst.
func (t Transform) AppendPolygon(dst, p Polygon) Polygon {
	for _, point := range p {
		dst = append(dst, t.Point(point))
	}
	return dst
}

// Bounds returns a rectangle around the unrounded image of r, which must not be
// empty, and whether that lies within the coordinate range. On the grid it is the image itself.
func (t Transform) Bounds(r Rect) (bounds Rect, fits bool) {
	if t.offGrid {
		return outward(r, 0, t.Map)
	}
	x0, y0 := orient(t.orientation, int64(r.MinX), int64(r.MinY))
	x1, y1 := orient(t.orientation, int64(r.MaxX), int64(r.MaxY))
	return clamped(min(x0, x1)+int64(t.x), min(y0, y1)+int64(t.y), max(x0, x1)+int64(t.x), max(y0, y1)+int64(t.y))
}

// Preimage returns a rectangle that any shape must touch if its rounded image
// touches r, which must not be empty. On the grid it is r's inverse image, cut to the coordinate range.
func (t Transform) Preimage(r Rect) Rect {
	if t.offGrid {
		scale := t.cos*t.cos + t.sin*t.sin
		bounds, _ := outward(r, 1, func(x, y float64) (float64, float64) {
			x, y = x-t.x, y-t.y
			return orient(t.orientation, (t.cos*x+t.sin*y)/scale, (t.cos*y-t.sin*x)/scale)
		})
		return bounds
	}
	inverse := t.orientation.inverse()
	x0, y0 := orient(inverse, int64(r.MinX)-int64(t.x), int64(r.MinY)-int64(t.y))
	x1, y1 := orient(inverse, int64(r.MaxX)-int64(t.x), int64(r.MaxY)-int64(t.y))
	bounds, _ := clamped(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
	return bounds
}

// outward maps the corners of r, grown by margin, and rounds their bounds outward.
func outward(r Rect, margin float64, image func(x, y float64) (float64, float64)) (Rect, bool) {
	minX, minY, maxX, maxY := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for _, x := range [2]float64{float64(r.MinX) - margin, float64(r.MaxX) + margin} {
		for _, y := range [2]float64{float64(r.MinY) - margin, float64(r.MaxY) + margin} {
			x, y := image(x, y)
			minX, minY, maxX, maxY = min(minX, x), min(minY, y), max(maxX, x), max(maxY, y)
		}
	}
	if math.IsNaN(minX + minY + maxX + maxY) {
		return Everywhere(), false
	}
	return clamped(whole(math.Floor(minX)), whole(math.Floor(minY)), whole(math.Ceil(maxX)), whole(math.Ceil(maxY)))
}

func clamped(minX, minY, maxX, maxY int64) (r Rect, fits bool) {
	return Rect{clamp(minX), clamp(minY), clamp(maxX), clamp(maxY)},
		min(minX, minY) >= math.MinInt32 && max(maxX, maxY) <= math.MaxInt32
}

// whole converts a whole float to an integer. A huge one is clamped, but stays outside the coordinate range.
func whole(v float64) int64 { return int64(min(max(v, -1<<40), 1<<40)) }

func round(v float64) int32 { return clamp(whole(math.Round(v))) }
