package geom

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
)

// An Edge is the directed segment from A to B, both ends included.
type Edge struct{ A, B Point }

// String returns "(x,y;x,y)".
func (e Edge) String() string { return fmt.Sprintf("(%v;%v)", e.A, e.B) }

// Bounds returns the least rectangle around e.
func (e Edge) Bounds() Rect { return RectOf(e.A, e.B) }

// Reversed returns the edge from B to A.
func (e Edge) Reversed() Edge { return Edge{e.B, e.A} }

// Delta returns B - A.
func (e Edge) Delta() (dx, dy int64) {
	return int64(e.B.X) - int64(e.A.X), int64(e.B.Y) - int64(e.A.Y)
}

// Length returns the distance from A to B.
func (e Edge) Length() float64 {
	dx, dy := e.Delta()
	return math.Hypot(float64(dx), float64(dy))
}

// Slanted reports whether e is parallel to neither axis.
func (e Edge) Slanted() bool { return e.A.X != e.B.X && e.A.Y != e.B.Y }

// Side returns +1 if p is left of the line through e, -1 if right, and 0 if on it.
func (e Edge) Side(p Point) int { return e.Turn(Edge{e.A, p}) }

// Turn returns the sign of the cross product of e and f: +1 if f heads to the left of e.
func (e Edge) Turn(f Edge) int {
	ex, ey := e.Delta()
	fx, fy := f.Delta()
	return compareProducts(ex, fy, ey, fx)
}

// Along returns the sign of the dot product of e and f: +1 if they head less than 90 degrees apart.
func (e Edge) Along(f Edge) int {
	ex, ey := e.Delta()
	fx, fy := f.Delta()
	return compareProducts(ex, fx, -ey, fy)
}

// Meets reports whether e and f share a point.
func (e Edge) Meets(f Edge) bool {
	if !e.Bounds().Touches(f.Bounds()) {
		return false
	}
	return !e.Slanted() && !f.Slanted() || e.Side(f.A)*e.Side(f.B) <= 0 && f.Side(e.A)*f.Side(e.B) <= 0
}

// Touches reports whether e and r share a point.
func (e Edge) Touches(r Rect) bool {
	if !e.Bounds().Touches(r) {
		return false
	}
	if !e.Slanted() {
		return true
	}
	least, most := e.cornerSides(r)
	return least <= 0 && most >= 0
}

// enters reports whether e passes through the interior of r.
func (e Edge) enters(r Rect) bool {
	b := e.Bounds()
	if b.MaxX <= r.MinX || b.MinX >= r.MaxX || b.MaxY <= r.MinY || b.MinY >= r.MaxY {
		return false
	}
	least, most := e.cornerSides(r)
	return least < 0 && most > 0
}

func (e Edge) cornerSides(r Rect) (least, most int) {
	least, most = 1, -1
	for _, corner := range r.Corners() {
		side := e.Side(corner)
		least, most = min(least, side), max(most, side)
	}
	return least, most
}

// Distance returns how far p is from the nearest point of e.
func (e Edge) Distance(p Point) float64 {
	switch {
	case !e.Slanted():
		return e.Bounds().Distance(p)
	case e.Along(Edge{e.A, p}) <= 0:
		return Edge{e.A, p}.Length()
	case e.Along(Edge{e.B, p}) >= 0:
		return Edge{e.B, p}.Length()
	}
	ex, ey := e.Delta()
	px, py := Edge{e.A, p}.Delta()
	return math.Abs(float64(float64(ex)*float64(py))-float64(float64(ey)*float64(px))) / e.Length()
}

// compareProducts returns the sign of a*b - c*d. Differences of coordinates
// have 33 bits, so their products may not fit in 64.
func compareProducts(a, b, c, d int64) int {
	const half = 1 << 31
	if uint64(a+half)|uint64(b+half)|uint64(c+half)|uint64(d+half) < 2*half {
		return cmp.Compare(a*b, c*d)
	}
	leftHigh, leftLow := product(a, b)
	rightHigh, rightLow := product(c, d)
	return cmp.Or(cmp.Compare(leftHigh, rightHigh), cmp.Compare(leftLow, rightLow))
}

func product(a, b int64) (high int64, low uint64) {
	unsigned, low := bits.Mul64(uint64(a), uint64(b))
	return int64(unsigned) - a>>63&b - b>>63&a, low
}
