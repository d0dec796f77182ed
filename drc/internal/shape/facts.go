package shape

import (
	"math"

	"github.com/layq/layq/geom"
)

// Facts are the measures of a polygon that add up over its parts, so that they
// can be known for a polygon that spans the chip without building it.
type Facts struct {
	Bounds    geom.Rect
	TwiceArea int64
	Perimeter Length
	Turns     int32 // clockwise, of its rings: 1 less the number of holes
	Slanted   bool  // some edge is parallel to neither axis
}

// Add adds the facts of another part.
func (f *Facts) Add(part *Facts) {
	*f = Facts{
		f.Bounds.Union(part.Bounds), f.TwiceArea + part.TwiceArea, f.Perimeter + part.Perimeter,
		f.Turns + part.Turns, f.Slanted || part.Slanted,
	}
}

// Rectangle reports whether the polygon is an axis-parallel rectangle.
func (f *Facts) Rectangle() bool { return f.TwiceArea == 2*f.Bounds.Width()*f.Bounds.Height() }

// AreaRatio returns the area of the polygon's bounds over its own.
func (f *Facts) AreaRatio() float64 { return ratio(2*f.Bounds.Width()*f.Bounds.Height(), f.TwiceArea) }

// AspectRatio returns the longer side of the polygon's bounds over the shorter.
func (f *Facts) AspectRatio() float64 {
	return ratio(max(f.Bounds.Width(), f.Bounds.Height()), min(f.Bounds.Width(), f.Bounds.Height()))
}

// RelativeHeight returns the height of the polygon's bounds over their width.
func (f *Facts) RelativeHeight() float64 { return ratio(f.Bounds.Height(), f.Bounds.Width()) }

func ratio(a, b int64) float64 {
	if b == 0 {
		return 0
	}
	return float64(a) / float64(b)
}

// Perimeter returns the length of a polygon's rings, each rounded to whole database units.
func (s *Shape) Perimeter() (perimeter int64) {
	for ring := range s.Rings {
		length := 0.0
		for i := range ring {
			length += ring.Edge(i).Length()
		}
		perimeter += int64(math.Round(length))
	}
	return perimeter
}

// Facts measures a polygon.
func (s *Shape) Facts() Facts {
	f := Facts{Bounds: s.Bounds, Turns: 1 - int32(len(s.Holes))}
	for e := range s.Edges {
		f.TwiceArea += TwiceArea(e)
		f.Perimeter += LengthOf(e)
		f.Slanted = f.Slanted || e.Slanted()
	}
	return f
}

// TwiceArea returns an edge's share of twice its polygon's area. The shares
// add up to the whole even where a partial sum overflows.
func TwiceArea(e geom.Edge) int64 {
	return (int64(e.A.X) + int64(e.B.X)) * (int64(e.A.Y) - int64(e.B.Y))
}

// A Length is in small fractions of a database unit. Unlike floating point, it
// gives the same sum in any order.
type Length int64

// UnitLength is one database unit.
const UnitLength Length = 1 << 16

// LengthOf returns the length of an edge.
func LengthOf(e geom.Edge) Length {
	if e.Slanted() {
		return Length(math.Round(e.Length() * float64(UnitLength)))
	}
	return Length(e.Bounds().Width()+e.Bounds().Height()) * UnitLength
}

// Units returns l rounded to whole database units.
func (l Length) Units() int64 { return int64((l + UnitLength/2) / UnitLength) }
