package op

import (
	"math"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var sizings = []*Op{
	{
		Name: "sized", InPlace: "size", On: shape.Polygons, Build: buildSized,
		Params: []Param{
			{Name: "distance", Type: Distance}, {Name: "distance_y", Type: Distance, Optional: true},
			Option("mode", Word, "square_limit", "diamond_limit", "octagon_limit", "acute_limit", "no_limit"),
			{Name: "size_inside", Type: Layer, Named: true, Optional: true, Passive: true},
			{Name: "size_outside", Type: Layer, Named: true, Optional: true, Passive: true}, Option("steps", Count),
		},
		Doc: "the polygons grown, or shrunk for a negative distance. A part exactly twice that wide vanishes. " +
			"The mode says which corners are cut off. Growth may be kept inside or outside a layer, after each of some steps",
	},
	{
		Name: "wider_than", On: shape.Polygons, Params: []Param{{Name: "width", Type: Limit}}, Build: buildWiderThan,
		Selects: true, DecksOnly: true,
		Doc: "the polygons that are somewhere wider than a width, at any angle",
	},
}

// mitres are those of the modes. Each is the tangent of half the sharpest turn that stays whole.
var mitres = map[string]float64{
	"diamond_limit": 0, "octagon_limit": math.Sqrt2 - 1, "square_limit": 1, "acute_limit": math.Sqrt2 + 1, "no_limit": 10,
}

// biasOf returns the bias that the arguments of sized give.
func biasOf(c *Call) region.Bias {
	by := region.Bias{X: c.Distance("distance"), Mitre: mitres[c.Word("mode")]}
	by.Y = by.X
	if c.Has("distance_y") {
		by.Y = c.Distance("distance_y")
	}
	if unlike := min(by.X, by.Y) < 0 && by.Grows(); unlike && c.session.UnifiesSigns && isFree(c) {
		by.X, by.Y = max(by.X, -by.X), max(by.Y, -by.Y)
		if c.Number("distance")+c.Number("distance_y") < 0 {
			by.X, by.Y = -by.X, -by.Y
		}
	}
	return by
}

func buildSized(c *Call) *engine.Node {
	a, by := c.Subject(), biasOf(c)
	if c.Number("distance")*c.Number("distance_y") < 0 && isFree(c) {
		c.warnings = append(c.warnings, "the two distances of sized differ in sign; as in KLayout, both take the sign of their sum")
	}
	switch {
	case c.Has("size_inside") || c.Has("size_outside"):
		return sizedInSteps(c, by)
	case c.Has("steps"):
		return c.Misused("steps need size_inside or size_outside")
	case min(by.X, by.Y) < 0 && by.Grows():
		return c.Unsupported("with distances that differ in sign")
	case by.X == 0 && by.Y == 0 && (a.Apart || !isPlain(a)):
		return a
	case min(by.X, by.Y) < 0 && isPlain(a):
		return c.Cohered(sized(c.Graph, a, by), c.session.ShrinksApart)
	}
	each := engine.Each{Reach: by.Move(a.Slanted), Rectilinear: !by.Slants(), Movable: !a.Slanted && !by.Slants()}
	shapes := convert(c, each, func(v *engine.Visit, s *shape.Shape) {
		var few [1]shape.Shape
		for _, polygon := range v.Work.AppendSized(few[:0], s, by, v.Arena) {
			v.Inherit(polygon)
		}
	})
	if !isPlain(a) {
		return shapes
	}
	return c.Unmerged(shapes, sized(c.Graph, a, by)) // merged polygons are sized together, so that crossings are rounded once
}

// sizedInSteps grows each polygon on its own. Inside a layer, it keeps to those polygons that it touches.
func sizedInSteps(c *Call, by region.Bias) *engine.Node {
	rule, fence, steps := region.And, c.Arg("size_inside"), 1.0
	if fence == nil {
		rule, fence = region.Not, c.Arg("size_outside")
	}
	if c.Has("steps") {
		steps = min(c.Number("steps"), float64(max(by.X, by.Y, 1)))
	}
	switch {
	case c.Has("size_inside") && c.Has("size_outside"):
		return c.Misused("give size_inside or size_outside, not both")
	case min(by.X, by.Y) < 0:
		return c.Misused("with size_inside or size_outside, the distance must be 0 or more")
	case steps == 0:
		return c.Bag(c.Receiver)
	}
	each := engine.Each{Others: []*engine.Node{c.Geometry(fence)}, Rectilinear: !by.Slants()}
	each.Near = by.Move(true) + 2*int64(steps)
	each.Reach = each.Near
	all := convert(c, each, func(v *engine.Visit, s *shape.Shape) {
		// Unlike the tile's workspace, this one lets go of each step's results.
		w, around := engine.Recall(v, nil, func() *region.Workspace { return new(region.Workspace) }), s.Bounds.Grow(each.Near)
		grown := w.Boundary(*s)
		var fences []shape.Shape
		for _, other := range v.Near(0) {
			if rule == region.Not || v.Tester.Touch(s, shape.Polygons, &other, shape.Polygons) {
				fences = append(fences, other)
			}
		}
		within, steps := w.Boundary(fences...), steps
		if fences == nil {
			steps = 1
		}
		if len(within.S) == 0 { // a cut would bend slanted edges
			within = w.Combine(within, w.Boundary(shape.Box(around)), region.And)
		}
		for i := range int(steps) {
			share := func(d int32) int32 {
				return int32(math.Round(float64(d)*float64(i+1)/steps) - math.Round(float64(d)*float64(i)/steps))
			}
			grown = w.Combine(w.Sized(grown, region.Bias{X: share(by.X), Y: share(by.Y), Mitre: by.Mitre}), within, rule)
		}
		for _, polygon := range w.Polygons(grown).AppendShapes(nil, nil, v.Arena) {
			v.Inherit(polygon)
		}
	})
	return c.merged(all, asMade)
}

// sized returns merged polygons sized, and merged again.
func sized(g *engine.Graph, a *engine.Node, by region.Bias) *engine.Node {
	if by.X == 0 && by.Y == 0 {
		return a
	}
	return g.Add(sizing(a, by))
}

func sizing(a *engine.Node, by region.Bias) engine.Kernel {
	if !a.Slanted {
		by.Mitre = min(by.Mitre, 1) // so that the modes which keep right angles are computed once
	}
	reach := by.Move(a.Slanted) + 1
	if a.Slanted || by.Slants() {
		reach += engine.Guard
	}
	k := engine.On(a, engine.KeyOf("sized", by), shape.Polygons)
	k.Reach, k.SlantedReach, k.Slants = reach, by.Reach(true), by.Slants()
	if by.Grows() {
		k.Extent = a.Extent.Grow(reach)
	}
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		p := s.Patch(a, frame.Grow(reach))
		if len(p.S) > 0 {
			// A slanted edge's strip depends on the edges at both of its ends.
			within := frame.Grow(by.Reach(true))
			p = s.Patch(a, region.Around(within, s.Patch(a, within).S))
		}
		sweep := s.Work.NewSweep(frame)
		s.Work.AddSized(sweep, p.Region, by)
		return s.Merged(sweep, region.Positive)
	}
	return k
}

