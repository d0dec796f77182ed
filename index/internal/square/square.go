// Package square is the arithmetic of a quadtree's regions.
package square

import (
	"math"
	"math/bits"

	"github.com/layq/layq/geom"
)

// A Square is 1<<Shift points each way from X, Y. It may reach past the range of coordinates.
type Square struct {
	X, Y  int64
	Shift uint
}

// Around returns the least square that holds r and shares its lower left corner.
func Around(r geom.Rect) Square {
	return Square{int64(r.MinX), int64(r.MinY), uint(bits.Len64(uint64(max(r.Width(), r.Height()))))}
}

// Rect returns the part of s that coordinates can reach. There must be some.
func (s Square) Rect() geom.Rect {
	last := int64(1)<<s.Shift - 1
	return geom.Rect{
		MinX: int32(max(s.X, math.MinInt32)), MaxX: int32(min(s.X+last, math.MaxInt32)),
		MinY: int32(max(s.Y, math.MinInt32)), MaxY: int32(min(s.Y+last, math.MaxInt32)),
	}
}

// Quadrant returns quarter q of s. Bit 0 of q means east, and bit 1 north.
func (s Square) Quadrant(q uint32) Square {
	shift := (s.Shift - 1) & 63
	return Square{s.X + int64(q&1)<<shift, s.Y + int64(q>>1)<<shift, shift}
}

// Doubled returns the square of twice the side that extends s towards r, and
// which of its quadrants s is.
func (s Square) Doubled(r geom.Rect) (doubled Square, q uint32) {
	doubled = Square{s.X, s.Y, s.Shift + 1}
	if int64(r.MinX) < s.X {
		q, doubled.X = q|1, s.X-1<<s.Shift
	}
	if int64(r.MinY) < s.Y {
		q, doubled.Y = q|2, s.Y-1<<s.Shift
	}
	return doubled, q
}

// Quadrants is a set of quadrants.
type Quadrants uint32

// First returns the lowest member of a set that has some.
func (set Quadrants) First() uint32 { return uint32(bits.TrailingZeros32(uint32(set))) }

// Rest returns the set without its first member.
func (set Quadrants) Rest() Quadrants { return set & (set - 1) }

// Met returns the quadrants that r meets, given that it meets s.
func (s Square) Met(r geom.Rect) Quadrants {
	half := int64(1) << ((s.Shift - 1) & 63)
	x, y := s.X+half, s.Y+half
	// Each shifted difference is all ones if that edge is before the middle.
	return Quadrants(((int64(r.MinX)-x)>>63&0b0101 | 0b1010&^((int64(r.MaxX)-x)>>63)) &
		((int64(r.MinY)-y)>>63&0b0011 | 0b1100&^((int64(r.MaxY)-y)>>63)))
}
