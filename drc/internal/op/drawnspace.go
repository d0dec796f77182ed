package op

import (
	"slices"

	"github.com/layq/layq/drc/internal/check"
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/geom"
)

// spaceAsDrawn is the space or notch check of a script on unmerged polygons. KLayout does not
// merge them first, as it does for other checks, and that shows in its markers.
func spaceAsDrawn(c *Call, rule check.Rule, bag *engine.Node) *engine.Node {
	var pairs *engine.Node
	if rule.Kind == check.Space && !rule.WholeEdges && !rule.LimitsProjection() {
		pairs = check.Drawn(c.Graph, rule, c.Merged(bag), bag)
	} else {
		pairs = check.Merged(c.Graph, rule, c.Merged(bag), nil)
	}
	if rule.Kind == check.Space && rule.Transparent {
		pairs = joined(c.Graph, pairs, refuseBridgedGaps(c, rule, bag))
	}
	return withLoneShapes(c, rule, bag, pairs)
}

// refuseBridgedGaps returns an empty layer, which ends the run if one polygon fills the narrow gap between two others.
// Without shielding KLayout marks some such gaps, though they do not exist, and layq cannot tell which.
func refuseBridgedGaps(c *Call, rule check.Rule, bag *engine.Node) *engine.Node {
	return c.Each(engine.Each{
		Key: engine.KeyOf("bridged gaps", rule), Kind: shape.Pairs, Subject: bag, Others: []*engine.Node{bag}, Near: rule.Reach(), Rectilinear: true,
		Do: func(v *engine.Visit, s *shape.Shape) {
			t, near := v.Tester, v.Near(0)
			apart := slices.DeleteFunc(slices.Clone(near), func(other shape.Shape) bool { return t.Touch(s, shape.Polygons, &other, shape.Polygons) })
			_, pairs := rule.Around(t, s, apart)
			for _, pair := range pairs {
				if slices.ContainsFunc(near, func(other shape.Shape) bool {
					return t.Reaches(pair.First, region.Inside, &other) && t.Reaches(pair.Second, region.Inside, &other)
				}) {
					engine.Abort(&UnsupportedError{"space with transparent, on polygons that overlap; merge them first"})
				}
			}
		},
	})
}

// withLoneShapes mends the pairs of a space check where merging changes a drawn shape that has no neighbour:
// a rectangle of no width, or an outline that crosses itself. KLayout marks the first, and leaves out the second's reversed loops.
func withLoneShapes(c *Call, rule check.Rule, bag, pairs *engine.Node) *engine.Node {
	if rule.Contact == region.NoContact || !bag.HasOddShapes() {
		return pairs
	}
	odd := c.Each(engine.Each{Key: engine.KeyOf("odd"), Kind: shape.Polygons, Subject: bag, Filter: true, Do: func(v *engine.Visit, s *shape.Shape) {
		if source.IsOdd(v.Workspace, s.Bounds, s.Points) {
			v.Emit(*s)
		}
	}})
	lone := c.Each(engine.Each{
		Key: engine.KeyOf("lone", rule.Distance), Kind: shape.Polygons, Subject: odd, Others: []*engine.Node{bag}, Near: int64(rule.Distance), Filter: true,
		Do: func(v *engine.Visit, s *shape.Shape) {
			if len(v.Near(0)) == 1 {
				v.Emit(*s)
			}
		},
	})
	own := c.Each(engine.Each{
		Key: engine.KeyOf("as drawn", rule), Kind: shape.Pairs, Subject: lone, Reach: engine.Anywhere,
		Do: func(v *engine.Visit, s *shape.Shape) {
			if e := (geom.Edge{A: s.Bounds.Min(), B: s.Bounds.Max()}); !e.Slanted() {
				v.Emit(v.Pair(e, e.Reversed(), true))
				return
			}
			sweep := v.NewSweep(s.Bounds.Grow(engine.Guard))
			if rule.Kind == check.Space {
				sweep.AddPolygon(s.Points, 1)
			} else {
				v.AddShape(sweep, s)
			}
			for _, polygon := range v.Polygons(v.Merge(sweep, region.Positive)).AppendShapes(nil, nil, v.Arena) {
				found, _ := rule.Around(v.Tester, &polygon, nil)
				v.Emit(appendPairs(nil, v.Arena, &rule, check.Allowances{}, &polygon, found, nil)...)
			}
		},
	})
	if pairs.Empty() {
		return own
	}
	return joined(c.Graph, interacting.each(c.Graph, pairs, lone, atLeastOne, true), own)
}
