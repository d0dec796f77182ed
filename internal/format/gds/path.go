package gds

import "github.com/layq/layq/geom"

// The values of PATHTYPE.
const (
	FlushEnds  = 0
	RoundEnds  = 1
	SquareEnds = 2
	CustomEnds = 4
)

// Overhang returns how far round and square ends reach beyond the spine.
func Overhang(width int32) int32 { return max(width/2, -(width / 2)) }

// EndsOf returns the PATHTYPE of p.
func EndsOf(p geom.Path) uint16 {
	switch {
	case p.Round:
		return RoundEnds
	case p.Begin == 0 && p.End == 0:
		return FlushEnds
	case p.Begin == Overhang(p.Width) && p.End == p.Begin:
		return SquareEnds
	}
	return CustomEnds
}

// HoldsPath reports whether a PATH can stand for p. Round ends must be half circles.
func HoldsPath(p geom.Path) bool { return !p.Round || p.Begin == Overhang(p.Width) && p.End == p.Begin }
