package op

import (
	"math"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var vertexChecks = append([]*Op{
	{
		Name: "ongrid", On: shape.Polygons, Gives: shape.Pairs, Build: buildOnGrid, Gauge: gridGauge,
		Params: []Param{{Name: "grid", Type: Limit}, {Name: "grid_y", Type: Limit, Optional: true}},
		Doc:    "each vertex that is off the grid, as a pair of four equal points",
	},
	{
		Name: "with_angle", On: shape.Polygons, Gives: shape.Pairs, Params: []Param{{Name: "angle", Type: Angles}}, DecksOnly: true,
		Build: buildCornerMarks, Gauge: angleGauge,
		Doc: "each corner with min <= inner angle < max, as a pair of the ends of its edges",
	},
	{
		Name: "corners", On: shape.Edges, Gives: shape.Polygons, Build: buildEdgeCorners, DecksOnly: true,
		Doc: "a square, two database units wide, around each point where two of the edges form a convex corner",
	},
	{
		Name: "corners", On: shape.Polygons, GivesFor: markKind, RawFor: func(e *Expr) bool { return e.Kind == shape.Edges }, Build: buildCorners,
		Params: []Param{
			{Name: "angle", Type: Angles, Optional: true}, Option("form", Word, "as_boxes", "as_dots", "as_edges", "as_edge_pairs"),
			Option("absolute", Flag), Option("negative", Flag),
		},
		Doc: "a mark at each corner with min <= turn <= max, or if negative at each other. A convex corner turns by less than 0 degrees",
	},
}, withoutSelecting(withInverse(Op{
	Name: "with_angle", On: shape.Polygons, Gives: shape.Pairs, Params: []Param{{Name: "angle", Type: Angles}}, Gauge: angleGauge,
	Doc:   "each corner with min <= inner angle < max, or of one given angle, as the pair of its edges",
	Build: func(c *Call) *engine.Node { return corners(c, innerAngleTest(c)) },
}, "without_angle", "each corner of any other inner angle, as the pair of its edges"))...)

func withoutSelecting(ops []*Op) []*Op {
	for _, o := range ops {
		o.Selects = false
	}
	return ops
}

// gridUnits returns the least number of database units that is a multiple of a grid, or 1 for no grid.
// So the check is exact in any unit: on a layout in units of 2 nm, the points of a 5 nm grid lie 5 units apart.
func gridUnits(c *Call, grid float64) int32 {
	for multiple := 1.0; multiple <= 1000 && !c.session.RoundsValues; multiple++ {
		if units, exact := c.whole(multiple * grid / c.Unit); exact && units >= 1 {
			return c.inRange(units, grid)
		}
	}
	return max(c.Units(grid), 1)
}

func buildOnGrid(c *Call) *engine.Node {
	grid := geom.Point{X: gridUnits(c, c.Number("grid"))}
	grid.Y = grid.X
	if c.Has("grid_y") {
		grid.Y = gridUnits(c, c.Number("grid_y"))
	}
	if c.Number("grid") == 0 && !c.Has("grid_y") && !c.session.RoundsValues {
		return c.Failf("a grid of 0 um is out of range")
	}
	a := c.Subject()
	if !isPlain(a) {
		return c.Each(engine.Each{Key: c.Key(), Kind: shape.Pairs, Subject: a, Rectilinear: true, Do: func(v *engine.Visit, s *shape.Shape) {
			for e := range s.Edges {
				if p := e.A; p.X%grid.X|p.Y%grid.Y != 0 {
					v.Emit(v.Arena.Of(p, p, p, p))
				}
			}
		}})
	}
	k := c.on(a)
	k.Grid = grid
	k.Shapes = func(s *engine.Scope, window geom.Rect, pairs []shape.Shape) []shape.Shape {
		for _, p := range s.Patch(a, window).AppendOffGrid(nil, grid, window) {
			pairs = append(pairs, s.Arena.Of(p, p, p, p))
		}
		return pairs
	}
	return c.Add(k)
}

// gridGauge measures how far a vertex is from the nearest point of the grid.
func gridGauge(e *Expr) Gauge {
	grids := [2]float64{e.Number("grid"), e.Number("grid")}
	if e.Args["grid_y"] != nil {
		grids[1] = e.Number("grid_y")
	}
	return Gauge{Quantity: "distance", Measure: func(s *shape.Shape, unit float64) float64 {
		var off [2]float64
		for axis, coordinate := range [2]int32{s.Points[0].X, s.Points[0].Y} {
			if grids[axis] > 0 {
				off[axis] = math.Remainder(float64(coordinate), grids[axis]/unit)
			}
		}
		return math.Hypot(off[0], off[1]) * unit
	}}
}

func angleGauge(e *Expr) Gauge {
	return Gauge{"angle", e.Range("angle").limit(360), func(s *shape.Shape, _ float64) float64 {
		return 180 + shape.Turn(s.First(), s.Second())
	}}
}

// A turnTest picks corners by their [shape.Turn].
type turnTest func(degrees float64) bool

func innerAngleTest(c *Call) turnTest {
	angles, inverse := c.Range("angle").halfOpen(), c.Inverse
	return func(turn float64) bool { return angles.Holds(180+turn) != inverse }
}

func buildCorners(c *Call) *engine.Node { return corners(c, cornerTest(c)) }

func cornerTest(c *Call) turnTest {
	angles, absolute, negative := c.Range("angle").closed(), c.Flag("absolute"), c.Flag("negative")
	return func(turn float64) bool {
		if absolute {
			return angles.Holds(math.Abs(turn)) != negative
		}
		return angles.holdsTurn(turn) != negative
	}
}

// holdsTurn is like Holds for a turn in degrees, so that 270 is -90. An open end stands for half a circle.
func (i Interval) holdsTurn(turn float64) bool {
	if math.IsInf(i.Least, 0) || math.IsInf(i.Below, 0) {
		return i.Holds(turn)
	}
	return i.Holds(turn) || i.Holds(turn+360) || i.Holds(turn-360)
}

// corners marks the receiver's corners that pass a test, in the kind of the result.
func corners(c *Call, passes turnTest) *engine.Node {
	a, kind := c.Subject(), c.Kind
	if !isPlain(a) || a.Apart {
		each := engine.Each{Subject: a, Reach: 1, Rectilinear: true, Movable: true}
		if kind == shape.Pairs {
			each.Reach = engine.Anywhere
		}
		return convert(c, each, func(v *engine.Visit, s *shape.Shape) {
			for in, out := range s.Corners {
				if passes(shape.Turn(in, out)) {
					v.Inherit(v.Arena.Corner(kind, in, out))
				}
			}
		})
	}
	k := c.on(a)
	k.Extent, k.Reach = a.Extent.Grow(1), 1
	if kind != shape.Pairs {
		k.Shapes = func(s *engine.Scope, window geom.Rect, marks []shape.Shape) []shape.Shape {
			for _, corner := range s.Patch(a, window.Grow(1)).AppendTurns(nil, passes, window.Grow(1)) {
				marks = append(marks, s.Arena.Corner(kind, corner.In, corner.Out))
			}
			return marks
		}
		return c.Add(k)
	}
	// A pair includes the space between its edges, which may lie far from the corner.
	k.Stage = engine.StageOf(func(t engine.Tile, pairs []shape.Shape) []shape.Shape {
		for _, corner := range t.Patch(a, t.Part()).AppendTurns(nil, passes, t.Part()) {
			if t.IsHome(new(t.Arena.Of(corner.In.B)), shape.Labels) {
				pairs = append(pairs, t.Arena.Corner(kind, t.WholeEdge(a, corner.In, t.Part()), t.WholeEdge(a, corner.Out, t.Part())))
			}
		}
		return pairs
	})
	return c.Add(k)
}

func buildCornerMarks(c *Call) *engine.Node {
	a, passes, length := c.Geometry(c.Receiver), innerAngleTest(c), c.Micron/4
	k := c.on(a)
	k.Reach = 2 * length
	k.Shapes = func(s *engine.Scope, window geom.Rect, pairs []shape.Shape) []shape.Shape {
		near := window.Grow(length)
		for _, corner := range s.Patch(a, near.Grow(length)).AppendTurns(nil, passes, near) {
			pairs = append(pairs, s.Arena.Pair(start(corner.In.Reversed(), length).Reversed(), start(corner.Out, length), false))
		}
		return pairs
	}
	return c.Add(k)
}

// start returns the start of e, as far as length along either axis.
func start(e geom.Edge, length int64) geom.Edge {
	dx, dy := e.Delta()
	share := min(float64(length)/float64(max(dx, -dx, dy, -dy)), 1)
	e.B = geom.Point{X: e.A.X + int32(math.Round(share*float64(dx))), Y: e.A.Y + int32(math.Round(share*float64(dy)))}
	return e
}

func buildEdgeCorners(c *Call) *engine.Node {
	a := c.Geometry(c.Receiver)
	k := c.on(a)
	k.Extent, k.Reach = a.Extent.Grow(1), 1
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		sweep := s.Work.NewSweep(frame)
		for _, p := range s.Patch(a, frame.Grow(1)).AppendCorners(nil) {
			sweep.AddBox(geom.RectOf(p, p).Grow(1), 1)
		}
		return s.Merged(sweep, region.Positive)
	}
	return c.Add(k)
}
