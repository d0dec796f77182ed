package region

import (
	"slices"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// AppendShapes appends the polygons that are marked, or all if marked is nil.
func (p *Pieces) AppendShapes(shapes []shape.Shape, marked []bool, arena *shape.Arena) []shape.Shape {
	var starts [][]int32
	for label := range p.List {
		switch piece := &p.List[label]; {
		case marked != nil && !marked[label]:
		case piece.Rectangle():
			shapes = append(shapes, arena.Box(piece.Bounds))
		default:
			if starts == nil {
				starts = p.RingStarts()
			}
			shapes = append(shapes, p.Shape(starts[label], arena))
		}
	}
	return shapes
}

// RingStarts returns, for each polygon, one edge of each of its rings.
func (p *Pieces) RingStarts() [][]int32 {
	starts, first, seen := make([][]int32, len(p.List)), make([]int32, len(p.List)), make([]bool, p.Len())
	for start := range p.firstHorizontal() {
		if seen[start] {
			continue
		}
		label := p.Label[start]
		if starts[label] == nil {
			starts[label] = first[label : label : label+1] // most polygons have one ring, and so need no memory of their own
		}
		starts[label] = append(starts[label], start)
		for i := start; !seen[i]; i = p.next[i] {
			seen[i] = true
		}
	}
	return starts
}

// Shape returns the polygon that has some rings. Each ring begins at its least edge, and the holes are in order.
func (r *Region) Shape(starts []int32, arena *shape.Arena) (polygon shape.Shape) {
	for _, start := range starts {
		if ring := r.ring(start, arena); len(starts) == 1 || ring.Area() < 0 {
			polygon.Points, polygon.Bounds = ring, ring.Bounds()
		} else {
			polygon.Holes = append(polygon.Holes, ring)
		}
	}
	slices.SortFunc(polygon.Holes, func(a, b geom.Polygon) int { return slices.CompareFunc(a, b, geom.Point.Compare) })
	return polygon
}

func (r *Region) ring(start int32, arena *shape.Arena) geom.Polygon {
	least, count := start, 1
	for i := r.next[start]; i != start; i = r.next[i] {
		count++
		if CompareEdges(r.Edge(i), r.Edge(least)) < 0 {
			least = i
		}
	}
	ring := arena.Points(count)
	for k := range ring {
		ring[k], least = r.Edge(least).A, r.next[least]
	}
	if len(r.S) > 0 { // an edge may run straight on where polygons touch
		return shape.Straightened(ring)
	}
	return ring
}

// OutlineOrder returns the place of each edge of a boundary in the outline of its
// polygon. The hull comes before the holes, and each ring begins at its lowest vertex, the leftmost of those.
func (r *Region) OutlineOrder() []int32 {
	corner := func(i int32) uint64 {
		p := r.Edge(i).A
		return key(p.Y, p.X)
	}
	var starts []int32
	places := make([]int32, r.Len())
	for first := range r.firstHorizontal() {
		if places[first] != 0 {
			continue
		}
		start, least := first, corner(first)
		for i := first; places[i] == 0; i = r.next[i] {
			places[i] = 1
			if corner(i) < least {
				start, least = i, corner(i)
			}
		}
		starts = append(starts, start)
	}
	sortByKey(starts, func(i *int32) uint64 { return corner(*i) }) // a hull begins below its holes
	place := int32(0)
	for _, start := range starts {
		for i, more := start, true; more; i, more = r.next[i], r.next[i] != start {
			places[i] = place
			place++
		}
	}
	return places
}

// An Outline is the boundary of a polygon, with its [Region.OutlineOrder].
type Outline struct {
	*Region
	Order []int32
}

// Place returns the place of an edge in the outline, or -1.
func (o *Outline) Place(a Anchor) int32 {
	if i := o.Find(a); i >= 0 {
		return o.Order[i]
	}
	return -1
}
