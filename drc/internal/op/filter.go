package op

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
)

var polygonFilters = slices.Concat(
	withInverse(Op{
		Name: "with_area", On: shape.Polygons, Params: []Param{{Name: "area", Type: Areas}}, Build: buildWithArea, Gauge: limitedBy("area"),
		Doc: "the polygons with min <= area < max",
	}, "without_area", "the polygons of any other area"),
	withInverse(Op{
		Name: "with_holes", On: shape.Polygons, Params: []Param{{Name: "count", Type: Counts, Optional: true}}, Build: buildWithHoles,
		Doc: "the polygons that have holes, or from min to max of them",
	}, "without_holes", "the polygons that with_holes leaves"),
	withInverse(Op{
		Name: "rectangles", On: shape.Polygons, Doc: "the polygons that are axis-parallel rectangles",
		Build: func(c *Call) *engine.Node {
			return filter(c, engine.Selection{}, func(f *shape.Facts) (bool, bool) { return f.Rectangle(), !f.Rectangle() })
		},
	}, "non_rectangles", "the polygons that are not axis-parallel rectangles"),
	withInverse(Op{
		Name: "squares", On: shape.Polygons, Doc: "the polygons that are axis-parallel squares",
		Build: func(c *Call) *engine.Node {
			return filter(c, engine.Selection{}, func(f *shape.Facts) (bool, bool) {
				return f.Rectangle() && f.Bounds.Width() == f.Bounds.Height(), !f.Rectangle()
			})
		},
	}, "non_squares", "the polygons that are not axis-parallel squares"),
)

// A test reports whether a polygon with these facts passes, and whether that is
// settled: the same for the whole, if these are the bounds and area of only a part.
type test func(f *shape.Facts) (passes, settled bool)

// filter returns the receiver's polygons that pass a test, or for the inverse operation those that fail it.
// Of the selection, the caller may set Reach and Detailed.
func filter(c *Call, selection engine.Selection, test test) *engine.Node {
	return filterOf(c, c.Subject(), selection, test)
}

func filterOf(c *Call, of *engine.Node, selection engine.Selection, test test) *engine.Node {
	inverse := c.Inverse
	if !isPlain(of) {
		return pick(c, of, func(s *shape.Shape) bool {
			facts := s.Facts()
			passes, _ := test(&facts)
			return passes
		})
	}
	selection.Name, selection.Of = c.Name(), of
	selection.Picks = func(f *shape.Facts, _ region.Relation) (bool, bool) {
		passes, settled := test(f)
		return passes != inverse, settled
	}
	return c.Select(selection)
}

// pick is like filter for shapes of any kind, which it builds whole.
func pick(c *Call, of *engine.Node, passes func(s *shape.Shape) bool) *engine.Node {
	inverse := c.Inverse
	return c.Each(engine.Each{Name: c.Name(), Kind: c.Kind, Subject: of, Filter: true, Do: func(v *engine.Visit, s *shape.Shape) {
		if passes(s) != inverse {
			v.Emit(*s)
		}
	}})
}

// isPlain reports whether a layer's patches show its members: it is merged, and has no properties.
func isPlain(n *engine.Node) bool { return n.Empty() || n.Merged && !n.Tagged }

func buildWithArea(c *Call) *engine.Node {
	areas := c.Areas("area")
	bound := areas.Below
	if math.IsInf(bound, 1) {
		bound = areas.Least
	}
	// At this length, a wire of usual width has that area.
	reach := int64(min(3*math.Sqrt(max(bound, 1)), 2*float64(c.Micron)))
	withArea := func(of *engine.Node) *engine.Node {
		return filterOf(c, of, engine.Selection{Reach: reach}, func(f *shape.Facts) (bool, bool) {
			area := float64(f.TwiceArea / 2)
			return areas.Holds(area), area >= bound
		})
	}
	switch from := c.Receiver; {
	case c.Inverse || math.IsInf(areas.Below, 1) || from.Raw || from.coherence != asMade:
	case from.Op == holesOp && isPlain(c.Members(from.Receiver)):
		return ifSmallGap(c.Graph, c.Members(from.Receiver), areas.Below, reach, withArea(c.Subject()))
	}
	return withArea(c.Subject())
}

func buildWithHoles(c *Call) *engine.Node {
	counts := c.Range("count")
	if !c.Has("count") {
		counts.Min = 1
	}
	return filter(c, engine.Selection{Detailed: true}, func(f *shape.Facts) (bool, bool) {
		holes := float64(1 - f.Turns)
		return counts.Min <= holes && holes <= counts.Max, false
	})
}
