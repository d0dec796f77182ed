package op

import (
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var reshapings = []*Op{
	{
		Name: "snapped", InPlace: "snap", On: shape.Polygons, Build: buildSnapped,
		Params: []Param{{Name: "grid", Type: Limit}, {Name: "grid_y", Type: Limit, Optional: true}},
		Doc:    "the polygons with each vertex moved to the nearest point of a grid",
	},
	{
		Name: "smoothed", On: shape.Polygons, Params: []Param{{Name: "distance", Type: Distance}, {Name: "hv_keep", Type: Flag, Optional: true}},
		Doc: "the polygons without the vertices that move their outline by at most a distance. With hv_keep, axis-parallel edges stay",
		Build: func(c *Call) *engine.Node {
			distance, keepAxes := float64(c.Distance("distance")), c.Flag("hv_keep")
			return reshaped(c, engine.Each{Reach: engine.Anywhere, Rectilinear: keepAxes}, func(ring geom.Polygon) geom.Polygon {
				return shape.Smoothed(ring, distance, keepAxes)
			})
		},
	},
	{
		Name: "rounded_corners", On: shape.Polygons, Build: buildRoundedCorners,
		Params: []Param{{Name: "inner", Type: Distance}, {Name: "outer", Type: Distance}, {Name: "sides", Type: Count}},
		Doc: "the polygons with arcs for corners: of one radius where they are concave, another where convex, and so many sides " +
			"to a full circle",
	},
	{
		Name: "odd_polygons", On: shape.Polygons, Build: buildOddPolygons,
		Doc: "where a polygon, as it is drawn, overlaps itself or is twisted inside out",
	},
}

// reshaped returns the receiver's polygons, each with its rings changed.
func reshaped(c *Call, each engine.Each, change func(ring geom.Polygon) geom.Polygon) *engine.Node {
	return convert(c, each, func(v *engine.Visit, s *shape.Shape) {
		if polygon, some := v.Arena.Reshaped(s, change); some {
			v.Inherit(polygon)
		}
	})
}

func buildSnapped(c *Call) *engine.Node {
	a, grid := c.Subject(), geom.Point{X: max(c.Distance("grid"), 1), Y: max(c.Distance("grid_y"), 1)}
	if !c.Has("grid_y") {
		grid.Y = grid.X
	}
	reach := int64(max(grid.X, grid.Y))
	each := reshaped(c, engine.Each{Reach: reach, Rectilinear: true}, func(ring geom.Polygon) geom.Polygon {
		for i, p := range ring {
			ring[i] = shape.Snapped(p, grid)
		}
		return ring
	})
	if !isPlain(a) {
		return each
	}
	k := engine.On(a, engine.KeyOf("snapped together", grid), shape.Polygons) // a sliver that turns inside out then vanishes
	k.Extent, k.Reach, k.Grid = each.Extent, reach, grid
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		p, sweep := s.Patch(a, frame.Grow(reach)), s.Work.NewSweep(frame)
		sweep.AddSnapped(p.Region, grid)
		return s.Merged(sweep, region.Positive)
	}
	return c.Unmerged(each, c.Add(k))
}

// mostSides is more than a circle of any radius can show on the grid.
const mostSides = 1 << 18

func buildRoundedCorners(c *Call) *engine.Node {
	inner, outer, sides := float64(c.Distance("inner")), float64(c.Distance("outer")), c.Number("sides")
	if min(inner, outer) < 0 || sides > mostSides {
		return c.Failf("each radius must be 0 or more, and a circle may have at most %d sides", mostSides)
	}
	return reshaped(c, engine.Each{Reach: engine.Anywhere}, func(ring geom.Polygon) geom.Polygon {
		return shape.Rounded(ring, inner, outer, int(sides))
	})
}

func buildOddPolygons(c *Call) *engine.Node {
	drawn := c.Bag(c.Receiver)
	return convert(c, engine.Each{Subject: drawn, Reach: engine.Anywhere, Rectilinear: true}, func(v *engine.Visit, s *shape.Shape) {
		if s.IsBox() {
			return
		}
		for _, weight := range [...]int32{1, -1} { // a winding number of over 1, and of under 0
			sweep := v.Work.NewSweep(s.Bounds.Grow(engine.Guard))
			sweep.AddSimple(s, weight)
			sweep.AddBox(sweep.Frame(), min(-weight, 0))
			for _, part := range v.Work.Polygons(v.Work.Merge(sweep, region.Positive)).AppendShapes(nil, nil, v.Arena) {
				v.Inherit(part)
			}
		}
	})
}
