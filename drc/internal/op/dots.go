package op

import (
	"slices"

	"github.com/layq/layq/drc/internal/check"
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A dot is an edge of no length. It has no sides, so it looks every way.

// dotMakers are the operations that are asked for dots. The ends of markers, which may have no length either, are no dots.
var dotMakers = []string{
	"corners", "middle", "extent_refs", "texts", "texts_not", "start_segments", "centers", "end_segments", "intersections", "constant",
}

// makesDots reports whether a term may give dots.
func (t *Term) makesDots() bool {
	return slices.Contains(dotMakers, t.Name) || slices.ContainsFunc(t.Terms, (*Term).makesDots)
}

// hasDots reports whether e, a layer of edges, may hold dots.
func (s *Session) hasDots(e *Expr) bool {
	b := s.built[e]
	if b.hasDots == nil {
		has := slices.Contains(dotMakers, e.Op.Name) || e.Op.Name == "drc" && arg[*Term](e, "expression").makesDots()
		for input, passive := range e.Inputs {
			has = has || !passive && (input.Kind == shape.Labels || input.Kind == shape.Edges && s.hasDots(input))
		}
		b.hasDots = &has
	}
	return *b.hasDots
}

// withDots adds to the pairs of a check of edges those in which a dot takes part.
func withDots(c *Call, pairs *engine.Node, rule check.Rule, a, b *engine.Node) *engine.Node {
	if c.session.hasDots(c.Receiver) {
		pairs = joined(c.Graph, pairs, checkDots(c.Graph, rule, a, b, false))
	}
	if rule.Kind.TwoLayers() && c.session.hasDots(c.Arg("other")) {
		pairs = joined(c.Graph, pairs, checkDots(c.Graph, rule, b, a, true))
	}
	return pairs
}

// checkDots checks the dots of one layer against another. Two dots are left to the first layer, or within one to the lesser.
func checkDots(g *engine.Graph, rule check.Rule, of, against *engine.Node, second bool) *engine.Node {
	return g.Each(engine.Each{
		Key: engine.KeyOf("check dots", rule, second), Kind: shape.Pairs, Subject: of, Others: []*engine.Node{against},
		Needs: []*engine.Node{against}, Near: rule.Reach(), Reach: reachOf(&rule), Extent: of.Extent.Union(against.Extent), Rectilinear: true,
		Do: func(v *engine.Visit, s *shape.Shape) {
			dot := s.First()
			if dot.A != dot.B {
				return
			}
			for _, other := range v.Near(0) {
				e := other.First()
				if e.A == e.B && (second || !rule.Kind.TwoLayers() && dot.A.Compare(e.A) >= 0) {
					continue
				}
				if part, violates := rule.Dot(dot.A, e, !second); violates {
					v.Emit(dotPair(v.Arena, rule, dot, part, second))
				}
			}
		},
	})
}

func dotPair(arena *shape.Arena, rule check.Rule, dot, part geom.Edge, second bool) shape.Shape {
	if second {
		return arena.Pair(part, dot, false)
	}
	return arena.Pair(dot, part, !rule.Kind.TwoLayers())
}
