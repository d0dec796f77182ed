package op

import (
	"slices"

	"github.com/layq/layq/drc/internal/check"
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/nets"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/geom"
)

// A rewrite is a shortcut that builds some operations in a quicker way.
type rewrite struct {
	shortcut.ID
	ops []string
	// apply returns a node with the same shapes, in the same form, as the plain one, which is not empty.
	// Where the shortcut's condition does not hold, it returns nil.
	apply func(c *Call, plain *engine.Node) *engine.Node
}

var misses = []string{"not", "outside", "not_interacting", "not_overlapping"}

// rewrites are tried in turn. Package shortcut says why each is right.
var rewrites = []rewrite{
	{shortcut.InnerBound, misses, unlessWithinBound},
	{shortcut.EarlySteps, misses, unlessWithinSteps},
	{shortcut.EmptyShrinks, []string{"sized"}, unlessShrunkAway},
	{shortcut.MergedGrowth, []string{"sized"}, grownMerged},
	{shortcut.HolesAsGaps, []string{"holes", "hulls"}, holesAsGaps},
	{shortcut.SmallGaps, []string{"with_area"}, ifSmallGap},
	{shortcut.NoSlants, []string{"rectilinear", "non_rectilinear", "with_angle", "without_angle", "corners"}, withoutSlants},
	{shortcut.PairEdges, []string{"edges", "first_edges", "second_edges"}, edgesAsFound},
	{shortcut.NetsLast, []string{"space", "isolated", "separation", "width", "notch", "overlap", "enclosed", "enclosing"}, ifAnyPair},
	{shortcut.NetGeometry, []string{"nets", "evaluate_nets"}, withConductor},
	{shortcut.MergedNets, []string{"merged_props"}, mergedNets},
	{shortcut.TermAsSelection, []string{"drc"}, termAsSelection},
}

// rewritten returns the node of a call after all the rewrites that are on.
func (s *Session) rewritten(c *Call, n *engine.Node) *engine.Node {
	for _, r := range s.rewrites {
		if n.Empty() || c.err != nil || !c.Shortcuts.On(r.ID) || !slices.Contains(r.ops, c.Op.Name) {
			continue
		}
		quick := r.apply(c, n)
		switch {
		case quick == nil || quick == n:
		case quick.Form != n.Form:
			return c.Failf("internal error: the shortcut %q changes the form of %s; please report this", shortcut.Table[r.ID].Name, c.Op.Name)
		default:
			c.Shortcuts.Take(r.ID)
			n = quick
		}
	}
	return n
}

// isFree reports whether a call of sized has no layer to keep inside or outside.
func isFree(c *Call) bool { return !c.Has("size_inside") && !c.Has("size_outside") }

func unlessShrunkAway(c *Call, plain *engine.Node) *engine.Node {
	by := biasOf(c)
	if !isFree(c) || min(by.X, by.Y) >= 0 || !isPlain(c.Subject()) {
		return nil
	}
	return c.Cohered(shrunk(c.Graph, c.Subject(), by), plain.Apart)
}

// shrunk is like sized. Little is left after a deep shrink, and a shallower one shows where, from a small frame.
func shrunk(g *engine.Graph, a *engine.Node, by region.Bias) *engine.Node {
	k := sizing(a, by)
	plain, reach := k.Patch, k.Reach
	var shallower *engine.Node
	if d := max(by.X, by.Y); int64(-d) > 2*g.Micron && by.Mitre >= 1 {
		shallower = shrunk(g, a, region.Even(d/3))
		k.Inputs, k.Needs, k.Seldom, k.Reach, k.SlantedReach = []*engine.Node{shallower}, []*engine.Node{shallower}, k.Inputs, 0, 0
	}
	k.Key = engine.KeyOf("unless away", k.Key)
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		if shallower != nil && s.Unlinked(shallower, frame).Empty() || s.Work.ShrinksAway(s.Patch(a, frame.Grow(reach)).Region, by, frame) {
			return engine.Nothing(frame)
		}
		return plain(s, frame)
	}
	return g.Add(k)
}

func grownMerged(c *Call, each *engine.Node) *engine.Node {
	a, by := c.Subject(), biasOf(c)
	if !isFree(c) || !by.Grows() || isPlain(a) || a.Slanted || by.Slants() {
		return nil
	}
	return c.Unmerged(each, sized(c.Graph, c.Merged(a), by))
}

func withoutSlants(c *Call, plain *engine.Node) *engine.Node {
	var none bool
	a := c.Subject()
	if a.Slanted {
		return nil
	}
	switch name := c.Op.Name; {
	case name == "rectilinear":
		return a
	case name == "non_rectilinear":
		none = true
	case a.Kind != shape.Polygons:
		none = c.leavesNoAxisEdge()
	case name == "corners":
		none = !cornerTest(c).passesAlongAxes(a)
	default:
		none = !innerAngleTest(c).passesAlongAxes(a)
	}
	if none {
		return c.Nothing(plain.Form)
	}
	return nil
}

// passesAlongAxes reports whether a rectilinear layer may have a corner that passes.
func (passes turnTest) passesAlongAxes(a *engine.Node) bool {
	return passes(90) || passes(-90) || !a.Merged && (passes(0) || passes(-180))
}

// leavesNoAxisEdge reports whether e is a chain of filters on outlines, whose angles rule out both axes.
func (e *Expr) leavesNoAxisEdge() bool {
	axes := []geom.Edge{{B: geom.Point{X: 1}}, {B: geom.Point{Y: 1}}}
	for ; e.Op.Selects; e = e.Receiver {
		if name := e.Op.Name; name == "with_angle" || name == "without_angle" {
			axes = slices.DeleteFunc(axes, func(axis geom.Edge) bool { return angleTest(e)(axis) != (name == "with_angle") })
		}
	}
	return len(axes) == 0 && e.Op.Name == "edges" && e.Receiver.Kind == shape.Polygons && !e.Receiver.Raw
}

func edgesAsFound(c *Call, each *engine.Node) *engine.Node {
	if c.Receiver.Kind != shape.Pairs || pairsOf(c).EachPair == nil {
		return nil
	}
	return c.Unmerged(each, c.EdgesOfPairs(pairsOf(c), c.Op.Name != "second_edges", c.Op.Name != "first_edges"))
}

// ifAnyPair first sees whether any edges are close enough, since finding nets takes the whole chip.
func ifAnyPair(c *Call, pairs *engine.Node) *engine.Node {
	kind := checkKind(c.Op.Name)
	if c.Flag("negative") || !c.Receiver.isDisjoint() || kind.TwoLayers() && !c.Arg("other").isDisjoint() {
		return nil
	}
	a, b := checked(c, kind)
	if isPlain(a) && isPlain(b) {
		return nil
	}
	anyPair := check.Rule{Kind: kind, Clearance: ruleOf(c, kind, c.Limit("distance")).Clearance, Transparent: true}
	return c.IfAny(check.Merged(c.Graph, anyPair, c.Merged(a), c.Merged(b)), pairs)
}

// isDisjoint reports whether e's members are known to be the polygons of its merged geometry, though they have properties.
func (e *Expr) isDisjoint() bool { return e.Op.Name == "nets" && !e.Raw && e.coherence == asMade }

func mergedNets(c *Call, plain *engine.Node) *engine.Node {
	if !plain.Tagged {
		return nil
	}
	return nets.MergeSelected(c.Graph, c.Bag(c.Receiver), "greatest", greatest)
}
