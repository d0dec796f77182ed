package op

import (
	"math"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
)

var extentOps = []*Op{
	{
		Name: "extents", On: shape.Any, Gives: shape.Polygons, Params: []Param{{Name: "enlarge", Type: Distances, Optional: true}},
		Build: buildExtents,
		Doc:   "the bounding box of each shape, enlarged if a distance is given. Without one, a label's reaches one database unit each way",
	},
	{
		Name: "middle", On: geometry, GivesFor: markKind, RawFor: givesDots, Params: []Param{markForm}, Build: buildExtentRefs,
		Doc: "a mark at the centre of each shape's bounding box",
	},
	{
		Name: "extent_refs", On: geometry, GivesFor: markKind, RawFor: givesDots, Build: buildExtentRefs,
		Params: []Param{
			{Name: "from", Type: Numbers, Optional: true}, {Name: "to", Type: Numbers, Optional: true}, Option("place", Word, shape.RefNames...),
			markForm,
		},
		Doc: "a mark at a place in each shape's bounding box: a named point or side, or one or two points in shares of its width and height",
	},
}

func buildExtents(c *Call) *engine.Node {
	dx, dy := c.Distances("enlarge")
	if c.Receiver.Kind == shape.Labels && !c.Has("enlarge") {
		dx, dy = 1, 1
	}
	each := engine.Each{Reach: int64(max(dx, dy, 0)), Rectilinear: true}
	if c.Receiver.Kind == shape.Polygons || c.Subject().Slanted {
		each.Reach, each.Near = engine.Anywhere, each.Reach
	}
	return convert(c, each, func(v *engine.Visit, s *shape.Shape) {
		if box, some := v.Arena.Extent(s, dx, dy); some {
			v.Inherit(box)
		}
	})
}

func givesDots(e *Expr) bool { return e.Kind == shape.Edges && refOf(e).IsPoint() }

func refOf(e *Expr) shape.Ref {
	from, to := arg[[]float64](e, "from"), arg[[]float64](e, "to")
	if len(from) == 0 {
		return shape.RefOf(e.Text("place"))
	}
	if len(to) == 0 {
		to = from
	}
	return shape.Ref{X1: from[0], Y1: from[len(from)-1], X2: to[0], Y2: to[len(to)-1]}
}

func buildExtentRefs(c *Call) *engine.Node {
	a, ref, kind := c.Subject(), refOf(c.Expr), c.Kind
	switch {
	case c.Has("place") && c.Has("from") || c.Has("to") && !c.Has("from"):
		return c.Failf("give a named place, or one point, or two")
	case len(arg[[]float64](c.Expr, "from")) == 1 || len(arg[[]float64](c.Expr, "to")) == 1:
		return c.Unsupported("with an x but no y")
	}
	beyond := max(0, -min(ref.X1, ref.Y1, ref.X2, ref.Y2), max(ref.X1, ref.Y1, ref.X2, ref.Y2)-1)
	near := min(math.Ceil(beyond*float64(max(a.Extent.Width(), a.Extent.Height()))), math.MaxInt32)
	each := engine.Each{Reach: engine.Anywhere, Near: int64(near), Rectilinear: kind == shape.Polygons || ref.X1 == ref.X2 || ref.Y1 == ref.Y2}
	return convert(c, each, func(v *engine.Visit, s *shape.Shape) { v.Inherit(v.Arena.Ref(kind, s, ref)) })
}
