package op

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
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
	withInverse(Op{
		Name: "rectilinear", On: shape.Polygons, Doc: "the polygons whose edges are all parallel to an axis",
		Build: func(c *Call) *engine.Node {
			return filter(c, engine.Selection{Detailed: true}, func(f *shape.Facts) (bool, bool) { return !f.Slanted, f.Slanted })
		},
	}, "non_rectilinear", "the polygons that have a slanted edge"),
	withInverse(Op{
		Name: "with_perimeter", On: shape.Polygons, Params: []Param{{Name: "perimeter", Type: Lengths}}, Build: buildWithPerimeter,
		Doc: "the polygons with min <= perimeter < max",
	}, "without_perimeter", "the polygons of any other perimeter"),
	bySide("bbox_width", "width", geom.Rect.Width),
	bySide("bbox_height", "height", geom.Rect.Height),
	bySide("bbox_min", "shorter side", func(r geom.Rect) int64 { return min(r.Width(), r.Height()) }),
	bySide("bbox_max", "longer side", func(r geom.Rect) int64 { return max(r.Width(), r.Height()) }),
	byRatio("area_ratio", "the area of the bounding box to their own", (*shape.Facts).AreaRatio),
	byRatio("bbox_aspect_ratio", "the longer side of the bounding box to the shorter", (*shape.Facts).AspectRatio),
	byRatio("relative_height", "the height of the bounding box to its width", (*shape.Facts).RelativeHeight),
)

// A test reports whether a polygon with these facts passes, and whether that is
// settled: the same for the whole, if these are the bounds and area of only a part.
type test func(f *shape.Facts) (passes, settled bool)

// filter returns the receiver's polygons that pass a test, or for the inverse operation those that fail it.
// Of the selection, the caller may set Reach and Detailed.
func filter(c *Call, selection engine.Selection, test test) *engine.Node {
	of, inverse := c.Subject(), c.Inverse
	if !isPlain(of) {
		return pick(c, of, func(s *shape.Shape) bool {
			facts := s.Facts()
			passes, _ := test(&facts)
			return passes
		})
	}
	selection.Key, selection.Of = c.Key(), of
	selection.Picks = func(f *shape.Facts, _ region.Relation) (bool, bool) {
		passes, settled := test(f)
		return passes != inverse, settled
	}
	return c.Select(selection)
}

// pick is like filter for shapes of any kind, which it builds whole.
func pick(c *Call, of *engine.Node, passes func(s *shape.Shape) bool) *engine.Node {
	inverse := c.Inverse
	return c.Each(engine.Each{Key: c.Key(), Kind: c.Kind, Subject: of, Filter: true, Movable: true, Do: func(v *engine.Visit, s *shape.Shape) {
		if passes(s) != inverse {
			v.Emit(*s)
		}
	}})
}

// isPlain reports whether a layer's patches show its members: it is merged, and has no properties.
func isPlain(n *engine.Node) bool { return n.Merged && !n.Tagged }

func buildWithArea(c *Call) *engine.Node {
	areas := c.Areas("area")
	bound := areas.bound()
	return filter(c, engine.Selection{Reach: wireLength(c, bound)}, func(f *shape.Facts) (bool, bool) {
		area := float64(f.TwiceArea / 2)
		return areas.Holds(area), area >= bound
	})
}

// wireLength returns the length at which a wire of usual width has some area.
func wireLength(c *Call, area float64) int64 {
	return int64(min(3*math.Sqrt(max(area, 1)), 2*float64(c.Micron)))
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

// bound returns the measure from which on the interval holds all, or none.
func (i Interval) bound() float64 {
	if math.IsInf(i.Below, 1) {
		return i.Least
	}
	return i.Below
}

func buildWithPerimeter(c *Call) *engine.Node {
	a, lengths := c.Subject(), c.Lengths("perimeter")
	if a.Slanted {
		return pick(c, a, func(s *shape.Shape) bool { return lengths.Holds(float64(s.Perimeter())) })
	}
	bound := lengths.bound()
	return filter(c, engine.Selection{Detailed: true}, func(f *shape.Facts) (bool, bool) {
		least := float64(2 * (f.Bounds.Width() + f.Bounds.Height()))
		return lengths.Holds(max(float64(f.Perimeter.Units()), least)), least >= bound
	})
}

// bySide returns the filters on a side of the bounding box.
func bySide(name, side string, measure func(geom.Rect) int64) []*Op {
	return withInverse(Op{
		Name: "with_" + name, On: shape.Polygons, Params: []Param{{Name: "length", Type: Lengths}},
		Doc: "the polygons whose bounding box has min <= " + side + " < max",
		Gauge: func(e *Expr) Gauge {
			return Gauge{"length", e.Range("length").limit(math.Inf(1)), func(s *shape.Shape, unit float64) float64 {
				return float64(measure(s.Bounds)) * unit
			}}
		},
		Build: func(c *Call) *engine.Node {
			lengths := c.Lengths("length")
			bound := lengths.bound()
			return filter(c, engine.Selection{}, func(f *shape.Facts) (bool, bool) {
				length := float64(measure(f.Bounds))
				return lengths.Holds(length), length >= bound
			})
		},
	}, "without_"+name, "the polygons whose bounding box has any other "+side)
}

// byRatio returns the filters on a ratio of a polygon's bounds and area.
func byRatio(name, ratio string, measure func(*shape.Facts) float64) []*Op {
	return withInverse(Op{
		Name: "with_" + name, On: shape.Polygons, Params: []Param{{Name: "ratio", Type: Ratios}},
		Doc: "the polygons with min <= ratio <= max, of " + ratio,
		Build: func(c *Call) *engine.Node {
			ratios := c.Range("ratio").closed()
			return filter(c, engine.Selection{}, func(f *shape.Facts) (bool, bool) { return ratios.Holds(measure(f)), false })
		},
	}, "without_"+name, "the polygons with any other ratio of "+ratio)
}
