package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// inContext is like one, for a rectangle and a Local operation. Cuts stand in only a few kinds of surroundings.
func (v *Visit) inContext(box *shape.Shape) {
	origin := box.Bounds.Min()
	if !v.describeContext(box.Bounds) {
		v.each.Do(v, box)
		return
	}
	results, known := v.byContext[string(flat.Bytes(v.context))]
	if !known {
		if v.byContext == nil {
			v.byContext = map[string][]shape.Shape{}
		}
		v.further = false
		for _, result := range v.alone(box) {
			results = append(results, v.Moved(&result, negated(origin)))
		}
		if !v.further {
			v.byContext[string(flat.Bytes(v.context))] = results
		}
	}
	v.emitMoved(results, origin)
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
		if o.node.Empty() {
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
