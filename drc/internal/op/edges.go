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
		Build: func(c *Call) *engine.Node { return combined(c.Graph, region.Not, cutEdges(c, region.Inside), seams(c)) },
	},
	{
		Name: "outside_part", On: shape.Edges, Params: []Param{otherPolygons},
		Doc: "the stretches of the edges that lie outside the polygons, or on their outline",
		Build: func(c *Call) *engine.Node {
			return combined(c.Graph, region.Positive, cutEdges(c, region.Outside|region.OnOutline), seams(c))
		},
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
			v.Inherit(v.Edge(e))
		}
	})
	if a.Empty() || !isPlain(a) || mode != shape.AllEdges {
		return each
	}
	merged := c.Add(engine.Kernel{
		Key: engine.KeyOf("edges"), Movable: true, Kind: shape.Edges, Inputs: []*engine.Node{a}, Needs: []*engine.Node{a}, Extent: a.Bounds(),
		Patch: func(s *engine.Scope, frame geom.Rect) *engine.Patch {
			return s.Lend(s.Patch(a, frame).AsEdges(), frame)
		},
	})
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
	k := engine.Kernel{
		Key: engine.KeyOf("cut edges", places), Kind: shape.Edges, Inputs: []*engine.Node{edges, polygons},
		Needs: []*engine.Node{edges}, Extent: edges.Bounds(), Movable: true,
	}
	if !keepsLone {
		k.Needs = k.Inputs
	}
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		if !keepsLone && s.Unlinked(polygons, frame).Empty() {
			return s.Nothing(frame)
		}
		a := s.Patch(edges, frame)
		if a.Empty() {
			return s.Nothing(frame)
		}
		b := s.Patch(polygons, region.Around(frame, a.S))
		switch {
		case b.Empty() && keepsLone:
			return s.Lend(a.Region, frame)
		case b.Empty():
			return s.Nothing(frame)
		}
		return s.Lend(s.CutEdges(a.Region, b.Region, places), frame)
	}
	return c.Add(k)
}

// seams returns the stretches of the receiver's edges that run where the other layer's unmerged
// polygons abut, and lie inside none of them. For a script these are on the outline, unless they are horizontal, as in KLayout.
func seams(c *Call) *engine.Node {
	polygons := c.Bag(c.Arg("other"))
	if !c.session.Script || polygons.Empty() || polygons.Merged {
		return nil
	}
	outlines := c.Each(engine.Each{Key: engine.KeyOf("outlines, one way"), Kind: shape.Edges, Subject: polygons, Rectilinear: true, Movable: true, Do: func(v *engine.Visit, s *shape.Shape) {
		for e := range s.Edges {
			if e.A.Y < e.B.Y { // a seam has an edge that runs each way, and both would cancel
				v.Emit(v.Edge(e))
			}
		}
	}})
	return c.Merged(c.Each(engine.Each{
		Key: engine.KeyOf("seams"), Kind: shape.Edges, Subject: combined(c.Graph, region.And, cutEdges(c, region.Inside), c.Merged(outlines)),
		Others: []*engine.Node{polygons}, Rectilinear: true, Movable: true,
		Do: func(v *engine.Visit, s *shape.Shape) {
			left := region.EdgeSet([]geom.Edge{s.First()})
			for _, polygon := range v.Near(0) {
				left = v.CutEdges(left, v.Boundary(polygon), region.Outside|region.OnOutline)
			}
			v.Emit(left.AppendEdges(nil, v.Arena)...)
		},
	}))
}
