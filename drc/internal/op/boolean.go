package op

import (
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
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
		Name: "and", Aliases: []string{"&"}, On: areasOrEdges, Params: append([]Param{anyOperand}, propsOptions...),
		Build: buildBoolean(region.And),
		Doc:   "what lies in both layers. Edges on the outline of polygons count as in them",
	},
	{
		Name: "not", Aliases: []string{"-"}, On: areasOrEdges, Params: append([]Param{passiveOther}, propsOptions...),
		Build: buildBoolean(region.Not),
		Doc:   "what lies in the layer but not in the other",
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
		return c.Cohered(combined(c.Graph, rule, c.Merged(a), c.Merged(b)), c.Kind == shape.Polygons && c.Receiver.MinCoherence())
	}
}

// combined applies a rule to two merged layers of one kind.
func combined(g *engine.Graph, rule region.Rule, a, b *engine.Node) *engine.Node {
	switch {
	case rule == region.And:
	case b.Empty(), a == b && rule == region.Positive && a.Kind == shape.Polygons:
		return g.Cohered(a, false)
	case a.Empty() && rule != region.Not:
		return g.Cohered(b, false)
	}
	if a.Kind == shape.Polygons && rule != region.Not && b.Precedes(a) {
		a, b = b, a // so that both orders are computed once
	}
	k := engine.On(a, engine.KeyOf("boolean", rule), a.Kind)
	k.Inputs, k.Joins = []*engine.Node{a, b}, true
	switch rule {
	case region.And:
		k.Needs, k.Extent = k.Inputs, a.Extent.Intersect(b.Extent)
	case region.Positive, region.Xor:
		k.Needs, k.Extent = nil, a.Extent.Union(b.Extent)
	}
	if a.Slanted || b.Slanted {
		k.Extent = k.Extent.Grow(1) // crossings are rounded
	}
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		if g.Shortcuts.On(shortcut.EasyBooleans) {
			if p := combineEasily(s, rule, a, b, frame); p != nil && g.Shortcuts.Take(shortcut.EasyBooleans) {
				return p
			}
		}
		ofA, ofB := s.Unlinked(a, frame).Region, s.Unlinked(b, frame).Region
		if a.Kind == shape.Edges {
			return engine.Lend(region.CombineEdges(ofA, ofB, rule), frame)
		}
		sweep := s.Work.NewSweep(frame)
		sweep.AddRegion(ofA, 1)
		sweep.AddRegion(ofB, 2)
		return s.Merged(sweep, rule)
	}
	return g.Add(k)
}

// combineEasily returns a boolean that needs no winding numbers, or nil.
// It reads the cheaper input first, since that may settle the result and spare the other.
func combineEasily(s *engine.Scope, rule region.Rule, a, b *engine.Node, frame geom.Rect) *engine.Patch {
	first, second := a, b
	if second.Cost < first.Cost {
		first, second = second, first
	}
	cheap := s.Unlinked(first, frame)
	covers := a.Kind == shape.Polygons && cheap.Covers(frame)
	switch {
	case cheap.Empty() && needs(rule, first == a), covers && rule == region.Not && first == b:
		return engine.Nothing(frame)
	case cheap.Empty(), covers && rule == region.And:
		return s.Pass(s.Unlinked(second, frame), first, frame)
	}
	ofA, ofB := s.Unlinked(a, frame), s.Unlinked(b, frame)
	switch same := ofA.Region == ofB.Region; {
	case same && (rule == region.Not || rule == region.Xor), ofA.Empty() && needs(rule, true), ofB.Empty() && needs(rule, false):
		return engine.Nothing(frame)
	case same:
		return engine.Lend(ofA.Region, frame)
	case ofB.Empty():
		return s.Pass(ofA, b, frame)
	case ofA.Empty():
		return s.Pass(ofB, a, frame)
	case a.Kind == shape.Edges:
		return nil
	}
	if r := s.Work.CombineApart(ofA.Region, ofB.Region, rule, frame); r != nil {
		return engine.Exactly(r, frame)
	}
	return nil
}

// needs reports whether a rule gives nothing without its first input, or else without its second.
func needs(rule region.Rule, first bool) bool {
	return rule == region.And || rule == region.Not && first
}

// joined returns the shapes of two layers of one kind.
func joined(g *engine.Graph, a, b *engine.Node) *engine.Node {
	form, inputs := engine.Form{Kind: a.Kind, Tagged: a.Tagged || b.Tagged}, []*engine.Node{a, b}
	switch {
	case b.Empty() && a.Form == form:
		return a
	case a.Empty() && b.Form == form:
		return b
	}
	both := g.Add(engine.Kernel{
		Key: engine.KeyOf("join"), Form: form, Inputs: inputs, Copies: inputs, Extent: a.Extent.Union(b.Extent), Joins: true, Movable: true,
		Shapes: func(s *engine.Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape {
			return s.AppendShapes(s.AppendShapes(shapes, a, window), b, window)
		},
	})
	if a.Kind&areasOrEdges == 0 {
		return both
	}
	return g.Unmerged(both, combined(g, region.Positive, g.Merged(a), g.Merged(b)))
}
