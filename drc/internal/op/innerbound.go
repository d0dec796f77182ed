package op

import (
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
)

// Decks bound a distance, such as that to a well tap, by growing the taps with cut corners and asking
// what they miss. The cut corners are slow. But rectangles fit inside what they make, and most
// layouts pass even by that measure:
//
//	  ,--+--+--.
//	 /   |  |   \
//	+----+--+----+     an octagon, and the two rectangles in it
//	+----+--+----+
//	 \   |  |   /
//	  `--+--+--'

// missedOf returns, for a call that asks what its other layer misses of the receiver's merged
// polygons, a function that asks the same of another layer. For any other call it returns nil.
func missedOf(c *Call) func(layer *engine.Node) *engine.Node {
	switch {
	case len(c.Args) > 1 || c.Kind != shape.Polygons || c.Arg("other").Kind != shape.Polygons:
		return nil
	case c.Op.Name == "not":
		return func(layer *engine.Node) *engine.Node {
			return combined(c.Graph, region.Not, c.Geometry(c.Receiver), layer)
		}
	case isPlain(c.Subject()):
		return func(layer *engine.Node) *engine.Node { return outside.selection(c.Graph, c.Subject(), layer, false) }
	}
	return nil
}

func unlessWithinBound(c *Call, missed *engine.Node) *engine.Node {
	missedBy := missedOf(c)
	if missedBy == nil || !cutsCorners(c.Arg("other")) {
		return nil
	}
	evidence := missedBy(innerBound(c, c.Arg("other")))
	if steps := stepsOf(c.Arg("other")); steps != nil && c.Op.Name != "not" {
		hits := overlapping
		if c.Op.Name == "not_interacting" {
			hits = interacting
		}
		missed = hits.selection(c.Graph, evidence, grownToward(c, steps, c.Evidence(evidence)), true)
	}
	return c.IfAny(evidence, missed)
}

// grownToward returns a growth in steps within a mask, as far as it can come near some polygons.
// No step crosses a gap in the mask that is much wider than itself, so only the seeds on their side of all such gaps count.
func grownToward(c *Call, steps []*Expr, polygons *engine.Node) *engine.Node {
	seeds, mask, stride := steps[0].Receiver.Receiver, arg[*Expr](steps[0], "other"), int64(0)
	for _, step := range steps {
		stride = max(stride, biasOf(c.session.call(step.Receiver)).Move(true))
	}
	ground := combined(c.Graph, region.Positive, c.Geometry(seeds), c.Geometry(mask))
	islands := interacting.selection(c.Graph, sized(c.Graph, ground, region.Even(int32(2*stride))), c.Merged(polygons), false)
	if !isPlain(c.Members(seeds)) {
		return c.Geometry(steps[len(steps)-1])
	}
	grown := seeds.reflagged()
	c.session.built[grown] = &built{node: interacting.selection(c.Graph, c.Members(seeds), islands, false)}
	for _, step := range steps {
		larger, masked := *step.Receiver, *step
		larger.Receiver, larger.flagged, masked.Receiver, masked.flagged = grown, nil, &larger, nil
		grown = &masked
	}
	return c.Geometry(grown)
}

func unlessWithinSteps(c *Call, missed *engine.Node) *engine.Node {
	missedBy := missedOf(c)
	if missedBy == nil || cutsCorners(c.Arg("other")) {
		return nil
	}
	steps := stepsOf(c.Arg("other"))
	for i := len(steps) / 3; i >= 1; i /= 3 {
		missed = c.WhereAny(missedBy(c.Geometry(steps[i])), missed)
	}
	return missed
}

// stepsOf returns the layers that lead to e by growing in steps within one mask, first to last. Each holds the one before.
func stepsOf(e *Expr) (steps []*Expr) {
	for mask := arg[*Expr](e, "other"); isPlainAnd(e) && arg[*Expr](e, "other").sameAs(mask); e = e.Receiver.Receiver {
		if distance, _ := growth(e.Receiver); distance == 0 {
			break
		}
		steps = append(steps, e)
	}
	slices.Reverse(steps)
	return steps
}

// growth returns how far e grows its receiver in all directions, in micrometres, if that is all that it does.
func growth(e *Expr) (distance, mitre float64) {
	if e.Op.Name != "sized" || e.Args["distance_y"] != nil || e.Args["size_inside"] != nil || e.Args["size_outside"] != nil || e.Receiver.Raw {
		return 0, 0
	}
	return max(e.Number("distance"), 0), mitres[e.Word("mode")]
}

func isPlainAnd(e *Expr) bool { return e.Op.Name == "and" && len(e.Args) == 1 }

// cutsCorners reports whether e comes from a growth that cuts corners, by further growths and intersections.
func cutsCorners(e *Expr) bool {
	for {
		switch distance, mitre := growth(e); {
		case distance > 0 && mitre < 1:
			return true
		case distance == 0 && !isPlainAnd(e):
			return false
		}
		e = e.Receiver
	}
}

// innerBound returns rectilinear merged polygons that lie within e's.
func innerBound(c *Call, e *Expr) *engine.Node {
	bound, known := c.session.innerBounds[e]
	if !known {
		bound = newInnerBound(c, e)
		c.session.innerBounds[e] = bound
	}
	return bound
}

func newInnerBound(c *Call, e *Expr) *engine.Node {
	distance, mitre := growth(e)
	switch {
	case !cutsCorners(e):
		return rectilinear(c.Graph, c.Geometry(e))
	case isPlainAnd(e):
		return combined(c.Graph, region.And, innerBound(c, e.Receiver), innerBound(c, arg[*Expr](e, "other")))
	case mitre == 0 && cutsCorners(e.Receiver): // it may cut sharp corners deeply
		return innerBound(c, e.Receiver)
	}
	const rounding = 3
	radius, long, short := float64(c.Units(distance)-rounding), 0.75, 0.25
	for e = e.Receiver; mitre > 0; e = e.Receiver { // each of these growths holds a disc
		long, short = 0.92, 0.38
		distance, mitre = growth(e)
		if distance == 0 || mitre == 0 {
			break
		}
		radius += float64(c.Units(distance) - rounding)
	}
	core, x, y := innerBound(c, e), int32(max(long*radius, 0)), int32(max(short*radius, 0))
	return combined(c.Graph, region.Positive, sized(c.Graph, core, region.Bias{X: x, Y: y, Mitre: 1}),
		sized(c.Graph, core, region.Bias{X: y, Y: x, Mitre: 1}))
}

// rectilinear returns the merged polygons that have no slanted edge.
func rectilinear(g *engine.Graph, a *engine.Node) *engine.Node {
	if !a.Slanted {
		return a
	}
	return g.Select(engine.Selection{
		Key: engine.KeyOf("rectilinear"), Of: a, Detailed: true, Straight: true,
		Picks: func(f *shape.Facts, _ region.Relation) (picked, settled bool) { return !f.Slanted, f.Slanted },
	})
}
