package op

import (
	"cmp"
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/check"
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var checks = []*Op{
	checkOp(check.Width, "width", areasOrEdges, "edge pairs closer than a distance across one polygon"),
	checkOp(check.Space, "space", areasOrEdges, "edge pairs closer than a distance across any gap"),
	checkOp(check.Notch, "notch", shape.Polygons, "edge pairs closer than a distance across a gap of one polygon"),
	checkOp(check.Isolated, "isolated", shape.Polygons, "edge pairs closer than a distance across a gap between two polygons", "iso"),
	checkOp(check.Separation, "separation", areasOrEdges, "edge pairs of two layers closer than a distance, outside facing outside", "sep"),
	checkOp(check.Overlap, "overlap", areasOrEdges, "edge pairs where two layers overlap by less than a distance"),
	checkOp(check.Enclosed, "enclosed", areasOrEdges, "edge pairs where the other layer reaches less than a distance past this one"),
	checkOp(check.Enclosing, "enclosing", areasOrEdges, "edge pairs where this layer reaches less than a distance past the other", "enc"),
}

var (
	metrics   = []string{"euclidian", "projection", "square"}                                           // as region.Metric
	contacts  = []string{"with_touching_corners", "without_touching_corners", "without_touching_edges"} // as region.Contact
	opposites = []string{"any_opposite", "not_opposite", "only_opposite"}                               // as check.Opposite
)

// checkOptions are those of every distance check.
var checkOptions = []Param{
	Option("metric", Word, metrics...),
	Option("shielding", Word, "shielded", "transparent"),
	Option("touching", Word, contacts...),
	Option("whole_edges", Flag),
	Option("angle_limit", Number),
	Option("projection_limits", Lengths),
}

// allowedSides are the options that let a rectangle violate a rule on some of its sides.
var allowedSides = []struct {
	name  string
	sides check.Sides
}{
	{"one_side_allowed", check.OneSide},
	{"two_sides_allowed", check.TwoConnectedSides | check.TwoOppositeSides},
	{"two_connected_sides_allowed", check.TwoConnectedSides},
	{"two_opposite_sides_allowed", check.TwoOppositeSides},
	{"three_sides_allowed", check.ThreeSides},
	{"four_sides_allowed", check.FourSides},
}

func checkOp(kind check.Kind, name string, on shape.Kind, doc string, aliases ...string) *Op {
	params := slices.Concat([]Param{{Name: "distance", Type: Limit}}, checkOptions, []Param{Option("negative", Flag)})
	if kind.TwoLayers() {
		params = slices.Insert(params, 0, sameKind)
	}
	if kind == check.Width || kind == check.Notch {
		params = append(params, propsCopy)
	} else {
		params = append(params, Option("opposite", Word, opposites...))
		for _, allowed := range allowedSides {
			params = append(params, Option(allowed.name, Flag))
		}
		params = append(params, propsOptions...)
	}
	return &Op{
		Name: name, Aliases: aliases, On: on, Gives: shape.Pairs, Params: params, Doc: doc,
		Gauge: func(e *Expr) Gauge { return usualGauge(shape.Pairs, e.Number("distance")) },
		Build: func(c *Call) *engine.Node { return buildCheck(c, kind) },
	}
}

// checkKind returns the kind of the check that has a name.
func checkKind(name string) check.Kind {
	return check.Kind(slices.IndexFunc(checks, func(o *Op) bool { return o.Name == name }))
}

// ruleOf returns the rule that a call's options describe.
func ruleOf(c *Call, kind check.Kind, distance int32) check.Rule {
	rule := check.Rule{Kind: kind, Transparent: c.Text("shielding") == "transparent", WholeEdges: c.Flag("whole_edges")}
	rule.Distance = distance
	if c.Has("angle_limit") {
		rule.AngleLimit = max(c.Number("angle_limit"), math.SmallestNonzeroFloat64)
	}
	rule.Metric = region.Metric(max(slices.Index(metrics, c.Text("metric")), 0))
	rule.Contact = region.Contact(max(slices.Index(contacts, c.Text("touching")), 0))
	rule.Tips = c.session.Tips && rule.Contact == region.AnyContact
	projections := c.Lengths("projection_limits")
	rule.LeastProjection = int64(max(projections.Least, 0))
	if !math.IsInf(projections.Below, 1) {
		rule.ProjectionLimit = int64(projections.Below)
	}
	return rule
}

func allowancesOf(e *Expr) check.Allowances {
	allowances := check.Allowances{Opposite: check.Opposite(max(slices.Index(opposites, e.Text("opposite")), 0))}
	for _, allowed := range allowedSides {
		if e.Flag(allowed.name) {
			allowances.Sides |= allowed.sides
		}
	}
	return allowances
}

func buildCheck(c *Call, kind check.Kind) *engine.Node {
	rule, allowances, props := ruleOf(c, kind, c.Limit("distance")), allowancesOf(c.Expr), propsRuleOf(c.Expr)
	rule.InOrder = c.Flag(inOrderFlag)
	a, b := checked(c, kind)
	if c.Receiver.Kind == shape.Edges {
		return checkEdges(c, rule, a, b)
	}
	ownOther := c.session.KnowsOwnLayer && c.Arg("other") == c.Receiver && c.Receiver.Kind == shape.Polygons && a == c.Bag(c.Receiver)
	switch plain := isPlain(a) && isPlain(b); {
	case plain && !props.admits("", ""):
		return c.nothing()
	case plain && allowances == check.Allowances{} && !ownOther:
		rule.InOrder = rule.InOrder && kind != check.Space
		return check.Merged(c.Graph, rule, a, b)
	}
	return checkEachPolygon(c.Graph, rule, allowances, props, a, b, !kind.TwoLayers() || ownOther)
}

func checkEdges(c *Call, rule check.Rule, a, b *engine.Node) *engine.Node {
	switch props := propsRuleOf(c.Expr); {
	case allowancesOf(c.Expr) != check.Allowances{}:
		return c.Failf("a check of edges takes no options for opposite sides or rectangles")
	case props.same || props.different || props.copies && a.Tagged:
		return c.Unsupported("on edges, by their properties")
	case isPlain(a) && isPlain(b):
		return withDots(c, check.Merged(c.Graph, rule, a, b), rule, a, b)
	}
	return withDots(c, checkEachEdge(c.Graph, rule, a, b), rule, a, b)
}

// checked returns the two layers of a check, which may be one. Properties keep shapes apart only where the check minds them,
// or looks at one polygon at a time.
func checked(c *Call, kind check.Kind) (a, b *engine.Node) {
	members := func(e *Expr) *engine.Node {
		alone := e.Kind == shape.Polygons && (kind == check.Width || kind == check.Notch) || e == c.Receiver && kind.TwoLayers()
		if bag := c.Bag(e); bag.Tagged && !e.Raw && propsRuleOf(c.Expr) == (propsRule{}) && !alone {
			return c.merged(c.Merged(bag), e.coherence)
		}
		return c.Members(e)
	}
	a = members(c.Receiver)
	if kind.TwoLayers() {
		return a, members(c.Arg("other"))
	}
	return a, a
}

// checkEachPolygon is the check for polygons that may overlap, or that must be told apart.
func checkEachPolygon(g *engine.Graph, rule check.Rule, allowances check.Allowances, props propsRule, a, b *engine.Node,
	ownLayer bool) *engine.Node {
	each := engine.Each{
		Key: engine.KeyOf("check each", rule, allowances, props, ownLayer), Kind: shape.Pairs, Subject: a, Tagged: props.copies && a.Tagged,
		Near: rule.Reach(), Reach: engine.Anywhere, Extent: a.Extent.Union(b.Extent), Rectilinear: true, Movable: true,
	}
	if rule.Kind != check.Width && rule.Kind != check.Notch {
		each.Others, each.Needs = []*engine.Node{b}, []*engine.Node{b}
		each.Reach = reachOf(&rule)
	}
	each.Do = func(v *engine.Visit, s *shape.Shape) {
		var neighbours []shape.Shape
		if each.Others != nil {
			neighbours = props.neighbours(v.Near(0), s, ownLayer)
		}
		if ownLayer && rule.Kind.TwoLayers() {
			neighbours = slices.DeleteFunc(neighbours, func(other shape.Shape) bool { return precedes(&other, s) })
		}
		own, foreign := rule.Around(v.Tester, s, neighbours)
		if !props.admits(s.Props, s.Props) {
			own = nil
		}
		for _, pair := range appendPairs(nil, v.Arena, &rule, allowances, s, own, foreign) {
			if second := v.Arena.Edge(pair.Second()); rule.InOrder && slices.ContainsFunc(neighbours, func(other shape.Shape) bool {
				return other.Props == s.Props && v.Tester.Touch(&other, shape.Polygons, &second, shape.Edges)
			}) {
				pair.Symmetric = true // both polygons find it, and give it the same properties
			}
			v.Inherit(pair)
		}
	}
	return g.Distinct(g.Each(each))
}

// reachOf returns how far a rule's pairs lie from their first edges.
func reachOf(rule *check.Rule) int64 {
	if rule.WholeEdges {
		return engine.Anywhere
	}
	return 2 * rule.Reach()
}

// precedes orders polygons by their number of vertices, and then from the bottom up. Where a
// layer is checked against itself, two polygons are checked once, with the earlier as the first.
func precedes(a, b *shape.Shape) bool {
	if len(a.Points) != len(b.Points) {
		return len(a.Points) < len(b.Points)
	}
	upward := func(p, q geom.Point) int { return cmp.Or(cmp.Compare(p.Y, q.Y), cmp.Compare(p.X, q.X)) }
	lowest := upward(slices.MinFunc(a.Points, upward), slices.MinFunc(b.Points, upward))
	return cmp.Or(lowest, shape.Compare(*a, *b)) < 0
}

// appendPairs appends, as shapes, what allowances leave of one polygon's violations.
func appendPairs(pairs []shape.Shape, arena *shape.Arena, rule *check.Rule, allowances check.Allowances, polygon *shape.Shape,
	own, foreign []region.Pair) []shape.Shape {
	symmetric := !rule.Kind.TwoLayers() && !rule.InOrder && allowances == check.Allowances{}
	for _, pair := range allowances.Apply(rule, polygon, own, foreign) {
		if symmetric && region.CompareEdges(pair.First, pair.Second) > 0 {
			pair.First, pair.Second = pair.Second, pair.First
		}
		pairs = append(pairs, arena.Pair(pair.First, pair.Second, symmetric))
	}
	return pairs
}

// checkEachEdge is the check for edges that may overlap.
func checkEachEdge(g *engine.Graph, rule check.Rule, a, b *engine.Node) *engine.Node {
	return g.Each(engine.Each{
		Key: engine.KeyOf("check each", rule), Kind: shape.Pairs, Subject: a, Others: []*engine.Node{b}, Needs: []*engine.Node{b},
		Near: rule.Reach(), Reach: reachOf(&rule), Extent: a.Extent.Union(b.Extent), Rectilinear: true, Movable: true,
		Do: func(v *engine.Visit, s *shape.Shape) {
			for _, other := range v.Near(0) {
				if !rule.Kind.TwoLayers() && shape.Compare(*s, other) >= 0 {
					continue
				}
				if pair, violates := rule.Edges(s.First(), other.First()); violates {
					v.Emit(v.Arena.Pair(pair.First, pair.Second, !rule.Kind.TwoLayers()))
				}
			}
		},
	})
}
