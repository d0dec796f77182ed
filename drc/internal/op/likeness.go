package op

import (
	"context"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/geom"
)

// Likenesses returns one of each of e's members that differ in more than their place, moved to the origin, in a fixed order.
func (s *Session) Likenesses(ctx context.Context, e *Expr) ([]shape.Shape, error) {
	askAbout(ctx, e)
	n, err := s.members(e)
	if err != nil || n.Empty() {
		return nil, err
	}
	s.graph.Shortcuts.Take(shortcut.LikePolygons)
	sides := geom.Rect{MaxX: int32(n.Extent.Width()), MaxY: int32(n.Extent.Height())}
	k := engine.On(n, engine.KeyOf("likenesses"), n.Kind)
	k.Extent, k.Reach, k.Movable = n.Extent.Union(sides), s.graph.Micron/2, false
	k.Stage = engine.StageOf(func(t engine.Tile, found []shape.Shape) []shape.Shape {
		for _, own := range t.Own(n) {
			if moved := atOrigin(t.Arena, &own); len(found) == 0 || shape.Compare(moved, found[len(found)-1]) != 0 {
				found = append(found, moved)
			}
		}
		return shape.Distinct(found)
	})
	all, err := s.graph.Shapes(ctx, s.graph.Add(k))
	return shape.Distinct(all), err
}

func atOrigin(arena *shape.Arena, s *shape.Shape) shape.Shape {
	moved := arena.Moved(s, geom.Point{X: -s.Bounds.MinX, Y: -s.Bounds.MinY})
	moved.Props = ""
	return moved
}

var likeOp = &Op{Name: "like", Selects: true, Build: func(c *Call) *engine.Node {
	likenesses := arg[[]shape.Shape](c.Expr, "likenesses")
	if len(likenesses) == 0 {
		return c.Nothing(c.Subject().Form)
	}
	return c.Each(engine.Each{
		Key: engine.KeyOf("like", likenesses), Kind: c.Kind, Subject: c.Subject(), Filter: true, Movable: true,
		Do: func(v *engine.Visit, s *shape.Shape) {
			if _, found := slices.BinarySearchFunc(likenesses, atOrigin(v.Arena, s), shape.Compare); found {
				v.Emit(*s)
			}
		},
	})
}}

// Like returns the members of e that have some of its [Session.Likenesses], which must be in their order.
func Like(e *Expr, likenesses []shape.Shape) *Expr {
	return &Expr{Op: likeOp, Kind: e.Kind, Receiver: e, Args: Args{"likenesses": likenesses}}
}
