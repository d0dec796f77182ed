package op

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/check"
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// check returns the step of a distance check of the primary.
func (k *compiler) check(t *Term, form *Form) *step {
	kind := checkKind(form.Name)
	options := k.session.call(&Expr{Args: t.Args})
	limits := k.condition(t, Lengths)
	least, below := k.inRange(max(limits.Least, 0), limits.Least*k.Unit), int32(0)
	if !math.IsInf(limits.Below, 1) {
		below = k.inRange(max(limits.Below, 0), limits.Below*k.Unit)
	}

	c := termCheck{ruleOf(options, kind, 0), allowancesOf(options.Expr), k.checkedAgainst(t, kind, max(least, below))}
	s := derived(engine.KeyOf(form.Name, t.Args), k.kinds[t], c.against)
	widest := c.at(max(least, below))
	s.near = c.against.near + widest.Reach()
	if kind != check.Width && kind != check.Notch {
		s.whole, s.wholeEdges = s.whole || widest.LimitsProjection() || widest.WholeEdges && s.kind != shape.Pairs, s.wholeEdges ||
			widest.WholeEdges
	}
	switch {
	case s.kind == shape.Edges:
		s.reach, s.strays = 0, false
		s.eval = func(p *primary) []shape.Shape {
			if !limits.inverse {
				return c.between(p, least, below).AppendEdges(nil, p.Arena)
			}
			near, _ := c.violating(p, c.at(least))
			return c.keeping(p, below).AppendEdges(near.AppendEdges(nil, p.Arena), p.Arena)
		}
	case math.IsInf(limits.Below, 1):
		s.reach, s.strays = 0, false
		s.whole = s.whole || kind == check.Enclosing || kind == check.Enclosed // a neighbour counts by its bounds
		s.eval = func(p *primary) (pairs []shape.Shape) {
			if (kind == check.Enclosing || kind == check.Enclosed) && len(c.against.eval(p)) == 0 {
				return nil
			}
			for edges, i := c.keeping(p, least), int32(0); int(i) < edges.Len(); i++ {
				pairs = append(pairs, p.Arena.Pair(edges.Edge(i), edges.Edge(i).Reversed(), false))
			}
			return pairs
		}
	default:
		s.reach, s.strays = c.against.reach+widest.Reach(), widest.WholeEdges
		reported := *widest
		if kind == check.Separation && t.Terms[0].Name == "foreign" && c.allowances == (check.Allowances{}) {
			reported.Kind = check.Isolated // both polygons find the pair
		}
		s.eval = func(p *primary) []shape.Shape {
			own, foreign := c.pairs(p, widest)
			return appendPairs(nil, p.Arena, &reported, c.allowances, &p.alone[0], own, foreign)
		}
	}
	return s
}

// asCheck returns the check that an expression means, if it is only a least width or notch of merged polygons; or nil.
func (k *compiler) asCheck(t *Term) *engine.Node {
	if t.Name != "width" && t.Name != "notch" || k.kinds[t] != shape.Pairs || !isPlain(k.members) || k.props != (propsRule{}) {
		return nil
	}
	limits, options := k.condition(t, Lengths), k.session.call(&Expr{Args: t.Args})
	if limits.inverse || limits.Least > 0 || math.IsInf(limits.Below, 1) || allowancesOf(options.Expr) != (check.Allowances{}) {
		return nil
	}
	rule := ruleOf(options, checkKind(t.Name), k.inRange(max(limits.Below, 0), limits.Below*k.Unit))
	rule.InOrder = k.Flag(inOrderFlag)
	return check.Merged(k.Graph, rule, k.members, nil)
}

// negativeCheck gives the stretches that keep the distance, as the drc expression of the check with ">=" does.
func negativeCheck(c *Call) *engine.Node {
	if c.Receiver.Kind != shape.Polygons {
		return c.Misused("only a check of polygons can be negative")
	}
	term := &Term{Name: c.Op.Name, Args: Args{">=": c.Number("distance")}}
	for _, p := range FindForm(term.Name).Params() {
		if c.Has(p.Name) {
			term.Args[p.Name] = c.Args[p.Name]
		}
	}
	if c.Has("other") {
		term.Terms = []*Term{{Name: "secondary", Args: Args{"layer": c.Arg("other")}}}
	}
	k, _ := newCompiler(c)
	return k.evaluate(term, k.members)
}

