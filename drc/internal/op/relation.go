package op

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var (
	otherPolygons = passive(shape.Polygons)
	otherCount    = Param{Name: "count", Type: Counts, Optional: true}
)

func passive(kinds shape.Kind) Param {
	return Param{Name: "other", Type: Layer, Kinds: kinds, Passive: true}
}

var relations = slices.Concat(
	relationOps(interacting, shape.Polygons, passive(areasOrEdges|shape.Labels), otherCount),
	relationOps(interacting, shape.Edges|shape.Pairs, passive(areasOrEdges), otherCount),
	relationOps(interacting, shape.Labels, otherPolygons)[:2],
	relationOps(overlapping, shape.Polygons, otherPolygons, otherCount),
	relationOps(covering, shape.Polygons, otherPolygons, otherCount),
	relationOps(inside, shape.Polygons|shape.Pairs, otherPolygons),
	relationOps(inside, shape.Edges, passive(areasOrEdges)),
	relationOps(outside, shape.Polygons|shape.Pairs, otherPolygons),
	relationOps(outside, shape.Edges, passive(areasOrEdges)),
	withSplit(withInverse(Op{
		Name: "in", On: areasOrEdges, Params: []Param{passive(0)}, Build: equal.build, Doc: "the shapes that the other layer has too",
	}, "not_in", "the shapes that the other layer lacks"), "in_and_out"),
	[]*Op{
		pullOp(interacting, shape.Polygons, areasOrEdges|shape.Labels, "share a point with this one"),
		pullOp(interacting, shape.Edges|shape.Pairs, areasOrEdges, "share a point with this one"),
		pullOp(interacting, shape.Labels, shape.Polygons, "share a point with this one"),
		pullOp(overlapping, shape.Polygons, shape.Polygons, "share some area with this one"),
		pullOp(inside, shape.Polygons, shape.Polygons, "this one wholly covers"),
		{
			Name: "and", Aliases: []string{"&"}, On: shape.Labels, Params: []Param{otherPolygons}, Selects: true, Build: interacting.build,
			Doc: "the labels in the polygons, or on their outline",
		},
		{
			Name: "not", Aliases: []string{"-"}, On: shape.Labels, Params: []Param{otherPolygons}, Selects: true,
			Doc: "the labels outside the polygons",
			Build: func(c *Call) *engine.Node {
				c.Inverse = true
				return interacting.build(c)
			},
		},
		{
			Name: "intersections", On: shape.Edges, Params: []Param{sameKind}, Build: buildIntersections,
			Doc: "the stretches that both layers have, and a dot wherever else their edges meet",
		},
	},
)

// A relation is a way in which a shape can lie to those of another layer.
type relation struct {
	name, doc, inverseDoc string
	// A merged polygon has the relation if any part of it shows one of the signs; or, ifAbsent, if none does.
	signs    region.Relation
	ifAbsent bool
}

var (
	interacting = &relation{
		"interacting", "the whole shapes that share a point with the other layer, or with min to max of its shapes",
		"the whole shapes that interacting leaves", region.Overlaps | region.Abuts, false,
	}
	overlapping = &relation{
		"overlapping", "the polygons that share some area with the other layer, or with min to max of its polygons",
		"the polygons that overlapping leaves", region.Overlaps, false,
	}
	inside = &relation{
		"inside", "the shapes that the other layer wholly covers",
		"the whole shapes that the other layer does not wholly cover", region.Uncovered, true,
	}
	outside = &relation{
		"outside", "the shapes that at most touch the other layer",
		"the whole shapes that reach into the other layer", region.Overlaps, true,
	}
	covering = &relation{
		name: "covering", doc: "the polygons that wholly cover a polygon of the other layer, or min to max of them, and cover none only in part",
		inverseDoc: "the polygons that covering leaves",
	}
	equal = &relation{name: "in"}
	// adjoining is like interacting, but a point is not enough.
	adjoining = &relation{name: "adjoining", signs: region.Overlaps | region.Borders}
)

func relationOps(r *relation, on shape.Kind, params ...Param) []*Op {
	o := Op{Name: r.name, InPlace: "select_" + r.name, On: on, Params: params, Build: r.build, Doc: r.doc}
	return withSplit(withInverse(o, "not_"+r.name, r.inverseDoc), "split_"+r.name)
}

func pullOp(r *relation, on, others shape.Kind, doc string) *Op {
	return &Op{
		Name: "pull_" + r.name, On: on, Params: []Param{{Name: "other", Type: Layer, Kinds: others}},
		GivesFor: func(e *Expr) shape.Kind { return arg[*Expr](e, "other").Kind },
		Doc:      "the whole shapes of the other layer that " + doc,
		Build:    func(c *Call) *engine.Node { return r.pick(c, c.Arg("other"), c.Receiver, atLeastOne) },
	}
}

var atLeastOne = Interval{1, math.Inf(1)}

func (r *relation) build(c *Call) *engine.Node {
	counts, given := atLeastOne, c.Range("count")
	if c.Has("count") {
		counts.Least = given.Min
		if !given.Single {
			counts.Below = given.Max + 1
		}
	}
	switch fromNone := counts.Least < 1 && c.session.CountsFromNone; {
	case fromNone && c.Inverse:
		c.Inverse, counts = false, Interval{max(counts.Below, 1), math.Inf(1)}
	case fromNone:
		counts.Least = 1
	case counts.Least < 1 || counts.Below <= counts.Least:
		return c.Failf("the least count must be 1 or more, and no more than the greatest")
	}
	if c.Inverse != (r == outside) && r != equal && c.keepsAll() {
		return c.Bag(c.Receiver)
	}
	return r.pick(c, c.Receiver, c.Arg("other"), counts)
}

