package op

import (
	"math"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/errkind"
)

// A Transform is the argument of transformed. It mirrors about the x axis, magnifies, rotates, and then moves by micrometres.
type Transform struct {
	Mirror                 bool
	Magnification, Degrees float64
	X, Y                   float64
}

var transforms = []*Op{
	{
		Name: "moved", InPlace: "move", On: shape.Any, Params: []Param{{Name: "dx", Type: Distance}, {Name: "dy", Type: Distance}},
		KeepsRaw: true,
		Doc:      "the shapes moved",
		Build: func(c *Call) *engine.Node {
			return transformed(c, geom.Place(geom.R0, geom.Point{X: c.Distance("dx"), Y: c.Distance("dy")}))
		},
	},
	{
		Name: "rotated", InPlace: "rotate", On: shape.Any, Params: []Param{{Name: "degrees", Type: Number}}, KeepsRaw: true,
		Doc: "the shapes rotated counterclockwise about the origin",
		Build: func(c *Call) *engine.Node {
			return transformedBy(c, Transform{Magnification: 1, Degrees: c.Number("degrees")})
		},
	},
	{
		Name: "scaled", InPlace: "scale", On: shape.Any, Params: []Param{{Name: "factor", Type: Number}}, KeepsRaw: true,
		Doc:   "the shapes magnified about the origin",
		Build: func(c *Call) *engine.Node { return transformedBy(c, Transform{Magnification: c.Number("factor")}) },
	},
	{
		Name: "transformed", InPlace: "transform", On: shape.Any, Params: []Param{{Name: "transform", Type: Value}}, KeepsRaw: true,
		Doc: "the shapes mirrored, magnified, rotated and moved, as a transform says",
		Build: func(c *Call) *engine.Node {
			t, isTransform := c.Args["transform"].(Transform)
			if !isTransform {
				return c.Failf("the argument must be a transform")
			}
			return transformedBy(c, t)
		},
	},
}

func transformedBy(c *Call, by Transform) *engine.Node {
	if !(by.Magnification > 0) {
		return c.Failf("the magnification must be above 0")
	}
	move := geom.Point{X: c.Units(by.X), Y: c.Units(by.Y)}
	t := geom.NewTransform(by.Mirror, by.Degrees, by.Magnification, move)
	if x, y := by.X/c.Unit, by.Y/c.Unit; math.Abs(x-float64(move.X))+math.Abs(y-float64(move.Y)) > 1e-6 {
		// Move on a finer grid, so that each vertex is rounded once.
		const fine = 1 << 20
		rest := geom.Point{X: int32(math.Round((x - float64(move.X)) * fine)), Y: int32(math.Round((y - float64(move.Y)) * fine))}
		t = geom.NewTransform(false, 0, 1.0/fine, move).After(geom.NewTransform(by.Mirror, by.Degrees, by.Magnification*fine, rest))
	}
	return transformed(c, t)
}

func transformed(c *Call, t geom.Transform) *engine.Node {
	a, kind := c.Bag(c.Receiver), c.Kind
	orientation, onGrid := t.Orientation()
	move := t.Point(geom.Point{})
	if onGrid && orientation == geom.R0 && move == (geom.Point{}) {
		return a
	}
	if a.Empty() {
		return c.Nothing(engine.Form{Kind: kind, Tagged: a.Tagged})
	}
	extent, fits := t.Bounds(a.Extent)
	if !fits {
		return c.Failf("%w", errkind.Newf(errkind.ErrOutOfRange, "the shapes would leave the range of coordinates"))
	}
	each := engine.Each{
		Key: engine.KeyOf("transformed", t), Kind: kind, Subject: a, Reach: engine.Anywhere, Extent: extent.Grow(1),
		Rectilinear: t.Rectilinear(), Tagged: a.Tagged,
		Do: func(v *engine.Visit, s *shape.Shape) {
			if image := v.Arena.Transformed(kind, s, t); kind != shape.Polygons || len(image.Points) > 2 {
				v.Emit(image)
			}
		},
	}
	if reach := int64(max(move.X, -move.X, move.Y, -move.Y)); onGrid && orientation == geom.R0 && reach <= 2*c.Micron {
		each.Reach = reach
	}
	return c.Each(each)
}
