package layout

import (
	"cmp"
	"math"
	"slices"

	"github.com/layq/layq/geom"
)

// slabsOutside returns what some polygons leave of an outline, cut at the height of each vertex and of each
// crossing into boxes and trapezoids. Their corners are rounded where an edge is slanted.
func slabsOutside(outline geom.Polygon, others []geom.Polygon) (slabs []Shape) {
	var sides []side
	for i, p := range append([]geom.Polygon{outline}, others...) {
		for k := range p {
			if e := p.Edge(k); e.A.Y != e.B.Y {
				sides = append(sides, side{e, i})
			}
		}
	}
	heights, windings := heightsOf(sides), make([]int, 1+len(others))
	var across []side
	for i := 1; i < len(heights); i++ {
		low, high := heights[i-1], heights[i]
		across = across[:0]
		for _, s := range sides {
			if b := s.Bounds(); b.MinY <= low && high <= b.MaxY {
				across = append(across, s)
			}
		}
		slices.SortFunc(across, func(a, b side) int { return cmp.Compare(a.xAt(low)+a.xAt(high), b.xAt(low)+b.xAt(high)) })
		left := -1 // the side at which the present slab began
		for k, s := range across {
			windings[s.polygon] += cmp.Compare(s.B.Y, s.A.Y)
			isLeft := windings[0] != 0 && !slices.ContainsFunc(windings[1:], func(n int) bool { return n != 0 })
			if isLeft && left < 0 {
				left = k
			} else if !isLeft && left >= 0 {
				slabs, left = appendSlab(slabs, across[left], s, low, high), -1
			}
		}
	}
	return slabs
}

// A side is an edge, not horizontal, of one of some polygons.
type side struct {
	geom.Edge
	polygon int
}

func (s side) xAt(y int32) float64 {
	dx, dy := s.Delta()
	return float64(s.A.X) + float64(dx)*(float64(y)-float64(s.A.Y))/float64(dy)
}

// heightsOf returns, sorted, the heights between which no side ends or crosses another.
func heightsOf(sides []side) (heights []int32) {
	for _, s := range sides {
		heights = append(heights, s.A.Y, s.B.Y)
		for k := 0; s.Slanted() && k < len(sides); k++ {
			low, high := max(s.Bounds().MinY, sides[k].Bounds().MinY), min(s.Bounds().MaxY, sides[k].Bounds().MaxY)
			if a, b := s.xAt(low)-sides[k].xAt(low), s.xAt(high)-sides[k].xAt(high); low < high && a*b < 0 {
				y := float64(low) + (float64(high)-float64(low))*a/(a-b)
				heights = append(heights, int32(math.Floor(y)), int32(math.Ceil(y)))
			}
		}
	}
	slices.Sort(heights)
	return slices.Compact(heights)
}

func appendSlab(slabs []Shape, left, right side, low, high int32) []Shape {
	corner := func(s side, y int32) geom.Point { return geom.Point{X: int32(math.Round(s.xAt(y))), Y: y} }
	points := geom.Polygon{corner(left, low), corner(left, high), corner(right, high), corner(right, low)}
	if points[0].X >= points[3].X && points[1].X >= points[2].X {
		return slabs
	}
	slab := Shape{Bounds: points.Bounds()}
	if !points.IsRect() {
		slab.points = points
	}
	return append(slabs, slab)
}

// connected sorts shapes into the sets that hang together.
func connected(shapes []Shape) (sets [][]Shape) {
	for len(shapes) > 0 {
		size := 1
		for next := 0; next < size; next++ {
			for i := size; i < len(shapes); i++ {
				if shapes[next].touches(&shapes[i]) {
					shapes[size], shapes[i] = shapes[i], shapes[size]
					size++
				}
			}
		}
		sets, shapes = append(sets, shapes[:size]), shapes[size:]
	}
	return sets
}
