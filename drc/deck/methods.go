package deck

import (
	"go.starlark.net/syntax"

	"github.com/layq/layq/drc"
)

// A method applies an operation of package drc to its receiver.
type method func(receiver drc.Result, c *call) drc.Result

var polygonOperators = map[syntax.Token]func(a, b drc.Polygons) drc.Polygons{
	syntax.AMP:        drc.Polygons.And,
	syntax.PIPE:       drc.Polygons.Or,
	syntax.PLUS:       drc.Polygons.Or,
	syntax.MINUS:      drc.Polygons.Not,
	syntax.CIRCUMFLEX: drc.Polygons.Xor,
}

var edgeOperators = map[syntax.Token]func(drc.Edges, drc.Polygons) drc.Edges{
	syntax.AMP:   drc.Edges.And,
	syntax.MINUS: drc.Edges.Not,
}

var polygonMethods = map[string]method{
	"merged":  plain(itself[drc.Polygons]),
	"sized":   sized,
	"snapped": onGrid(drc.Polygons.Snapped),
	"holes":   plain(drc.Polygons.Holes),
	"edges":   plain(drc.Polygons.Edges),

	"interacting":     against(drc.Polygons.Interacting),
	"not_interacting": against(drc.Polygons.NotInteracting),
	"inside":          against(drc.Polygons.Inside),
	"not_inside":      against(drc.Polygons.NotInside),
	"outside":         against(drc.Polygons.Outside),
	"not_outside":     against(drc.Polygons.NotOutside),
	"with_area":       ranged(drc.Polygons.WithArea),
	"with_holes":      plain(drc.Polygons.WithHoles),
	"without_holes":   plain(drc.Polygons.WithoutHoles),
	"rectangles":      plain(drc.Polygons.Rectangles),
	"non_rectangles":  plain(drc.Polygons.NonRectangles),
	"squares":         plain(drc.Polygons.Squares),
	"non_squares":     plain(drc.Polygons.NonSquares),

	"width":      checkOfOne(drc.Polygons.Width),
	"space":      checkOfOne(drc.Polygons.Space),
	"notch":      checkOfOne(drc.Polygons.Notch),
	"isolated":   checkOfOne(drc.Polygons.Isolated),
	"separation": checkOfTwo(drc.Polygons.Separation),
	"overlap":    checkOfTwo(drc.Polygons.Overlap),
	"enclosed":   checkOfTwo(drc.Polygons.Enclosed),
	"enclosing":  checkOfTwo(drc.Polygons.Enclosing),
	"ongrid":     onGrid(drc.Polygons.OnGrid),
	"with_angle": withAngle,
}

var edgeMethods = map[string]method{
	"merged":         plain(itself[drc.Edges]),
	"inside_part":    against(drc.Edges.InsidePart),
	"with_length":    byLength(drc.Edges.OfLength, drc.Edges.WithLength),
	"without_length": byLength(drc.Edges.NotOfLength, drc.Edges.WithoutLength),
	"corners":        plain(drc.Edges.Corners),
	"width":          checkOfOne(drc.Edges.Width),
	"space":          checkOfOne(drc.Edges.Space),
	"separation":     checkOfTwo(drc.Edges.Separation),
}

var pairMethods = map[string]method{
	"first_edges":  plain(drc.EdgePairs.FirstEdges),
	"second_edges": plain(drc.EdgePairs.SecondEdges),
	"polygons":     plain(drc.EdgePairs.Polygons),
}

func itself[T drc.Result](a T) T { return a }

func plain[T, R drc.Result](op func(T) R) method {
	return func(a drc.Result, c *call) drc.Result {
		c.bind(0)
		return op(a.(T))
	}
}

func against[T drc.Result](op func(T, drc.Polygons) T) method {
	return func(a drc.Result, c *call) drc.Result {
		c.bind(1, "other")
		return op(a.(T), other[drc.Polygons](c))
	}
}

func sized(a drc.Result, c *call) drc.Result {
	c.bind(1, "distance")
	return a.(drc.Polygons).Sized(c.number("distance"))
}

func onGrid[R drc.Result](op func(drc.Polygons, float64) R) method {
	return func(a drc.Result, c *call) drc.Result { return op(a.(drc.Polygons), c.grid()) }
}

func ranged[T drc.Result](op func(T, float64, float64) T) method {
	return func(a drc.Result, c *call) drc.Result {
		least, below := c.bounds()
		return op(a.(T), least, below)
	}
}

// byLength takes one bare number as the length itself, as KLayout does.
func byLength(exact func(drc.Edges, float64) drc.Edges, within func(drc.Edges, float64, float64) drc.Edges) method {
	return func(a drc.Result, c *call) drc.Result {
		if len(c.args) != 1 || len(c.kwargs) != 0 {
			return ranged(within)(a, c)
		}
		c.bind(1, "length")
		return exact(a.(drc.Edges), c.measure("length"))
	}
}

// withAngle refuses one bare number, which to KLayout is an exact angle and here would be a minimum.
func withAngle(a drc.Result, c *call) drc.Result {
	if len(c.args) == 1 && len(c.kwargs) == 0 {
		c.failf("give a range of degrees, such as with_angle(0, 90)")
	}
	least, below := c.bounds()
	return a.(drc.Polygons).WithAngle(least, min(below, 360))
}

func checkOfOne[T drc.Result](op func(T, float64, ...drc.CheckOption) drc.EdgePairs) method {
	return func(a drc.Result, c *call) drc.Result {
		c.bind(1, "distance", "metric", "shielded")
		return op(a.(T), c.measure("distance"), c.checkOptions()...)
	}
}

func checkOfTwo[T drc.Result](op func(T, T, float64, ...drc.CheckOption) drc.EdgePairs) method {
	return func(a drc.Result, c *call) drc.Result {
		c.bind(2, "other", "distance", "metric", "shielded")
		return op(a.(T), other[T](c), c.measure("distance"), c.checkOptions()...)
	}
}
