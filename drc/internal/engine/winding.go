package engine

import (
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
)

// A winding is the way that an outline runs around what it covers. One that
// crosses itself may run both ways, and must not then cut into other shapes.
type winding int32

const (
	clockwise        winding = 1
	counterclockwise winding = -1
	tangled          winding = 2
)

func (w *worker) windingOf(points geom.Polygon) winding {
	way := clockwise
	if points.Area() > 0 {
		way = counterclockwise
	}
	if turnsOneWay(points, way) || w.covered(points, -way).Empty() {
		return way
	}
	return tangled
}

// turnsOneWay reports whether an outline is so short and even that it cannot cross itself.
func turnsOneWay(points geom.Polygon, way winding) bool {
	against := 0
	for i := range points {
		if points.Edge(i).Turn(points.Edge((i+1)%len(points))) != -int(way) {
			against++
		}
	}
	return len(points) <= 4 && against == 0 || len(points) == 6 && against == 1 && points.Rectilinear()
}

// covered returns what an outline runs around in one way.
func (w *worker) covered(points geom.Polygon, way winding) *region.Region {
	soup := w.Soup(points.Bounds().Grow(guard))
	soup.AddPolygon(points, int32(way))
	return w.Merge(soup, region.Positive)
}

func (w *worker) addOutline(soup *region.Soup, points geom.Polygon, way winding) {
	if way != tangled {
		soup.AddPolygon(points, int32(way))
		return
	}
	soup.AddRegion(w.covered(points, clockwise), 1)
	soup.AddRegion(w.covered(points, counterclockwise), 1)
}
