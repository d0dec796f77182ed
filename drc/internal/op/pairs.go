package op

import (
	"fmt"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var pairOps = []*Op{
	{
		Name: "edges", On: shape.Pairs, Gives: shape.Edges, Build: edgesOfPairs(true, true, true),
		Doc: "both edges of each pair",
	},
	{
		Name: "first_edges", On: shape.Pairs, Gives: shape.Edges, Build: edgesOfPairs(true, false, true),
		Doc: "the first edge of each pair, which is the receiver's; after a check of one layer, both",
	},
	{
		Name: "second_edges", On: shape.Pairs, Gives: shape.Edges, Build: edgesOfPairs(false, true, false),
		Doc: "the second edge of each pair; after a check of one layer, neither",
	},
	{
		Name: "second_edges", On: shape.Pairs, Gives: shape.Edges, Build: edgesOfPairs(false, true, true), DecksOnly: true,
		Doc: "the second edge of each pair; after a check of one layer, both",
	},
	{
		Name: "polygons", On: shape.Pairs, Gives: shape.Polygons, Build: buildPairPolygons,
		Doc: "the area between the edges of each pair",
	},
}

// edgesOfPairs builds an operation that gives the first or second edge of each pair, and both or neither of a symmetric one.
func edgesOfPairs(first, second, symmetric bool) func(c *Call) *engine.Node {
	return func(c *Call) *engine.Node {
		pairs := c.Subject()
		return c.Each(engine.Each{
			Name: fmt.Sprint("edges of pairs ", first, second, symmetric), Kind: shape.Edges, Subject: pairs, Rectilinear: true,
			Tagged: !pairs.Empty() && pairs.Tagged,
			Do: func(v *engine.Visit, s *shape.Shape) {
				for i, wanted := range [2]bool{first, second} {
					if points := s.Points[2*i:][:2]; s.Symmetric && symmetric || !s.Symmetric && wanted {
						v.Emit(shape.Shape{Points: points, Bounds: geom.RectOf(points[0], points[1]), Props: s.Props})
					}
				}
			},
		})
	}
}

func buildPairPolygons(c *Call) *engine.Node {
	return c.Each(engine.Each{Name: c.Name(), Kind: shape.Polygons, Subject: c.Subject(), Do: func(v *engine.Visit, s *shape.Shape) {
		between := s.Between()
		if hull := shape.Hull(v.Of(between[:]...).Points); len(hull) > 2 {
			v.Emit(shape.Of(hull))
		}
	}})
}
