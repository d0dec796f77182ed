package shape

import "github.com/layq/layq/geom"

// An Arena deals out the points of shapes that all die together, as those of
// one tile do. It serves one goroutine. The zero Arena is ready to use.
type Arena struct {
	blocks [][]geom.Point
	block  int // the one in use
	used   int // of that
}

// Points returns n points, with any values.
func (a *Arena) Points(n int) geom.Polygon {
	const leastBlock = 1 << 12
	for ; a.block < len(a.blocks) && a.used+n > len(a.blocks[a.block]); a.used = 0 {
		a.block++
	}
	if a.block == len(a.blocks) {
		a.blocks = append(a.blocks, make([]geom.Point, max(n, leastBlock<<min(a.block, 6))))
	}
	a.used += n
	return a.blocks[a.block][a.used-n : a.used : a.used]
}

// Reset takes back all points.
func (a *Arena) Reset() { a.block, a.used = 0, 0 }

// Of returns the shape with a copy of these points.
func (a *Arena) Of(points ...geom.Point) Shape {
	return Of(append(a.Points(len(points))[:0], points...))
}

// Box returns a rectangle as a polygon.
func (a *Arena) Box(r geom.Rect) Shape {
	return Shape{Points: AppendBox(a.Points(4)[:0], r), Bounds: r}
}

// Polygon returns the polygon with a copy of these points as its [Hull], and whether that has three corners.
func (a *Arena) Polygon(points ...geom.Point) (polygon Shape, some bool) {
	hull := Hull(append(a.Points(len(points))[:0], points...))
	return Of(hull), len(hull) > 2
}

// Edge returns an edge as a shape.
func (a *Arena) Edge(e geom.Edge) Shape {
	points := a.Points(2)
	points[0], points[1] = e.A, e.B
	return Shape{Points: points, Bounds: e.Bounds()}
}

// Pair returns two edges as a pair.
func (a *Arena) Pair(first, second geom.Edge, symmetric bool) Shape {
	points := a.Points(4)
	points[0], points[1], points[2], points[3] = first.A, first.B, second.A, second.B
	return Shape{Points: points, Bounds: first.Bounds().Union(second.Bounds()), Symmetric: symmetric}
}

// Moved returns a copy of a shape that is moved by an offset.
func (a *Arena) Moved(s *Shape, by geom.Point) Shape {
	move := func(ring geom.Polygon) geom.Polygon {
		moved := a.Points(len(ring))
		for i, p := range ring {
			moved[i] = geom.Point{X: p.X + by.X, Y: p.Y + by.Y}
		}
		return moved
	}
	moved := *s
	moved.Points, moved.Holes = move(s.Points), nil
	moved.Bounds = geom.Rect{MinX: s.Bounds.MinX + by.X, MinY: s.Bounds.MinY + by.Y, MaxX: s.Bounds.MaxX + by.X, MaxY: s.Bounds.MaxY + by.Y}
	for _, hole := range s.Holes {
		moved.Holes = append(moved.Holes, move(hole))
	}
	return moved
}
