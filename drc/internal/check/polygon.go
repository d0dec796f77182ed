package check

import (
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/relate"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// Reach returns how far along an axis the two edges of a pair can lie from each other.
func (r *Rule) Reach() int64 { return int64(r.Distance)*3/2 + 1 }

// Around checks one whole polygon against its neighbours: those of the second
// layer, or for a check of one layer the other polygons of its own.
// It returns the pairs between the polygon's own edges, and those whose second edge is a neighbour's.
func (r *Rule) Around(t *relate.Tester, polygon *shape.Shape, neighbours []shape.Shape) (own, foreign []region.Pair) {
	if r.Distance == 0 {
		return nil, nil
	}
	var near []geom.Edge
	window := polygon.Bounds.Grow(r.Reach())
	for i := range neighbours {
		near = t.AppendEdges(near, &neighbours[i], window)
	}
	looksAtItself := r.Kind == Width || (r.Kind == Space || r.Kind == Notch) && !polygon.IsBox()
	if len(near) == 0 && !looksAtItself {
		return nil, nil
	}
	a, _ := t.Loose(t.AppendEdges(nil, polygon, window))
	b, _ := t.Loose(near)
	shields := [2]*region.Shields{{Region: a}, {Region: b}}
	check := r.on(a, b)
	if looksAtItself {
		own = r.violations(t.Workspace, check, shields)
		if r.InOrder {
			putInOrder(polygon, own)
		}
	}
	if r.Kind != Width && r.Kind != Notch {
		check.B = region.Side{Region: b, Inward: check.B.Inward, Second: true}
		foreign = r.violations(t.Workspace, check, shields)
	}
	return own, foreign
}

// violations returns the pairs of a check on whole edges that none of the shields spans.
func (r *Rule) violations(w *region.Workspace, check region.Check, shields [2]*region.Shields) (found []region.Pair) {
	w.Pairs(check, func(pair *region.Pair) {
		e, f := check.A.Edge(pair.I), check.B.Edge(pair.J)
		if r.WholeEdges {
			pair.First, pair.Second = e, f
		}
		if (!r.LimitsProjection() || r.Projects(e, f)) && (r.Transparent || !shielded(&check, pair, shields)) {
			found = append(found, *pair)
		}
	})
	return found
}

func shielded(check *region.Check, pair *region.Pair, shields [2]*region.Shields) bool {
	joins := check.Joins(pair)
	for _, s := range shields {
		for _, i := range s.Between(pair, joins[0].Bounds()) {
			isOwn := s.Region == check.A.Region && int32(i) == pair.I || s.Region == check.B.Region && int32(i) == pair.J
			if !isOwn && region.Spans(s.Edge(int32(i)), joins) {
				return true
			}
		}
	}
	return false
}

// Facing returns the stretches of some edges of the first layer that would
// violate the rule if the space between each pair's edges were walled in.
func (r *Rule) Facing(w *region.Workspace, edges *region.Region, pairs []region.Pair) *region.Region {
	check := r.on(edges, nil)
	var walls, stretches []geom.Edge
	for _, pair := range pairs {
		joins := check.Joins(&pair) // they run from the first edge to the second
		if check.B.Inward {
			walls = append(walls, joins[0].Reversed(), joins[1])
		} else {
			walls = append(walls, joins[0], joins[1].Reversed())
		}
	}
	check.B.Region, _ = w.Loose(walls)
	check.B.Inward, check.B.Second = false, true
	w.Pairs(check, func(pair *region.Pair) { stretches = append(stretches, pair.First) })
	return region.EdgeSet(stretches)
}

// Edges returns the pair that two whole edges make, of the first layer and of the second, if they violate the rule.
func (r *Rule) Edges(e, f geom.Edge) (pair region.Pair, violates bool) {
	check := r.on(nil, nil)
	if e.A == e.B || f.A == f.B || r.LimitsProjection() && !r.Projects(e, f) {
		return pair, false
	}
	pair, violates = check.Pair(e, f, 0, 1)
	if r.WholeEdges {
		pair.First, pair.Second = e, f
	}
	return pair, violates
}

// Dot returns the part of an edge that lies too near a dot. The edge is of the second layer, or else of the first.
func (r *Rule) Dot(dot geom.Point, e geom.Edge, ofSecond bool) (part geom.Edge, violates bool) {
	first, second := r.Kind.Inward()
	if ofSecond && second || !ofSecond && first {
		part, violates = r.PartNear(e.Reversed(), dot)
		part = part.Reversed()
	} else {
		part, violates = r.PartNear(e, dot)
	}
	if r.WholeEdges {
		part = e
	}
	return part, violates && r.LeastProjection == 0
}
