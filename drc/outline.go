package drc

import (
	"sync"

	"github.com/layq/layq/geom"
)

// largeOutline is the most vertices that are worth testing one by one.
const largeOutline = 64

// An outlineTree makes it cheap to test one huge polygon against many small
// windows. It holds a stretch of the outline, its bounds, and its two halves.
type outlineTree struct {
	points        geom.Polygon
	bounds        geom.Rect
	first, second *outlineTree // nil for a short stretch
}

func newOutlineTree(points geom.Polygon) *outlineTree {
	if len(points) <= largeOutline/4 {
		return &outlineTree{points: points, bounds: points.Bounds()}
	}
	first, second := newOutlineTree(points[:len(points)/2]), newOutlineTree(points[len(points)/2:])
	return &outlineTree{points, first.bounds.Union(second.bounds), first, second}
}

// appendNear appends an outline that covers the same points of window as the whole one. It
// replaces each stretch whose bounds miss the window by a straight edge, which stays within those bounds.
func (t *outlineTree) appendNear(dst geom.Polygon, window geom.Rect) geom.Polygon {
	switch {
	case !t.bounds.Touches(window):
		return append(dst, t.points[0], t.points[len(t.points)-1])
	case t.first == nil:
		return append(dst, t.points...)
	}
	return t.second.appendNear(t.first.appendNear(dst, window), window)
}

// outlineTrees builds the tree of each of a layout's outlines once, for any number of goroutines.
type outlineTrees struct{ byFirstPoint sync.Map }

func (o *outlineTrees) of(outline geom.Polygon) *outlineTree {
	build, known := o.byFirstPoint.Load(&outline[0])
	if !known {
		build, _ = o.byFirstPoint.LoadOrStore(&outline[0], sync.OnceValue(func() *outlineTree { return newOutlineTree(outline) }))
	}
	return build.(func() *outlineTree)()
}
