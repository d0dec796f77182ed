// Package cut cuts polygons into pieces: by a window, or until each has few enough points.
package cut

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/layq/layq/geom"
)

// ToWindow returns the pieces of p within window, but for those of no area.
func ToWindow(p geom.Polygon, window geom.Rect) []geom.Polygon {
	pieces := []geom.Polygon{p}
	for _, b := range [4]border{{false, window.MinX, 1}, {false, window.MaxX, -1}, {true, window.MinY, 1}, {true, window.MaxY, -1}} {
		var kept []geom.Polygon
		for _, piece := range pieces {
			kept = append(kept, b.cut(piece)...)
		}
		pieces = kept
	}
	return slices.DeleteFunc(pieces, func(piece geom.Polygon) bool { return !piece.Overlaps(window) })
}

// A border is one side of a window, drawn out to a line.
type border struct {
	horizontal bool
	at         int32
	inward     int64 // 1 or -1
}

// split returns p's coordinates across the border and along it.
func (b border) split(p geom.Point) (across, along int64) {
	if b.horizontal {
		return int64(p.Y), int64(p.X)
	}
	return int64(p.X), int64(p.Y)
}

// depth is positive on the window's side.
func (b border) depth(p geom.Point) int64 {
	across, _ := b.split(p)
	return (across - int64(b.at)) * b.inward
}

// crossing returns where the edge from a point inside to one that is not meets
// the border, rounded to nearest with halves toward minus infinity.
func (b border) crossing(in, out geom.Point) geom.Point {
	_, from := b.split(in)
	_, to := b.split(out)
	part, whole := uint64(b.depth(in)), uint64(b.depth(in)-b.depth(out))
	if to < from {
		from, to, part = to, from, whole-part
	}
	high, low := bits.Mul64(uint64(to-from), part)
	rise, rest := bits.Div64(high, low, whole)
	if 2*rest > whole {
		rise++
	}
	if b.horizontal {
		return geom.Point{X: int32(from + int64(rise)), Y: b.at}
	}
	return geom.Point{X: b.at, Y: int32(from + int64(rise))}
}

// cut returns the pieces of p on the window's side of the border. The outline there
// is a set of chains that begin and end on the border. Sorted along the border, the nth
// end is joined to the nth beginning, so each tooth below becomes a polygon of its own:
//
//	   +--+  +--+
//	---1--1--2--2---
//	   |  +--+  |
//	   +--------+
func (b border) cut(p geom.Polygon) []geom.Polygon {
	start := slices.IndexFunc(p, func(q geom.Point) bool { return b.depth(q) <= 0 })
	if start < 0 {
		return []geom.Polygon{p}
	}
	var chains []geom.Polygon
	var chain geom.Polygon
	for i := range p {
		switch e := p.Edge((start + i) % len(p)); {
		case b.depth(e.A) > 0 && b.depth(e.B) > 0:
			chain = append(chain, e.B)
		case b.depth(e.A) > 0:
			chains = append(chains, append(chain, b.crossing(e.A, e.B)))
		case b.depth(e.B) > 0:
			chain = geom.Polygon{b.crossing(e.B, e.A), e.B}
		}
	}
	pieces := join(chains)
	// A piece that runs the other way is a hole, and would be filled if it stood alone.
	// Then the chains stay one polygon, joined along the border.
	area := p.Area()
	if slices.ContainsFunc(pieces, func(piece geom.Polygon) bool { return piece.Area()*area <= 0 }) {
		return []geom.Polygon{slices.Compact(slices.Concat(chains...))}
	}
	return pieces
}

func join(chains []geom.Polygon) (pieces []geom.Polygon) {
	order := func(point func(geom.Polygon) geom.Point) []int {
		numbers := make([]int, len(chains))
		for i := range numbers {
			numbers[i] = i
		}
		slices.SortFunc(numbers, func(i, j int) int { return cmp.Or(point(chains[i]).Compare(point(chains[j])), i-j) })
		return numbers
	}
	beginnings := order(func(s geom.Polygon) geom.Point { return s[0] })
	next := make([]int, len(chains))
	for n, i := range order(func(s geom.Polygon) geom.Point { return s[len(s)-1] }) {
		next[i] = beginnings[n]
	}
	const used = -1
	for first := range chains {
		var piece geom.Polygon
		for i := first; next[i] != used; i, next[i] = next[i], used {
			piece = append(piece, chains[i]...)
		}
		if piece != nil {
			pieces = append(pieces, slices.Compact(piece))
		}
	}
	return pieces
}
