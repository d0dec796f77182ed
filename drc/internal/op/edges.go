package op

import (
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var edgeOps = []*Op{
	{
		Name: "edges", On: shape.Polygons, Gives: shape.Edges, Params: []Param{Option("mode", Word, shape.EdgeModeWords...)}, Build: buildEdges,
		Doc: "the outlines of the polygons; with a mode, only the edges between such corners",
	},
	{
		Name: "inside_part", On: shape.Edges, Params: []Param{{Name: "other", Type: Layer, Kinds: shape.Polygons}},
		Doc:   "the stretches of the edges that lie in the polygons, and not on their outline",
		Build: func(c *Call) *engine.Node { return cutEdges(c, region.Inside) },
	},
	{
		Name: "outside_part", On: shape.Edges, Params: []Param{otherPolygons},
		Doc:   "the stretches of the edges that lie outside the polygons, or on their outline",
		Build: func(c *Call) *engine.Node { return cutEdges(c, region.Outside|region.OnOutline) },
	},
	{
		Name: "inside_outside_part", On: shape.Edges, Params: []Param{otherPolygons}, Parts: []string{"inside_part", "outside_part"},
		Doc: "two results: inside_part and outside_part",
	},
}

func buildEdges(c *Call) *engine.Node {
	a, mode := c.Subject(), shape.EdgeModeOf(c.Word("mode"))
	each := convert(c, engine.Each{Subject: a, Rectilinear: true, Movable: true}, func(v *engine.Visit, s *shape.Shape) {
		for e := range s.EdgesOf(mode) {
			v.Inherit(v.Arena.Edge(e))
		}
	})
	if !isPlain(a) || mode != shape.AllEdges {
		return each
	}
	k := engine.On(a, engine.KeyOf("edges"), shape.Edges)
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		return engine.Lend(s.Patch(a, frame).AsEdges(), frame)
	}
	merged := c.Add(k)
	if !a.Slanted {
		return merged
	}
	return c.Unmerged(each, merged) // a corner that touches a straight edge splits it
}

// cutEdges returns the stretches of the receiver's edges that lie in some places with respect to the other layer's polygons.
func cutEdges(c *Call, places region.Place) *engine.Node {
	edges, polygons := c.Geometry(c.Receiver), c.Geometry(c.Arg("other"))
	keepsLone := places&region.Outside != 0
	if polygons.Empty() && keepsLone {
		return edges
	}
	k := engine.On(edges, engine.KeyOf("cut edges", places), shape.Edges)
	k.Inputs = []*engine.Node{edges, polygons}
	if !keepsLone {
		k.Needs = k.Inputs
	}
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		if !keepsLone && s.Unlinked(polygons, frame).Empty() {
			return engine.Nothing(frame)
		}
		a := s.Patch(edges, frame)
		if a.Empty() {
			return engine.Nothing(frame)
		}
		b := s.Patch(polygons, region.Around(frame, a.S))
		switch {
		case b.Empty() && keepsLone:
			return engine.Lend(a.Region, frame)
		case b.Empty():
			return engine.Nothing(frame)
		}
		return engine.Lend(s.Work.CutEdges(a.Region, b.Region, places), frame)
	}
	return c.Add(k)
}
