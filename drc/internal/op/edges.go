package op

import (
	"fmt"
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var edgeOps = slices.Concat(
	[]*Op{
		{Name: "edges", On: shape.Polygons, Gives: shape.Edges, Build: buildEdges, Doc: "the outlines of the polygons"},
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
	},
	withInverse(Op{
		Name: "with_length", On: shape.Edges, Params: []Param{{Name: "length", Type: Lengths}}, Build: buildWithLength, Gauge: limitedBy("length"),
		Doc: "the edges with min <= length < max, or of one given length",
	}, "without_length", "the edges of any other length"),
)

func buildEdges(c *Call) *engine.Node {
	a := c.Subject()
	if !isPlain(a) {
		return c.Each(engine.Each{
			Name: "edges", Kind: shape.Edges, Subject: a, Rectilinear: true, Tagged: a.Tagged,
			Do: func(v *engine.Visit, s *shape.Shape) {
				for e := range s.Edges {
					edge := v.Edge(e)
					edge.Props = s.Props
					v.Emit(edge)
				}
			},
		})
	}
	return c.Add(engine.Kernel{
		Name: "edges", Kind: shape.Edges, Inputs: []*engine.Node{a}, Needs: []*engine.Node{a}, Extent: a.Bounds(),
		Patch: func(s *engine.Scope, frame geom.Rect) *engine.Patch {
			return s.Lend(s.Patch(a, frame).AsEdges(), frame)
		},
	})
}

// cutEdges returns the stretches of the receiver's edges that lie in some places with respect to the other layer's polygons.
func cutEdges(c *Call, places region.Place) *engine.Node {
	edges, polygons := c.Geometry(c.Receiver), c.Geometry(c.Arg("other"))
	keepsLone := places&region.Outside != 0
	if polygons.Empty() && keepsLone {
		return c.Bag(c.Receiver)
	}
	k := engine.Kernel{
		Name: fmt.Sprint("cut edges ", places), Kind: shape.Edges, Inputs: []*engine.Node{edges, polygons},
		Needs: []*engine.Node{edges}, Extent: edges.Bounds(),
	}
	if !keepsLone {
		k.Needs = k.Inputs
	}
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		if !keepsLone && s.Patch(polygons, frame).Empty() {
			return s.Nothing(frame)
		}
		a := s.Patch(edges, frame)
		if a.Empty() {
			return s.Nothing(frame)
		}
		b := s.Patch(polygons, region.Around(frame, a.S))
		if b.Empty() {
			return s.Lend(a.Region, frame)
		}
		return s.Lend(s.CutEdges(a.Region, b.Region, places), frame)
	}
	return c.Add(k)
}

func buildWithLength(c *Call) *engine.Node {
	lengths := c.Lengths("length")
	longest := lengths.Below
	if math.IsInf(longest, 1) {
		longest = lengths.Least
	}
	return filterEdges(c, max(longest, 0)+1, func(e geom.Edge) bool { return lengths.Holds(math.Round(e.Length())) })
}

// filterEdges returns the receiver's edges that pass a test, or for the inverse operation those that fail it.
// The test must give the same for an axis-parallel edge as for any stretch of it that is at least reach long.
func filterEdges(c *Call, reach float64, passes func(geom.Edge) bool) *engine.Node {
	a, inverse := c.Subject(), c.Inverse
	if !isPlain(a) || reach > 4*float64(c.Micron) {
		return pick(c, a, func(s *shape.Shape) bool { return passes(s.First()) })
	}
	return c.Add(engine.Kernel{
		Name: c.Name(), Kind: shape.Edges, Inputs: []*engine.Node{a}, Needs: []*engine.Node{a}, Extent: a.Bounds(), Reach: int64(reach),
		Patch: func(s *engine.Scope, frame geom.Rect) *engine.Patch {
			edges := s.Patch(a, frame.Grow(int64(reach)))
			return s.Lend(s.FilterEdges(edges.Region, func(e geom.Edge) bool { return passes(e) != inverse }), frame)
		},
	})
}
