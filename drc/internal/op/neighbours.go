package op

import (
	"math"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/relate"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// each is like selection for shapes of any kind, which it tests one against one.
func (r *relation) each(g *engine.Graph, of, others *engine.Node, counts Interval, inverse bool) *engine.Node {
	each := engine.Each{
		Key: engine.KeyOf("related", r.name, counts, inverse), Kind: of.Kind, Subject: of, Others: []*engine.Node{others},
		Filter: true, Movable: true,
	}
	if r == outside { // it holds unless some neighbour is entered
		inverse = !inverse
	}
	if others.Empty() && inverse {
		return of
	}
	if !inverse {
		each.Needs = each.Others
	}
	enough := counts.Below
	if math.IsInf(enough, 1) {
		enough = counts.Least
	}
	each.Local = counts == atLeastOne && r.signs != 0 && others.Merged && others.Kind == shape.Polygons
	each.Do = func(v *engine.Visit, s *shape.Shape) {
		near := v.Near(0)
		if enough > 1 && others.Kind == shape.Polygons && !others.Merged { // equal polygons count once
			near = shape.Distinct(near)
		}
		if counts.Holds(r.count(v.Tester, s, of.Kind, near, others.Kind, enough)) != inverse {
			v.Emit(*s)
		}
	}
	return g.Each(each)
}

// count returns to how many of the others a shape has the relation. It may stop at enough.
func (r *relation) count(t *relate.Tester, s *shape.Shape, kind shape.Kind, others []shape.Shape, ofOthers shape.Kind,
	enough float64) (count float64) {
	for i := 0; i < len(others) && (count < enough || r == covering); i++ {
		if r.between(t, s, kind, &others[i], ofOthers) {
			count++
		} else if r == covering && t.Overlap(s, &others[i]) {
			return 0
		}
	}
	return count
}

// between reports whether a has the relation to b. For outside, it reports whether a enters b.
func (r *relation) between(t *relate.Tester, a *shape.Shape, ofA shape.Kind, b *shape.Shape, ofB shape.Kind) bool {
	switch {
	case r == interacting:
		return t.Touch(a, ofA, b, ofB)
	case r == equal:
		return a.Bounds == b.Bounds && shape.Compare(shape.Of(a.Points, a.Holes...), shape.Of(b.Points, b.Holes...)) == 0
	case r == covering:
		return t.Within(b, a)
	case ofA == shape.Pairs && r == outside:
		return t.Enters(a, b)
	case ofA == shape.Pairs:
		return t.Holds(b, a)
	case ofA == shape.Polygons && r == inside:
		return t.Within(a, b)
	case ofA == shape.Polygons:
		return t.Overlap(a, b)
	case ofB == shape.Edges && r == inside:
		return region.Along(a.First(), b.First())
	case ofB == shape.Edges:
		return region.Cross(a.First(), b.First())
	case r == inside && a.Points[0] != a.Points[1]:
		return b.Bounds.Contains(a.Bounds) && !t.Reaches(a.First(), region.Outside, b)
	}
	return t.Reaches(a.First(), region.Inside, b)
}

func buildIntersections(c *Call) *engine.Node {
	a, b := c.Geometry(c.Receiver), c.Geometry(c.Arg("other"))
	dots := c.Each(engine.Each{
		Key: engine.KeyOf("crossings"), Kind: shape.Edges, Subject: a, Others: []*engine.Node{b}, Needs: []*engine.Node{b},
		Reach: 1, Rectilinear: true,
		Do: func(v *engine.Visit, s *shape.Shape) {
			for _, other := range v.Near(0) {
				if at, meet := meeting(s.First(), other.First()); meet {
					v.Emit(v.Arena.Of(at, at))
				}
			}
		},
	})
	return combined(c.Graph, region.Positive, combined(c.Graph, region.And, a, b), c.Merged(dots))
}

// meeting returns a point, on the grid, at which two edges meet.
func meeting(e, f geom.Edge) (at geom.Point, meet bool) {
	if !e.Meets(f) {
		return at, false
	}
	if e.Turn(f) != 0 {
		return region.Crossing(e, f), true
	}
	shared := e.Bounds().Intersect(f.Bounds())
	return shared.Min(), shared.Min() == shared.Max()
}