// checkedAgainst returns the step that gives the polygons, merged, which a check measures the primary to.
func (k *compiler) checkedAgainst(t *Term, kind check.Kind, distance int32) *step {
	switch {
	case kind == check.Width || kind == check.Notch:
		return &step{eval: func(*primary) []shape.Shape { return nil }}
	case !kind.TwoLayers():
		return k.neighbours(k.members, shape.Polygons, true)
	case k.kinds[t.Terms[0]] != shape.Polygons:
		k.Failf("the other operand of %s must be polygons", t.Name)
	}
	operand := k.step(t.Terms[0])
	s := derived(engine.KeyOf("merged"), shape.Polygons, operand)
	isMerged := t.Terms[0].Name == "secondary" && isPlain(k.Bag(t.Terms[0].Args["layer"].(*Expr)))
	s.eval = func(p *primary) []shape.Shape {
		near := operand.eval(p)
		if isMerged {
			return near
		}
		// Only those within the distance are merged, as in KLayout. That shows in whole edges.
		zone := p.alone[0].Bounds.Grow(int64(distance))
		return p.mergedOnce(slices.DeleteFunc(slices.Clone(near), func(other shape.Shape) bool {
			return !other.Bounds.Touches(zone)
		}), shape.Polygons)
	}
	return s
}

// A termCheck is a check in an expression, at any distance.
type termCheck struct {
	rule       check.Rule
	allowances check.Allowances
	against    *step
}

func (c *termCheck) at(distance int32) *check.Rule {
	rule := c.rule
	rule.Distance = distance
	return &rule
}

func (c *termCheck) pairs(p *primary, rule *check.Rule) (own, foreign []region.Pair) {
	neighbours, covers := c.against.eval(p), func(other shape.Shape) bool { return p.Tester.Within(&p.alone[0], &other) }
	// Whole edges decide what shields a pair. That cannot matter to a polygon within a neighbour: some pair is left on each side that has any.
	if rule.WholeEdges && len(neighbours) > 0 &&
		(rule.Kind != check.Enclosed || c.allowances.Opposite != check.AnyOpposite || !slices.ContainsFunc(neighbours, covers)) {
		p.LookedFurther()
	}
	return rule.Around(p.Tester, &p.alone[0], neighbours)
}

// violating returns the stretches of the primary's edges that do not keep a distance.
func (c *termCheck) violating(p *primary, rule *check.Rule) (stretches *region.Region, pairs []region.Pair) {
	own, foreign := c.pairs(p, rule)
	var edges []geom.Edge
	for _, pair := range own {
		edges = append(edges, pair.Second)
	}
	pairs = c.allowances.Apply(rule, &p.alone[0], own, foreign)
	for _, pair := range pairs {
		edges = append(edges, pair.First)
	}
	return region.EdgeSet(edges), pairs
}

// between returns the stretches that keep one distance but not a greater. As in
// KLayout, they include those that a neighbour abuts.
func (c *termCheck) between(p *primary, least, below int32) *region.Region {
	far, _ := c.violating(p, c.at(below))
	if far.Empty() {
		return far
	}
	_, pairs := c.violating(p, c.at(least))
	var near []geom.Edge
	for _, pair := range pairs {
		near = append(near, pair.First, pair.Second)
	}
	return region.CombineEdges(far, region.EdgeSet(near), region.Not)
}

// keeping returns the stretches that keep a distance, from other edges and from the sides of every violation.
func (c *termCheck) keeping(p *primary, distance int32) *region.Region {
	rule := c.at(distance)
	rule.Transparent = rule.Transparent || rule.Kind == check.Enclosing || rule.Kind == check.Enclosed // as in KLayout
	near, pairs := c.violating(p, rule)
	left := region.CombineEdges(region.EdgeSet(slices.Collect(p.alone[0].Edges)), near, region.Not)
	return region.CombineEdges(left, rule.Facing(p.Work, left, pairs), region.Not)
}