// keepsAll reports whether a selection has nothing to go by, and so leaves the shapes as they are. That is only when the other
// is a layer that the layout lacks. Whether a computed layer is known to be empty depends on shortcuts.
func (c *Call) keepsAll() bool {
	return c.session.KeepsShapes && c.Arg("other").Op == inputOp && c.Bag(c.Arg("other")).Empty()
}

// pick returns the members of a layer that have the relation to a number of another's; or for the inverse operation, the rest.
// Merged layers are related as wholes, so that crossings are rounded as in a boolean. Other shapes are tested one against one.
func (r *relation) pick(c *Call, from, other *Expr, counts Interval) *engine.Node {
	of := c.Members(from)
	if isPlain(of) && counts == atLeastOne && from.Kind&areasOrEdges != 0 {
		if picked := r.pickMerged(c, of, other); picked != nil {
			return picked
		}
	}
	if r == interacting && from.Kind == shape.Polygons && other.Kind == shape.Polygons && isPlain(of) && isPlain(c.Members(other)) {
		return counted(c.Graph, of, c.Members(other), counts, c.Inverse)
	}
	var others *engine.Node
	switch {
	case r == inside && from.Kind == shape.Polygons:
		others = c.Geometry(other)
	case (r == interacting || r == overlapping || r == outside && from.Kind == shape.Polygons) && counts == atLeastOne:
		others = c.Bag(other) // merging would change nothing
	default:
		others = c.Members(other)
	}
	picked := r.each(c.Graph, of, others, counts, c.Inverse)
	if r == equal {
		return picked
	}
	return c.Distinct(picked)
}

// counted returns the merged polygons that share a point with a number of other merged ones, or the rest.
func counted(g *engine.Graph, of, against *engine.Node, counts Interval, inverse bool) *engine.Node {
	counting := engine.Counting{
		Key: engine.KeyOf("counted", counts, inverse), Of: of, Against: against, Enough: int32(min(counts.bound(), math.MaxInt32)),
		Picks: func(count int32) bool { return counts.Holds(float64(count)) != inverse },
	}
	if !inverse {
		counting.Needs = []*engine.Node{against}
	} else if against.Empty() {
		return of
	}
	return g.SelectByCount(counting)
}

// pickMerged is pick for merged polygons or edges, and one or more others. It returns nil unless those can be merged too.
func (r *relation) pickMerged(c *Call, of *engine.Node, other *Expr) *engine.Node {
	switch against := c.Bag(other); {
	case r == covering && isPlain(c.Members(other)):
		straddling := inside.selection(c.Graph, c.Members(other), of, true)
		picked := overlapping.selection(c.Graph, overlapping.selection(c.Graph, of, c.Members(other), false), straddling, true)
		if c.Inverse {
			return overlapping.selection(c.Graph, of, picked, true)
		}
		return picked
	case r.signs == 0 || other.Kind == shape.Pairs:
	case other.Kind == shape.Polygons || other.Kind == shape.Edges && isPlain(against) || r != interacting && !other.Raw:
		return r.selection(c.Graph, of, c.Geometry(other), c.Inverse)
	case r == interacting:
		return r.selection(c.Graph, of, oneWay(c.Graph, against), c.Inverse)
	}
	return nil
}

// oneWay returns edges merged, such that those which run opposite ways do not cancel. Labels become dots.
func oneWay(g *engine.Graph, edges *engine.Node) *engine.Node {
	k := engine.On(edges, engine.KeyOf("one way"), shape.Edges)
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		shapes := s.Shapes(edges, frame)
		return engine.Lend(s.Work.EdgeSetFrom(len(shapes), func(i int) geom.Edge {
			e := geom.Edge{A: shapes[i].Points[0], B: shapes[i].Points[len(shapes[i].Points)-1]}
			if e.B.Compare(e.A) < 0 {
				return e.Reversed()
			}
			return e
		}), frame)
	}
	return g.Add(k)
}

// selection returns the merged polygons or edges that have the relation to other merged ones, or the rest.
func (r *relation) selection(g *engine.Graph, of, against *engine.Node, inverse bool) *engine.Node {
	ifAbsent := r.ifAbsent != inverse
	selection := engine.Selection{
		Key: engine.KeyOf("relation", r.signs, ifAbsent), Of: of, Against: against, Abutting: r.signs&(region.Abuts|region.Borders) != 0,
	}
	if picksLone := (r == outside) != inverse; !picksLone {
		selection.Needs = []*engine.Node{against}
	} else if against.Empty() {
		return of
	}
	if of.Kind == shape.Edges {
		return g.SelectEdges(engine.EdgeSelection{
			Key: selection.Key, Of: of, Against: against, Needs: selection.Needs, Signs: r.signs, IfAbsent: ifAbsent,
		})
	}
	selection.Within = r == inside && !inverse
	selection.Picks = func(_ *shape.Facts, found region.Relation) (picked, settled bool) {
		return found&r.signs != 0 != ifAbsent, found&r.signs != 0
	}
	return g.Select(selection)
}
