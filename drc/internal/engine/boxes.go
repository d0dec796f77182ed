package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/geom"
)

// boxes are what rectangles have given in a visit, at the origin: by size, and by size and
// context. A context is what the other layers cover around one. Cuts stand in only a few.
type boxes struct {
	lastSize    geom.Point
	lastResults []shape.Shape
	bySize      map[geom.Point][]shape.Shape
	byContext   map[string][]shape.Shape
	context     []geom.Point
	further     bool
}

func (v *Visit) sharesBoxes() bool {
	return v.each.Movable && v.scope.graph.Shortcuts.Take(shortcut.EqualBoxes)
}

// likeEqualBoxes adds what a rectangle gives, from an equal one where it can. If it cannot tell which are equal, it returns false.
func (v *Visit) likeEqualBoxes(box *shape.Shape) bool {
	switch {
	case !v.sharesBoxes():
		return false
	case !v.hasOthers():
		v.emitMoved(v.ofBox(box.Bounds), box.Bounds.Min())
	case (v.each.Local || v.each.MostlyLocal) && v.describeContext(box.Bounds):
		v.emitMoved(v.inContext(box), box.Bounds.Min())
	default:
		return false
	}
	return true
}

// ofBox returns what a rectangle of this size gives at the origin.
func (v *Visit) ofBox(box geom.Rect) []shape.Shape {
	size := geom.Point{X: box.MaxX - box.MinX, Y: box.MaxY - box.MinY}
	if size == v.lastSize && v.bySize != nil {
		return v.lastResults
	}
	results, known := v.bySize[size]
	if !known {
		if v.bySize == nil {
			v.bySize = map[geom.Point][]shape.Shape{}
		}
		results = v.alone(new(v.Arena.Box(geom.Rect{MaxX: size.X, MaxY: size.Y})))
		v.bySize[size] = results
	}
	v.lastSize, v.lastResults = size, results
	return results
}

// inContext returns what a rectangle in v.context gives at the origin.
func (v *Visit) inContext(box *shape.Shape) []shape.Shape {
	results, known := v.byContext[string(flat.Bytes(v.context))]
	if known {
		return results
	}
	if v.byContext == nil {
		v.byContext = map[string][]shape.Shape{}
	}
	v.further = false
	for _, result := range v.alone(box) {
		results = append(results, v.Arena.Moved(&result, negated(box.Bounds.Min())))
	}
	if !v.further {
		v.byContext[string(flat.Bytes(v.context))] = results
	}
	return results
}

func (v *Visit) emitMoved(results []shape.Shape, by geom.Point) {
	for i := range results {
		v.out = append(v.out, v.Arena.Moved(&results[i], by))
	}
}

// describeContext sets v.context to the size of a rectangle and what the others cover around
// it, as seen from its corner. It gives up, and returns false, unless that is short and rectilinear.
func (v *Visit) describeContext(box geom.Rect) bool {
	const mostEdges = 64
	zone := box.Grow(v.each.Near + 1)
	seen := func(p geom.Point) geom.Point {
		return geom.Point{X: min(max(p.X, zone.MinX), zone.MaxX) - box.MinX, Y: min(max(p.Y, zone.MinY), zone.MaxY) - box.MinY}
	}
	v.context = append(v.context[:0], seen(box.Max()))
	for i := range v.others {
		o := &v.others[i]
		if o.node.foundEmpty() {
			continue
		}
		if o.node.Tagged || o.node.Kind != shape.Polygons || o.zone.Empty() {
			return false
		}
		if o.patch == nil {
			o.patch = v.scope.Patch(o.node, o.zone.Grow(Guard))
		}
		near := o.patch.Shields().Near(zone.Grow(-1))
		if len(near) > mostEdges {
			return false
		}
		slices.Sort(near)
		for _, k := range near {
			e := o.patch.Edge(int32(k))
			if e.Slanted() {
				return false
			}
			v.context = append(v.context, seen(e.A), seen(e.B))
		}
		end := geom.Point{X: int32(len(near))} // of this layer
		if len(near) == 0 && o.patch.Shields().Holds(box.Min()) {
			end.Y = 1
		}
		v.context = append(v.context, end)
	}
	return true
}
