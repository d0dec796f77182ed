package op

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var (
	edgeLengths = []Param{{Name: "length", Type: Lengths}}
	edgeAngles  = []Param{
		{Name: "angle", Type: Angles, Optional: true}, Option("direction", Word, "ortho", "diagonal", "diagonal_only"), Option("absolute", Flag),
	}
)

var edgeFilters = slices.Concat(
	withInverse(Op{
		Name: "with_length", On: shape.Edges, Params: edgeLengths, Build: buildWithLength, Gauge: limitedBy("length"),
		Doc: "the edges with min <= length < max, or of one given length",
	}, "without_length", "the edges of any other length"),
	withInverse(Op{
		Name: "with_angle", On: shape.Edges, Params: edgeAngles, Build: buildWithAngle,
		Doc: "the edges with min <= angle < max, or at one given angle to the x axis. Angles are over -90 and up to 90, or if absolute from 0",
	}, "without_angle", "the edges at any other angle"),
)

// hair is more than the error of floating point in an angle or a ratio.
const hair = 1e-10

// halfOpen returns the interval from r's minimum up to its maximum, or of its single value.
func (r Range) halfOpen() Interval {
	if r.Single {
		return r.closed()
	}
	return Interval{r.Min - hair, r.Max - hair}
}

// closed returns the interval that includes both ends of r.
func (r Range) closed() Interval { return Interval{r.Min - hair, r.Max + hair} }

// angleTest returns the test of with_angle on an edge.
func angleTest(e *Expr) func(geom.Edge) bool {
	if direction := e.Text("direction"); direction != "" {
		ortho, diagonal := direction != "diagonal_only", direction != "ortho"
		return func(edge geom.Edge) bool {
			if bounds := edge.Bounds(); edge.Slanted() {
				return diagonal && bounds.Width() == bounds.Height()
			}
			return ortho && edge.A != edge.B
		}
	}
	angles, absolute := e.Range("angle").halfOpen(), e.Flag("absolute")
	return func(edge geom.Edge) bool {
		if absolute {
			return angles.Holds(math.Abs(shape.Angle(edge)))
		}
		return angles.Holds(shape.Angle(edge))
	}
}

func buildWithAngle(c *Call) *engine.Node {
	if c.Has("angle") == c.Has("direction") {
		return c.Failf("give either an angle, or one of ortho, diagonal and diagonal_only")
	}
	passes := angleTest(c.Expr)
	if c.Kind == shape.Pairs {
		return filterPairs(c, passes)
	}
	return filterEdges(c, 1, passes)
}

func buildWithLength(c *Call) *engine.Node {
	lengths := c.Lengths("length")
	passes := func(e geom.Edge) bool { return lengths.Holds(math.Round(e.Length())) }
	if c.Kind == shape.Pairs {
		return filterPairs(c, passes)
	}
	return filterEdges(c, max(lengths.bound(), 0)+1, passes)
}

// filterEdges returns the receiver's edges that pass a test, or for the inverse operation those that fail it.
// The test must give the same for an axis-parallel edge as for any stretch of it that is at least reach long.
func filterEdges(c *Call, reach float64, passes func(geom.Edge) bool) *engine.Node {
	a, inverse := c.Subject(), c.Inverse
	if !isPlain(a) {
		return pick(c, a, func(s *shape.Shape) bool { return passes(s.First()) })
	}
	return c.FilterEdges(c.Key(), a, reach, func(e geom.Edge) bool { return passes(e) != inverse })
}
