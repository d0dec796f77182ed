package op

import (
	"fmt"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var sizings = []*Op{
	{
		Name: "sized", InPlace: "size", On: shape.Polygons, Params: []Param{{Name: "distance", Type: Distance}},
		Doc:   "the polygons grown, or shrunk for a negative distance. A part exactly twice that wide vanishes",
		Build: func(c *Call) *engine.Node { return sized(c.Graph, c.Geometry(c.Receiver), c.Distance("distance")) },
	},
	{
		Name: "wider_than", On: shape.Polygons, Params: []Param{{Name: "width", Type: Limit}}, Build: buildWiderThan, Selects: true, DecksOnly: true,
		Doc: "the polygons that are somewhere wider than a width, at any angle",
	},
	{
		Name: "snapped", InPlace: "snap", On: shape.Polygons, Params: []Param{{Name: "grid", Type: Limit}},
		Doc: "the polygons with each vertex moved to the nearest point of a grid",
		Build: func(c *Call) *engine.Node {
			return snapped(c.Graph, c.Geometry(c.Receiver), max(c.Distance("grid"), 1))
		},
	},
}

// sized returns merged polygons grown by d, and merged again.
func sized(g *engine.Graph, a *engine.Node, d int32) *engine.Node {
	if a.Empty() || d == 0 {
		return a
	}
	reach := region.SizeReach(d, false)
	if a.Slanted {
		reach = reach*3/2 + engine.Guard // a corner runs on by √2 d
	}
	k := engine.Kernel{
		Name: fmt.Sprint("sized ", d), Kind: shape.Polygons, Inputs: []*engine.Node{a}, Needs: []*engine.Node{a},
		Extent: a.Extent.Grow(reach), Reach: reach, SlantedReach: region.SizeReach(d, true),
	}
	if d < 0 {
		k.Extent = a.Extent
	}
	// Little is left after a deep shrink. A shallower one shows where, from a small frame.
	var probe *engine.Node
	if int64(-d) > 2*g.Micron {
		probe = sized(g, a, d/3)
		k.Inputs, k.Needs, k.Seldom, k.Reach, k.SlantedReach = []*engine.Node{probe}, []*engine.Node{probe}, k.Inputs, 0, 0
	}
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		if probe != nil && s.Patch(probe, frame).Empty() {
			return s.Nothing(frame)
		}
		p := s.Patch(a, frame.Grow(reach))
		if len(p.S) > 0 {
			// A slanted edge's strip depends on the edges at both of its ends.
			within := frame.Grow(region.SizeReach(d, true))
			p = s.Patch(a, region.Around(within, s.Patch(a, within).S))
		}
		sweep := s.NewSweep(frame)
		s.AddSized(sweep, p.Region, d)
		return s.Merged(sweep, region.Positive)
	}
	return g.Add(k)
}

// buildWiderThan shrinks each polygon by half the width, on a grid fine enough that rounding does not matter.
func buildWiderThan(c *Call) *engine.Node {
	width := c.Number("width") / c.Unit
	return c.Each(engine.Each{Name: c.Name(), Kind: shape.Polygons, Subject: c.Subject(), Filter: true, Do: func(v *engine.Visit, s *shape.Shape) {
		if float64(min(s.Bounds.Width(), s.Bounds.Height())) <= width+1e-6 {
			return
		}
		const finest = 256
		scale := float64(min(max(region.MaxCoordinate/8/max(s.Bounds.Width(), s.Bounds.Height()), 1), finest))
		enlarge := geom.NewTransform(false, 0, scale, geom.Point{}).After(geom.Place(0, geom.Point{X: -s.Bounds.MinX, Y: -s.Bounds.MinY}))
		enlarged := shape.Of(enlarge.AppendPolygon(nil, s.Points))
		for _, hole := range s.Holes {
			enlarged.Holes = append(enlarged.Holes, enlarge.AppendPolygon(nil, hole))
		}
		half := int32(width*scale/2 + 0.5)
		sweep := v.NewSweep(enlarged.Bounds.Grow(region.SizeReach(half, true))) // so that nothing hangs out of it
		v.AddSized(sweep, v.Boundary(enlarged), -half)
		if !v.Merge(sweep, region.Positive).Empty() {
			v.Emit(*s)
		}
	}})
}

func snapped(g *engine.Graph, a *engine.Node, grid int32) *engine.Node {
	return g.Add(engine.Kernel{
		Name: fmt.Sprint("snapped ", grid), Kind: shape.Polygons, Inputs: []*engine.Node{a}, Needs: []*engine.Node{a},
		Extent: a.Bounds().Grow(int64(grid)), Reach: int64(grid),
		Patch: func(s *engine.Scope, frame geom.Rect) *engine.Patch {
			sweep := s.NewSweep(frame)
			sweep.AddSnapped(s.Patch(a, frame.Grow(int64(grid))).Region, grid)
			return s.Merged(sweep, region.Positive)
		},
	})
}
