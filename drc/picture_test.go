package drc_test

import (
	"fmt"
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
)

// A picture is the brute-force version of rectilinear polygons: the set of unit squares that they cover.
type picture map[geom.Point]bool

func pt(x, y int32) geom.Point { return geom.Point{X: x, Y: y} }

func pixel(p geom.Point) geom.Rect { return geom.RectOf(p, pt(p.X+1, p.Y+1)) }

func eachPoint(r geom.Rect, visit func(geom.Point)) {
	for y := r.MinY; y <= r.MaxY; y++ {
		for x := r.MinX; x <= r.MaxX; x++ {
			visit(pt(x, y))
		}
	}
}

func paint(shapes []layouttest.Shape, layer uint32) picture {
	painted := picture{}
	for _, s := range shapes {
		if s.Layer.Number == layer {
			eachPoint(s.Outline.Bounds(), func(p geom.Point) {
				if s.Outline.Overlaps(pixel(p)) {
					painted[p] = true
				}
			})
		}
	}
	return painted
}

func (a picture) bounds() geom.Rect {
	bounds := geom.Nowhere()
	for p := range a {
		bounds = bounds.Union(pixel(p))
	}
	return bounds
}

func (a picture) combine(b picture, keep func(inA, inB bool) bool) picture {
	result := picture{}
	for _, side := range []picture{a, b} {
		for p := range side {
			if keep(a[p], b[p]) {
				result[p] = true
			}
		}
	}
	return result
}

func (a picture) sized(d int32) picture {
	result := a.combine(nil, func(bool, bool) bool { return true })
	for p := range a {
		eachPoint(geom.RectOf(p, p).Grow(int64(max(d, -d))), func(q geom.Point) {
			if d > 0 {
				result[q] = true
			} else if !a[q] {
				delete(result, p)
			}
		})
	}
	return result
}

func flood(from geom.Point, diagonals bool, passes func(geom.Point) bool) picture {
	reached := picture{from: true}
	for queue := []geom.Point{from}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		eachPoint(geom.RectOf(p, p).Grow(1), func(q geom.Point) {
			if (diagonals || q.X == p.X || q.Y == p.Y) && !reached[q] && passes(q) {
				reached[q], queue = true, append(queue, q)
			}
		})
	}
	return reached
}

func (a picture) polygons() (polygons []picture) {
	seen := picture{}
	for p := range a {
		if !seen[p] {
			polygons = append(polygons, flood(p, true, func(q geom.Point) bool { return a[q] }))
			for q := range polygons[len(polygons)-1] {
				seen[q] = true
			}
		}
	}
	return polygons
}

func (a picture) pick(keep func(picture) bool) picture {
	result := picture{}
	for _, polygon := range a.polygons() {
		if keep(polygon) {
			for p := range polygon {
				result[p] = true
			}
		}
	}
	return result
}

func (a picture) holes() picture {
	result := picture{}
	for _, polygon := range a.polygons() {
		around := polygon.bounds().Grow(1)
		outside := flood(around.Min(), false, func(q geom.Point) bool { return around.ContainsPoint(q) && !polygon[q] })
		eachPoint(around, func(p geom.Point) {
			if !outside[p] && !polygon[p] {
				result[p] = true
			}
		})
	}
	return result
}

// shared counts the squares of a that are within reach of one of b.
func (a picture) shared(b picture, reach int64) (n int) {
	for p := range a {
		near := false
		eachPoint(geom.RectOf(p, p).Grow(reach), func(q geom.Point) { near = near || b[q] })
		if near {
			n++
		}
	}
	return n
}

func (a picture) isRectangle() bool { return int64(len(a)) == a.bounds().Width()*a.bounds().Height() }

// A side is an edge, with the number of its polygon.
type side struct {
	geom.Edge
	polygon int
}

// sides returns the longest runs of unit edges that keep accepts, given the square outside each and the one inside.
func (a picture) sides(keep func(inside, outside geom.Point) bool) (sides []side) {
	for number, polygon := range a.polygons() {
		for _, way := range []struct{ out, start, along geom.Point }{
			{pt(-1, 0), pt(0, 0), pt(0, 1)}, {pt(0, 1), pt(0, 1), pt(1, 0)}, {pt(1, 0), pt(1, 1), pt(0, -1)}, {pt(0, -1), pt(1, 0), pt(-1, 0)},
		} {
			add := func(p, q geom.Point, n int32) geom.Point { return pt(p.X+n*q.X, p.Y+n*q.Y) }
			borders := func(p geom.Point) bool {
				return polygon[p] && !a[add(p, way.out, 1)] && (keep == nil || keep(p, add(p, way.out, 1)))
			}
			for p := range polygon {
				if borders(p) && !borders(add(p, way.along, -1)) {
					n := int32(1)
					for borders(add(p, way.along, n)) {
						n++
					}
					start := add(p, way.start, 1)
					sides = append(sides, side{geom.Edge{A: start, B: add(start, way.along, n)}, number})
				}
			}
		}
	}
	return sides
}

func (a picture) markers() (texts []string) {
	for _, polygon := range a.polygons() {
		texts = append(texts, fmt.Sprint(polygon.bounds(), len(polygon), len(polygon.sides(nil))))
	}
	return texts
}

func edgeMarkers(sides []side, keep func(length float64) bool) (texts []string) {
	for _, s := range sides {
		if keep == nil || keep(math.Round(s.Length())) {
			texts = append(texts, s.String())
		}
	}
	return texts
}
