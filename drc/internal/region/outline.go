package region

import (
	"slices"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// AppendShapes appends the polygons that are marked, or all if marked is nil.
// Each ring begins at its least edge, and a polygon's holes are in order.
func (p *Pieces) AppendShapes(shapes []shape.Shape, marked []bool, arena *shape.Arena) []shape.Shape {
	position := make([]int32, len(p.List)) // in shapes, from 1; or -1 for a rectangle, which is done at once
	var drawn []bool
	for first := range p.firstHorizontal() {
		label := p.Label[first]
		switch piece := &p.List[label]; {
		case position[label] < 0 || marked != nil && !marked[label]:
			continue
		case piece.Rectangle():
			shapes, position[label] = append(shapes, arena.Box(piece.Bounds)), -1
			continue
		case position[label] == 0:
			shapes = append(shapes, shape.Shape{Bounds: piece.Bounds})
			position[label] = int32(len(shapes))
		}
		if drawn == nil {
			drawn = make([]bool, p.Len())
		}
		if drawn[first] {
			continue
		}
		if s, ring := &shapes[position[label]-1], p.ring(first, drawn, arena); ring.Area() < 0 {
			s.Points = ring
		} else {
			s.Holes = append(s.Holes, ring)
		}
	}
	for _, at := range position {
		if at > 0 {
			slices.SortFunc(shapes[at-1].Holes, func(a, b geom.Polygon) int { return slices.CompareFunc(a, b, geom.Point.Compare) })
		}
	}
	return shapes
}

// ring returns the ring that edge first is in, and marks its edges as drawn.
func (r *Region) ring(first int32, drawn []bool, arena *shape.Arena) geom.Polygon {
	least, count := first, 0
	for i := first; !drawn[i]; i = r.next[i] {
		drawn[i], count = true, count+1
		if CompareEdges(r.Edge(i), r.Edge(least)) < 0 {
			least = i
		}
	}
	ring := arena.Points(count)
	for k := range ring {
		ring[k], least = r.Edge(least).A, r.next[least]
	}
	return ring
}
