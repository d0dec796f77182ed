package op

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var pairOps = []*Op{
	{Name: "edges", On: shape.Pairs, Gives: shape.Edges, Build: edgesOfPairs(true, true), Doc: "both edges of each pair"},
	{
		Name: "first_edges", On: shape.Pairs, Gives: shape.Edges, Build: edgesOfPairs(true, false),
		Doc: "the first edge of each pair, which is the receiver's. After a check of one layer, a deck gets both edges, and a " +
			"script one: within a polygon, the earlier in its outline",
	},
	{
		Name: "second_edges", On: shape.Pairs, Gives: shape.Edges, Build: edgesOfPairs(false, true),
		Doc: "the second edge of each pair. After a check of one layer, a deck gets both edges, and a script the one that is not the first",
	},
	{
		Name: "polygons", On: shape.Pairs, Gives: shape.Polygons, Params: []Param{{Name: "enlarge", Type: Distance, Optional: true}},
		Doc: "the area between the edges of each pair, enlarged if a distance is given. One of no area is dropped", Build: buildPairPolygons,
	},
}

// edgesOfPairs builds an operation that gives the first edge of each pair, or the second, or both.
func edgesOfPairs(first, second bool) func(c *Call) *engine.Node {
	return func(c *Call) *engine.Node {
		ordered := c.session.OrdersPairs
		each := engine.Each{Subject: pairsOf(c), Rectilinear: true, Movable: true}
		return convert(c, each, func(v *engine.Visit, s *shape.Shape) {
			e, f := s.First(), s.Second()
			if a, b := e.Bounds(), f.Bounds(); s.Symmetric && cmp.Or(cmp.Compare(a.MinY, b.MinY), cmp.Compare(b.MinX, a.MinX)) < 0 {
				e, f = f, e
			}
			if first || s.Symmetric && !ordered {
				v.Inherit(v.Arena.Edge(e))
			}
			if second || s.Symmetric && !ordered {
				v.Inherit(v.Arena.Edge(f))
			}
		})
	}
}

// pairsOf returns the pairs whose edges a call takes.
func pairsOf(c *Call) *engine.Node {
	if c.session.OrdersPairs && c.Op.Name != "edges" {
		return c.Bag(inOrder(c.Receiver))
	}
	return c.Bag(c.Receiver)
}

// inOrder returns e with the edges of each pair in KLayout's order, if the pairs are
// picked from a check that has one. That takes whole polygons, so only those who ask pay for it.
func inOrder(e *Expr) *Expr {
	ordered := *e
	switch {
	case e.Op.Selects:
		ordered.Receiver = inOrder(e.Receiver)
	case e.Flag("negative"):
		return e
	case (e.Op.Name == "width" || e.Op.Name == "notch" || e.Op.Name == "space" && e.Flag("props_copy")) && e.Receiver.Kind == shape.Polygons,
		e.Op.Name == "drc":
		ordered.Args = maps.Clone(e.Args)
		ordered.Args[inOrderFlag] = true
	default:
		return e
	}
	return &ordered
}

const inOrderFlag = "in order"

func buildPairPolygons(c *Call) *engine.Node {
	enlarge := c.Distance("enlarge")
	return convert(c, engine.Each{Reach: diagonally(enlarge), Movable: true}, func(v *engine.Visit, s *shape.Shape) {
		if polygon, some := v.Arena.Between(s, enlarge); some {
			v.Inherit(polygon)
		}
	})
}

var both = Option("both", Flag)

var pairFilters = slices.Concat(
	withInverse(Op{
		Name: "with_distance", On: shape.Pairs, Params: []Param{{Name: "distance", Type: Lengths}}, Gauge: limitedBy("distance"),
		Doc: "the pairs with min <= distance < max, or of one given distance",
		Build: func(c *Call) *engine.Node {
			distances := c.Lengths("distance")
			return pick(c, c.Subject(), func(s *shape.Shape) bool { return distances.Holds(math.Round(s.Distance())) })
		},
	}, "without_distance", "the pairs of any other distance"),
	withInverse(Op{
		Name: "with_internal_angle", On: shape.Pairs, Params: []Param{{Name: "angle", Type: Angles}},
		Doc: "the pairs with min <= angle < max between their edges, or one given angle: 0 if they are parallel, and at most 90",
		Build: func(c *Call) *engine.Node {
			angles := c.Range("angle").halfOpen()
			return pick(c, c.Subject(), func(s *shape.Shape) bool { return angles.Holds(s.InternalAngle()) })
		},
	}, "without_internal_angle", "the pairs with any other angle between their edges"),
	withInverse(Op{
		Name: "with_area", On: shape.Pairs, Params: []Param{{Name: "area", Type: Areas}},
		Doc: "the pairs with min <= area < max between their edges",
		Build: func(c *Call) *engine.Node {
			areas := c.Areas("area")
			return pick(c, c.Subject(), func(s *shape.Shape) bool { return areas.Holds(float64(s.AreaBetween())) })
		},
	}, "without_area", "the pairs of any other area"),
	withInverse(Op{
		Name: "with_length", On: shape.Pairs, Params: append(slices.Clip(edgeLengths), both), Build: buildWithLength,
		Doc: "the pairs of which one edge, or both, has min <= length < max",
	}, "without_length", "the pairs of which one edge, or both, has any other length"),
	withInverse(Op{
		Name: "with_angle", On: shape.Pairs, Params: append(slices.Clip(edgeAngles), both), Build: buildWithAngle,
		Doc: "the pairs of which one edge, or both, is at such an angle to the x axis",
	}, "without_angle", "the pairs of which one edge, or both, is at any other angle"),
)

// filterPairs returns the pairs of which one edge, or both, passes a test; or for the inverse operation fails it.
func filterPairs(c *Call, passes func(geom.Edge) bool) *engine.Node {
	// The inverse of "one passes" is "both fail".
	if c.Flag("both") != c.Inverse {
		return pick(c, c.Subject(), func(s *shape.Shape) bool { return passes(s.First()) && passes(s.Second()) })
	}
	return pick(c, c.Subject(), func(s *shape.Shape) bool { return passes(s.First()) || passes(s.Second()) })
}
