package region

import (
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A Winding is the way that an outline runs around what it covers.
type Winding int32

// An outline that crosses itself may run both ways. It covers all that it runs
// around, and the parts that run the wrong way must not cut into other shapes.
const (
	Clockwise        Winding = 1
	Counterclockwise Winding = -1
	BothWays         Winding = 2
)

// WindingOf returns the way that an outline runs.
func (w *Workspace) WindingOf(points geom.Polygon) Winding {
	way := Clockwise
	if points.Area() > 0 {
		way = Counterclockwise
	}
	if turnsOneWay(points, way) || w.covered(points, -way).Empty() {
		return way
	}
	return BothWays
}

// turnsOneWay reports whether an outline is so even that it cannot cross itself: convex, or shaped like an L.
func turnsOneWay(points geom.Polygon, way Winding) bool {
	against, rounds := 0, int32(0)
	for i := range points {
		e, f := points.Edge(i), points.Edge((i+1)%len(points))
		rounds += turnsPastAxis(e, f)
		if e.Turn(f) != -int(way) {
			against++
		}
	}
	return against == 0 && rounds == int32(way) || len(points) == 6 && against == 1 && points.Rectilinear()
}

// covered returns what an outline runs around in one way.
func (w *Workspace) covered(points geom.Polygon, way Winding) *Region {
	s := w.NewSweep(points.Bounds().Grow(2))
	s.AddPolygon(points, int32(way))
	return w.Merge(s, Positive)
}

// AddOutline adds 1 or more to the winding number of all that an outline covers.
func (w *Workspace) AddOutline(s *Sweep, points geom.Polygon, way Winding) {
	if way != BothWays {
		s.AddPolygon(points, int32(way))
		return
	}
	for _, way := range [2]Winding{Clockwise, Counterclockwise} {
		s.AddRegion(w.covered(points, way), 1)
	}
}

// AddShape is AddOutline for a polygon. Only one without holes may cross itself.
func (w *Workspace) AddShape(s *Sweep, polygon *shape.Shape) {
	if len(polygon.Holes) > 0 || polygon.IsBox() {
		s.AddSimple(polygon, 1)
	} else {
		w.AddOutline(s, polygon.Points, w.WindingOf(polygon.Points))
	}
}

// AddSimple adds weight to the winding number within a polygon that does not cross itself.
func (s *Sweep) AddSimple(polygon *shape.Shape, weight int32) {
	if polygon.IsBox() {
		s.AddBox(polygon.Bounds, weight)
		return
	}
	for ring := range polygon.Rings {
		s.AddPolygon(ring, weight)
	}
}

// Boundary returns the boundary of some polygons, merged.
func (w *Workspace) Boundary(polygons ...shape.Shape) *Region {
	s := w.NewSweep(geom.Rect{}.Grow(MaxCoordinate))
	for i := range polygons {
		w.AddShape(s, &polygons[i])
	}
	return w.Merge(s, Positive)
}

// Combine applies a rule to two whole boundaries.
func (w *Workspace) Combine(a, b *Region, rule Rule) *Region {
	s := w.NewSweep(geom.Rect{}.Grow(MaxCoordinate))
	s.AddRegion(a, 1)
	s.AddRegion(b, 2)
	return w.Merge(s, rule)
}