// buildWiderThan shrinks each polygon by half the width, on a grid fine enough that rounding does not matter.
func buildWiderThan(c *Call) *engine.Node {
	width := c.Number("width") / c.Unit
	return c.Each(engine.Each{Key: c.Key(), Kind: shape.Polygons, Subject: c.Subject(), Filter: true,
		Do: func(v *engine.Visit, s *shape.Shape) {
			if float64(min(s.Bounds.Width(), s.Bounds.Height())) <= width+1e-6 {
				return
			}
			const finest = 256
			scale := float64(min(max(region.MaxCoordinate/8/max(s.Bounds.Width(), s.Bounds.Height()), 1), finest))
			enlarge := geom.NewTransform(false, 0, scale, geom.Point{}).After(geom.Place(0, geom.Point{X: -s.Bounds.MinX, Y: -s.Bounds.MinY}))
			enlarged := shape.Of(enlarge.AppendPolygon(nil, s.Points))
			for _, hole := range s.Holes {
				enlarged.Holes = append(enlarged.Holes, enlarge.AppendPolygon(nil, hole))
			}
			if len(v.Work.AppendSized(nil, &enlarged, region.Even(-int32(width*scale/2+0.5)), v.Arena)) > 0 {
				v.Emit(*s)
			}
		}})
}
