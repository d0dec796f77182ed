package op

import (
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

const areasOrEdges = shape.Polygons | shape.Edges

var (
	sameKind     = Param{Name: "other", Type: Layer}
	anyOperand   = Param{Name: "other", Type: Layer, Kinds: areasOrEdges}
	passiveOther = Param{Name: "other", Type: Layer, Kinds: areasOrEdges, Passive: true}
)

var booleans = []*Op{
	{
		Name: "and", Aliases: []string{"&"}, On: areasOrEdges, Params: append([]Param{anyOperand}, propsOptions...), Build: buildBoolean(region.And),
		Doc: "what lies in both layers. Edges on the outline of polygons count as in them",
	},
	{
		Name: "not", Aliases: []string{"-"}, On: areasOrEdges, Params: append([]Param{passiveOther}, propsOptions...), Build: buildBoolean(region.Not),
		Doc: "what lies in the layer but not in the other",
	},
	{
		Name: "andnot", On: areasOrEdges, Params: append([]Param{anyOperand}, propsOptions...), Parts: []string{"and", "not"},
		Doc: "two results: and, and not",
	},
	{
		Name: "or", Aliases: []string{"|"}, On: areasOrEdges, Params: []Param{sameKind}, Build: buildBoolean(region.Positive),
		Doc: "what lies in either layer",
	},
	{
		Name: "xor", Aliases: []string{"^"}, On: areasOrEdges, Params: []Param{sameKind}, Build: buildBoolean(region.Xor),
		Doc: "what lies in just one of the layers",
	},
	{
		Name: "join", Aliases: []string{"+"}, On: shape.Any, Params: []Param{sameKind}, KeepsRaw: true,
		Doc:   "the shapes of both layers, unmerged",
		Build: func(c *Call) *engine.Node { return joined(c.Graph, c.Bag(c.Receiver), c.Bag(c.Arg("other"))) },
	},
}

func buildBoolean(rule region.Rule) func(c *Call) *engine.Node {
	return func(c *Call) *engine.Node {
		other := c.Arg("other")
		a, b := c.Bag(c.Receiver), c.Bag(other)
		switch {
		case c.Kind == shape.Polygons && other.Kind == shape.Edges:
			return c.Failf("the other layer must be polygons, not edges")
		case propsRuleOf(c.Expr) != propsRule{} && c.Kind == shape.Edges:
			return c.Failf("only polygons can be combined by their properties")
		case propsRuleOf(c.Expr) != propsRule{}:
			return combinedByProps(c, rule, c.Subject(), b)
		case c.Kind == shape.Edges && other.Kind == shape.Polygons && rule == region.And:
			return cutEdges(c, region.Inside|region.OnOutline)
		case c.Kind == shape.Edges && other.Kind == shape.Polygons:
			return cutEdges(c, region.Outside)
		}
		result := combined(c.Graph, rule, c.Merged(a), c.Merged(b))
		result = c.Cohered(result, c.Kind == shape.Polygons && c.Receiver.MinCoherence())
		if rule == region.Not {
			return unlessWithin(c, other, result, func(bound *engine.Node) *engine.Node { return combined(c.Graph, rule, c.Merged(a), bound) })
		}
		if rule == region.And && c.session.Script {
			for _, way := range [2][2]*Expr{{c.Receiver, other}, {other, c.Receiver}} {
				shapes, box := c.Bag(way[0]), way[1]
				for box.Op.Selects {
					box = box.Receiver
				}
				if r, is := c.Bag(box).Box(); is && !shapes.Merged && !shapes.Tagged { // KLayout clips each shape to a lone box
					return c.Unmerged(c.IfAny(c.Bag(way[1]), narrowed(c.Graph, shapes, r, Clipped)), result)
				}
			}
		}
		return result
	}
}

// combined applies a rule to two merged layers of one kind.
func combined(g *engine.Graph, rule region.Rule, a, b *engine.Node) *engine.Node {
	switch {
	case rule == region.And && (a.Empty() || b.Empty()), rule == region.Not && a.Empty():
		return nil
	case a.Empty():
		return b
	case b.Empty(), a == b && rule == region.Positive && a.Kind == shape.Polygons && !a.Apart:
		return a
	}
	if a.Kind == shape.Polygons && rule != region.Not && b.Precedes(a) {
		a, b = b, a // so that both orders are computed once
	}
	k := engine.Kernel{Key: engine.KeyOf("boolean", rule), Kind: a.Kind, Inputs: []*engine.Node{a, b}, Extent: a.Extent.Union(b.Extent)}
	switch rule {
	case region.And:
		k.Needs, k.Extent = k.Inputs, a.Extent.Intersect(b.Extent)
	case region.Not:
		k.Needs, k.Extent = k.Inputs[:1], a.Extent
	}
	k.Joins, k.Movable = true, true
	if a.Slanted || b.Slanted {
		k.Extent = k.Extent.Grow(1) // crossings are rounded
	}
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch { return combine(s, rule, a, b, frame) }
	return g.Add(k)
}

// combine reads the cheaper input first, since that may settle the result and spare the other.
func combine(s *engine.Scope, rule region.Rule, a, b *engine.Node, frame geom.Rect) *engine.Patch {
	first, second := a, b
	if second.Cost < first.Cost {
		first, second = second, first
	}
	cheap := s.Unlinked(first, frame)
	covers := a.Kind == shape.Polygons && cheap.Covers(frame)
	switch {
	case cheap.Empty() && (rule == region.And || rule == region.Not && first == a), covers && rule == region.Not && first == b:
		return s.Nothing(frame)
	case cheap.Empty(), covers && rule == region.And:
		return s.Pass(s.Unlinked(second, frame), first, frame)
	}
	ofA, ofB := s.Unlinked(a, frame), s.Unlinked(b, frame)
	switch same := ofA.Region == ofB.Region; {
	case same && (rule == region.Not || rule == region.Xor), ofA.Empty() && rule == region.Not, (ofA.Empty() || ofB.Empty()) && rule == region.And:
		return s.Nothing(frame)
	case same:
		return s.Lend(ofA.Region, frame)
	case ofB.Empty():
		return s.Pass(ofA, b, frame)
	case ofA.Empty():
		return s.Pass(ofB, a, frame)
	}
	if a.Kind == shape.Edges {
		return s.Lend(region.CombineEdges(ofA.Region, ofB.Region, rule), frame)
	}
	if r := s.CombineApart(ofA.Region, ofB.Region, rule, frame); r != nil {
		return s.Exactly(r, frame)
	}
	sweep := s.NewSweep(frame)
	sweep.AddRegion(ofA.Region, 1)
	sweep.AddRegion(ofB.Region, 2)
	return s.Merged(sweep, rule)
}

// joined returns the shapes of two layers of one kind.
func joined(g *engine.Graph, a, b *engine.Node) *engine.Node {
	if a.Empty() {
		return b
	}
	if b.Empty() {
		return a
	}
	inputs := []*engine.Node{a, b}
	both := g.Add(engine.Kernel{
		Key: engine.KeyOf("join"), Kind: a.Kind, Inputs: inputs, Copies: inputs, Extent: a.Extent.Union(b.Extent), Tagged: a.Tagged || b.Tagged, Joins: true, Movable: true,
		Shapes: func(s *engine.Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape {
			return s.AppendShapes(s.AppendShapes(shapes, a, window), b, window)
		},
	})
	if a.Kind&areasOrEdges == 0 {
		return both
	}
	return g.Unmerged(both, combined(g, region.Positive, g.Merged(a), g.Merged(b)))
}
