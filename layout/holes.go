package layout

import (
	"errors"
	"fmt"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/internal/keyhole"
)

// joinedRing returns one ring that covers an outline less its holes.
func joinedRing(outline geom.Polygon, holes []geom.Polygon) (geom.Polygon, error) {
	var edges []geom.Edge
	for _, ring := range append([]geom.Polygon{outline}, holes...) {
		if corners := len(slices.Compact(slices.SortedFunc(slices.Values(ring), geom.Point.Compare))); corners < 3 {
			return nil, fmt.Errorf("a polygon needs at least 3 different points, and %v has %d", ring, corners)
		}
		for i := 0; i < len(ring) && len(holes) > 0; i++ {
			edges = append(edges, ring.Edge(i))
		}
	}
	if len(holes) == 0 {
		return outline, nil
	}
	if anyCross(edges) {
		return nil, errors.New("the edges of a polygon with holes cross")
	}
	inner := make([][]geom.Point, len(holes))
	for i, hole := range holes {
		if slices.ContainsFunc(hole, func(p geom.Point) bool { return !outline.Touches(geom.RectOf(p, p)) }) {
			return nil, fmt.Errorf("hole %d of a polygon reaches outside it", i+1)
		}
		inner[i] = running(hole, false)
	}
	return keyhole.Join(running(outline, true), inner), nil
}

// running returns a copy of a ring that runs one way, and repeats no point at once.
func running(ring geom.Polygon, clockwise bool) geom.Polygon {
	ring = slices.Compact(slices.Clone(ring))
	if ring[0] == ring[len(ring)-1] {
		ring = ring[:len(ring)-1]
	}
	if ring.Area() > 0 == clockwise {
		slices.Reverse(ring)
	}
	return ring
}

// anyCross reports whether two edges pass through each other. Touching does not count.
func anyCross(edges []geom.Edge) bool {
	bounds := make([]geom.Rect, len(edges))
	for i, e := range edges {
		bounds[i] = e.Bounds()
	}
	index := dynbucket.Build(bounds)
	for i, e := range edges {
		for k := range index.Search(bounds[i]) {
			if f := edges[k]; e.Side(f.A)*e.Side(f.B) < 0 && f.Side(e.A)*f.Side(e.B) < 0 {
				return true
			}
		}
	}
	return false
}
