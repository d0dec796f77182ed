package op

import (
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var universalOp = &Op{
	Name: "drc", On: shape.Polygons, Params: append([]Param{{Name: "expression", Type: Value}}, propsOptions...),
	Doc: "the results of an expression, which is evaluated on each polygon with its neighbours",
}

// The table of terms draws on the table of operations, so the entries that use terms are completed late.
func init() {
	for _, o := range checks {
		positive := o.Build
		o.Build = func(c *Call) *engine.Node {
			if c.Flag("negative") {
				return negativeCheck(c)
			}
			return positive(c)
		}
	}
	universalOp.Build = buildUniversal
	universalOp.GivesFor = func(e *Expr) shape.Kind {
		if kind, err := arg[*Term](e, "expression").Kind(); err == nil {
			return kind
		}
		return shape.Polygons // the build reports the fault
	}
}

// A step is a term, readied to be evaluated.
type step struct {
	key  engine.Key // tells it from every other on the same layers
	kind shape.Kind
	// eval returns the shapes for one polygon. The caller must not change them.
	eval func(p *primary) []shape.Shape

	near       int64 // how far from the primary other shapes matter
	reach      int64 // how far from the primary's bounds its shapes lie, unless they are other layers'
	strays     bool  // its shapes may lie further than reach from the primary's own points
	slants     bool  // it may make slanted edges though its inputs have none
	isPrimary  bool  // it gives the primary or nothing
	whole      bool  // it depends on more of the neighbours than what they cover near the primary
	wholeEdges bool  // it depends on no more than that, but for the whole edges of a check
	merged     bool  // its shapes are neighbours from a merged layer
	unbounded  bool  // its shapes are neighbours, or parts of them that may lie anywhere
}

// derived returns a step with what follows from its operands. The caller gives it an eval.
func derived(key engine.Key, kind shape.Kind, operands ...*step) *step {
	s := &step{key: key, kind: kind}
	for _, o := range operands {
		s.key = engine.KeyOf("of", s.key, o.key)
		s.whole, s.wholeEdges = s.whole || o.whole, s.wholeEdges || o.wholeEdges
		s.near, s.reach, s.strays, s.slants = max(s.near, o.near), max(s.reach, o.reach), s.strays || o.strays, s.slants || o.slants
	}
	return s
}

// A primary is the polygon that an expression is being evaluated on.
type primary struct {
	*engine.Visit
	alone []shape.Shape // just the polygon
	zone  geom.Rect     // that its neighbours' bounds reach into
}

// A compiler turns the terms of one call into steps.
type compiler struct {
	*Call
	props   propsRule
	others  []*engine.Node // the layers whose neighbours the steps read
	kinds   kindsOf
	members *engine.Node
	rounds  bool // some step rounds coordinates, in a way that depends on their signs
}

func newCompiler(c *Call) (*compiler, *Term) {
	return &compiler{Call: c, props: propsRuleOf(c.Expr), kinds: kindsOf{}, members: c.Subject()}, arg[*Term](c.Expr, "expression")
}

func buildUniversal(c *Call) *engine.Node {
	k, term := newCompiler(c)
	if _, err := k.kinds.term(term); err != nil {
		return c.Failf("%w", err)
	}
	if pairs := k.asCheck(term); pairs != nil {
		return pairs
	}
	return k.evaluate(term, k.members)
}

// evaluate returns what a term gives on some of the members.
func (k *compiler) evaluate(term *Term, subjects *engine.Node) *engine.Node {
	k.others, k.rounds = nil, false
	if _, err := k.kinds.term(term); err != nil {
		return k.Failf("%w", err)
	}
	c, root := k.Call, k.step(term)
	if c.err != nil {
		return c.nothing()
	}
	local := !root.whole && !root.unbounded && k.props == propsRule{}
	each := engine.Each{
		Key: engine.KeyOf("drc", root.key, k.props, k.session.Dialect), Kind: root.kind, Subject: subjects, Others: k.others, Near: root.near,
		Reach: root.reach, Extent: subjects.Extent, Rectilinear: !root.slants, Tagged: k.props.copies && k.members.Tagged,
		Movable: !k.rounds, Local: local && !root.wholeEdges, MostlyLocal: local && root.isPrimary,
		Filter: root.isPrimary && (k.props.copies || !k.members.Tagged),
		Do: func(v *engine.Visit, s *shape.Shape) {
			for _, result := range root.eval(&primary{v, []shape.Shape{*s}, s.Bounds.Grow(root.near)}) {
				result.Props = ""
				v.Inherit(result)
			}
		},
	}
	for _, other := range k.others {
		if !root.isPrimary {
			each.Extent = each.Extent.Union(other.Extent)
		}
	}
	each.Extent = each.Extent.Grow(root.reach)
	if root.strays {
		each.Reach = engine.Anywhere
	}
	if k.others == nil || each.Filter {
		return c.Each(each)
	}
	return c.Distinct(c.Each(each)) // two polygons may find the same
}

func (k *compiler) step(t *Term) *step {
	form := FindForm(t.Name)
	if form.gives == shape.Pairs {
		return k.check(t, form)
	}
	operands := make([]*step, len(t.Terms))
	for i, operand := range t.Terms {
		operands[i] = k.step(operand)
	}
	s := derived(engine.KeyOf(form.Name, t.Args.literals()), k.kinds[t], operands...)
	switch form.Name {
	case "primary":
		s.isPrimary, s.eval = true, func(p *primary) []shape.Shape { return p.alone }
		return s
	case "foreign":
		return k.neighbours(k.members, shape.Polygons, true)
	case "secondary":
		return k.neighbours(k.Bag(t.Args["layer"].(*Expr)), s.kind, false)
	case "!", "if_all", "if_any", "if_none":
		s = &step{
			key: s.key, kind: s.kind, near: s.near, whole: s.whole, wholeEdges: s.wholeEdges, slants: s.slants, isPrimary: true,
			eval: logic(form.Name, operands),
		}
	case "switch":
		s.eval = choice(operands)
	case "&", "-", "|", "+":
		k.boolean(s, form.Name, operands[0], operands[1])
	case "interacting", "overlapping", "covering", "inside", "outside":
		k.relation(s, t, operands[0], operands[1])
	default:
		k.ofOneOperand(s, t, form, operands[0])
	}
	s.noteNeighbours(t, operands)
	return s
}

// noteNeighbours works out whether a step needs its neighbours whole.
func (s *step) noteNeighbours(t *Term, operands []*step) {
	unbounded := slices.ContainsFunc(operands, func(o *step) bool { return o.unbounded })
	switch first := operands[0]; {
	case !isLogic(t) && slices.ContainsFunc(operands, func(o *step) bool { return o.wholeEdges && !o.isPrimary }):
		s.whole = true
	case !unbounded:
	case (t.Name == "&" || t.Name == "-") && !first.unbounded:
	case slices.Contains([]string{"overlapping", "inside", "outside"}, t.Name) && !first.unbounded && !t.hasCondition():
	case t.Name == "interacting" && !first.unbounded && !t.hasCondition() && operands[1].merged: // a shape of no area may touch
	default:
		s.whole = true
	}
}

// neighbours returns the step that gives the shapes of a layer near the primary.
func (k *compiler) neighbours(n *engine.Node, kind shape.Kind, ownLayer bool) *step {
	i, props := slices.Index(k.others, n), k.props
	if i < 0 {
		i, k.others = len(k.others), append(k.others, n)
	}
	return &step{key: engine.KeyOf("layer", i, ownLayer), kind: kind, strays: true, unbounded: true, merged: isPlain(n),
		whole: ownLayer || kind != shape.Polygons, eval: func(p *primary) []shape.Shape {
			near := slices.Clone(props.neighbours(p.Near(i), &p.alone[0], ownLayer))
			return shape.Distinct(slices.DeleteFunc(near, func(other shape.Shape) bool { return !other.Bounds.Overlaps(p.zone) }))
		}}
}

// logic returns the primary if all, any or none of some steps give anything.
func logic(name string, operands []*step) func(p *primary) []shape.Shape {
	decisive, outcome := name != "if_all", name == "if_any" // one operand that is so decides the outcome
	return func(p *primary) []shape.Shape {
		decided := slices.ContainsFunc(operands, func(o *step) bool { return len(o.eval(p)) > 0 == decisive })
		if decided == outcome {
			return p.alone
		}
		return nil
	}
}

func choice(operands []*step) func(p *primary) []shape.Shape {
	return func(p *primary) []shape.Shape {
		for pair := range slices.Chunk(operands, 2) {
			if len(pair) == 1 || len(pair[0].eval(p)) > 0 {
				return pair[len(pair)-1].eval(p)
			}
		}
		return nil
	}
}
