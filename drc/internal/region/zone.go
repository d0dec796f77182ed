package region

import (
	"math"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A Pair is the parts of two edges that lie too close, each with its inside on the right.
type Pair struct {
	First, Second geom.Edge
	I, J          int32 // the whole edges' numbers
}

// Touches reports whether the edges, or the space between them, touch window.
func (p *Pair) Touches(window geom.Rect) bool { return shape.PairTouches(p.First, p.Second, window) }

// Bounds returns the least rectangle around both edges.
func (p *Pair) Bounds() geom.Rect { return p.First.Bounds().Union(p.Second.Bounds()) }

// Swapped returns the pair with its second edge first.
func (p *Pair) Swapped() Pair { return Pair{p.Second, p.First, p.J, p.I} }

// A Metric is the shape of the zone in front of an edge.
type Metric uint8

// The zone is as deep as the distance to keep.
const (
	Euclidean  Metric = iota // with a quarter disc at each end
	Projection               // no longer than the edge
	Square                   // longer than the edge by its depth at each end
)

// A Contact says which edges on one line violate a check, if they face each other and share a point.
type Contact uint8

// From most to fewest.
const (
	AnyContact  Contact = iota
	AlongLength         // not those that only touch at a corner
	NoContact
)

// A Clearance is the rule that two edges must keep.
type Clearance struct {
	Distance int32
	Metric   Metric
	Contact  Contact
	// Tips counts two edges that meet at an angle even if that point is all that one has in the other's zone.
	Tips bool
	// AngleLimit is in degrees: edges that enclose this angle or more are not checked. Zero stands for 90.
	AngleLimit float64
	// The length by which the edges project on each other must be at least
	// LeastProjection, and less than ProjectionLimit unless that is zero.
	LeastProjection, ProjectionLimit int64
}

// A Check is a clearance between two sides.
type Check struct {
	Clearance
	A, B Side // equal for a check of one layer
}

// Pairs visits the pairs of edges that violate c, shielded or not, but for the
// limits on their projection, which need whole edges. The visit must not use w, or keep the pair.
func (w *Workspace) Pairs(c Check, visit func(*Pair)) {
	var pair Pair
	test := func(i, j int32) {
		e, f := c.A.Edge(i), c.B.Edge(j)
		if !c.withinAngle(c.A.facing(e), c.B.facing(f)) { // as most neighbours in an outline are not
			return
		}
		var violates bool
		pair, violates = c.Pair(e, f, i, j)
		if violates {
			visit(&pair)
		}
	}
	testParallel := func(i, j int32) {
		if c.parallelPair(&pair, i, j) {
			visit(&pair)
		}
	}
	if c.AngleLimit != 0 && c.AngleLimit <= 1 {
		testParallel = test
	}
	w.nearParallel(c.A, c.B, c.Distance, c.sideways(), testParallel)
	w.nearSlanted(c.A, c.B, c.Distance, test)
	if c.AngleLimit > 90 {
		nearAcross(c.A, c.B, c.Distance, test)
	}
}

// sideways returns the least gap along their length at which two parallel edges cannot violate.
func (c *Clearance) sideways() int32 {
	if c.Metric == Projection {
		return 0
	}
	return c.Distance
}

// parallelPair is [Check.Pair] for axis-parallel edges that face each other closer than the distance.
func (c *Check) parallelPair(pair *Pair, i, j int32) (violates bool) {
	s, axis := c.A.span(i)
	t, _ := c.B.span(j)
	depth, gap := max(s.At-t.At, t.At-s.At), max(s.Lo, t.Lo)-min(s.Hi, t.Hi)
	overhang := c.overhang(float64(depth))
	if float64(gap) >= overhang || depth == 0 && !c.Contact.violates(int64(gap)) {
		return false
	}
	by := int32(overhang + 0.5)
	s.Lo, s.Hi, t.Lo, t.Hi = max(s.Lo, t.Lo-by), min(s.Hi, t.Hi+by), max(t.Lo, s.Lo-by), min(t.Hi, s.Hi+by)
	pair.I, pair.J = i, j
	if axis == 0 {
		pair.First, pair.Second = s.vertical(), t.vertical()
	} else {
		pair.First, pair.Second = s.horizontal(), t.horizontal()
	}
	if c.A == c.B && CompareEdges(pair.First, pair.Second) > 0 {
		*pair = pair.Swapped()
	}
	return true
}

// Pair tests e, which is edge i of c.A or all of it, against f, which is edge j of c.B or all of it.
func (c *Check) Pair(e, f geom.Edge, i, j int32) (pair Pair, violates bool) {
	pair.First, pair.Second, violates = c.Parts(c.A.facing(e), c.B.facing(f))
	if !violates {
		return pair, false
	}
	pair = Pair{c.A.facing(pair.First), c.B.facing(pair.Second), i, j}
	if c.A == c.B && CompareEdges(pair.First, pair.Second) > 0 {
		pair = pair.Swapped()
	}
	return pair, true
}

// Parts returns the part of each edge that lies in the other's zone. Both look to their left.
func (c *Clearance) Parts(e, f geom.Edge) (ofE, ofF geom.Edge, violates bool) {
	if !c.withinAngle(e, f) {
		return e, f, false
	}
	part := c.partInZone
	if !e.Slanted() && !f.Slanted() && e.Turn(f) == 0 {
		part = c.parallelPartInZone
	} else {
		e, f = c.shortened(e, f), c.shortened(f, e)
		if e.A == e.B || f.A == f.B {
			return e, f, false
		}
	}
	ofF, someOfF := part(e, f)
	if !someOfF && (!c.Tips || e.Turn(f) == 0) {
		return e, f, false
	}
	ofE, someOfE := part(f, e)
	if c.Tips && someOfE != someOfF && e.Turn(f) != 0 && e.Meets(f) {
		at := Crossing(e, f)
		if someOfE {
			return ofE, geom.Edge{A: at, B: at}, true
		}
		return geom.Edge{A: at, B: at}, ofF, true
	}
	return ofE, ofF, someOfE && someOfF
}

// PartNear returns the part of e, which looks to its left, that has a dot in its zone. If e is a dot too, the metric does not matter.
func (c *Clearance) PartNear(e geom.Edge, dot geom.Point) (part geom.Edge, some bool) {
	touches := c.Contact == AnyContact && c.Distance > 0
	if e.A == e.B {
		return e, geom.Edge{A: e.A, B: dot}.Length() < float64(c.Distance) && (e.A != dot || touches)
	}
	ex, ey := e.Delta()
	length := e.Length()
	along, depth := float64(ex*int64(dot.X-e.A.X)+ey*int64(dot.Y-e.A.Y))/length, float64(cross(e, dot))/length
	beyond := max(-along, along-length, 0)
	if depth < 0 || depth >= float64(c.Distance) || depth == 0 && (beyond > 0 || !touches) {
		return part, false
	}
	overhang := c.overhang(depth)
	from, to := max(along-overhang, 0), min(along+overhang, length)
	return geom.Edge{A: pointAlong(e, from/length), B: pointAlong(e, to/length)}, beyond == 0 || beyond < overhang
}

func (c *Clearance) withinAngle(e, f geom.Edge) bool {
	if c.AngleLimit == 0 || c.AngleLimit == 90 {
		return e.Along(f) < 0
	}
	// Cosines are compared, as in KLayout. So a limit under a thousandth of a degree admits not even parallel edges.
	const hair, radians = 1e-10, math.Pi / 180
	if !e.Slanted() && !f.Slanted() && c.AngleLimit > 1 {
		return e.Along(f) < 0 || e.Along(f) == 0 && c.AngleLimit > 90+1e-8
	}
	return math.Cos(Degrees(e, f.Reversed())*radians) > math.Cos(min(c.AngleLimit, 180)*radians)+hair
}

// Degrees returns the angle between the headings of two edges, from 0 to 180.
func Degrees(e, f geom.Edge) float64 {
	ex, ey := e.Delta()
	fx, fy := f.Delta()
	return math.Atan2(math.Abs(float64(ex*fy-ey*fx)), float64(ex*fx+ey*fy)) * 180 / math.Pi
}

// LimitsProjection reports whether [Clearance.Projects] can be false.
func (c *Clearance) LimitsProjection() bool { return c.LeastProjection > 0 || c.ProjectionLimit > 0 }

// Projects reports whether either of two whole edges projects on the other by a length within the limits.
func (c *Clearance) Projects(e, f geom.Edge) bool {
	within := func(length int64) bool {
		return length >= c.LeastProjection && (c.ProjectionLimit == 0 || length < c.ProjectionLimit)
	}
	return within(projection(e, f)) || within(projection(f, e))
}

// projection returns the length of the part of f that lies beside e.
func projection(e, f geom.Edge) int64 {
	ex, ey := e.Delta()
	along := func(p geom.Point) float64 {
		return float64(ex*int64(p.X-e.A.X)+ey*int64(p.Y-e.A.Y)) / float64(ex*ex+ey*ey)
	}
	from, to := along(f.A), along(f.B)
	if from == to {
		return 0
	}
	beside := min(max(to, 0), 1) - min(max(from, 0), 1)
	return int64(math.Round(f.Length() * beside / (to - from)))
}

// shortened cuts an axis-parallel edge to where it can matter to the other.
// The arithmetic then does not depend on where a frame has cut it.
func (c *Clearance) shortened(e, other geom.Edge) geom.Edge {
	if e.Slanted() {
		return e
	}
	near := other.Bounds().Grow(int64(c.Distance)*3/2 + 1).Intersect(e.Bounds())
	return geom.Edge{A: clampTo(e.A, near), B: clampTo(e.B, near)}
}

// violates reports whether edges on one line violate a check, given the gap between them. An overlap is a negative gap.
func (c Contact) violates(gap int64) bool {
	return c == AnyContact && gap <= 0 || c == AlongLength && gap < 0
}

// gapBetween returns the gap along the x axis between two slanted edges on one line.
func gapBetween(e, f geom.Edge) int64 {
	shared := e.Bounds().Intersect(f.Bounds())
	return int64(shared.MinX) - int64(shared.MaxX)
}

// overhang returns how far the zone reaches past the ends of its edge, at a depth in front of it.
func (c *Clearance) overhang(depth float64) float64 {
	d := float64(c.Distance)
	switch c.Metric {
	case Projection:
		return 0
	case Square:
		return d
	}
	return math.Sqrt((d - depth) * (d + depth))
}

// parallelPartInZone is partInZone for axis-parallel edges that head opposite ways.
func (c *Clearance) parallelPartInZone(e, f geom.Edge) (part geom.Edge, some bool) {
	s, vertical := spanOf(e)
	t, _ := spanOf(f)
	depth, gap := (s.At-t.At)*s.Sign, max(s.Lo, t.Lo)-min(s.Hi, t.Hi)
	if depth < 0 || depth >= c.Distance || depth == 0 && !c.Contact.violates(int64(gap)) {
		return part, false
	}
	overhang := c.overhang(float64(depth))
	if float64(gap) >= overhang {
		return part, false
	}
	t.Lo, t.Hi = max(t.Lo, s.Lo-int32(overhang+0.5)), min(t.Hi, s.Hi+int32(overhang+0.5))
	if vertical {
		return t.vertical(), true
	}
	return t.horizontal(), true
}

// partInZone returns the part of f in the zone to the left of e:
//
//	  .-----------------.      Euclidean: with the quarter discs
//	 /  :             :  \     projection: without them
//	'---A------------>B---'    square: with squares in their place
func (c *Clearance) partInZone(e, f geom.Edge) (part geom.Edge, some bool) {
	const hair = 1e-7 // in database units: closer than this to the zone's border is on it
	d, length := float64(c.Distance), e.Length()
	ex, ey := e.Delta()
	local := func(p geom.Point) (along, depth float64) {
		return float64(ex*int64(p.X-e.A.X)+ey*int64(p.Y-e.A.Y)) / length, float64(cross(e, p)) / length
	}
	along0, depth0 := local(f.A)
	along1, depth1 := local(f.B)
	along, depth := line{along0, along1 - along0}, line{depth0, depth1 - depth0}

	var inside interval
	switch {
	case e.Turn(f) == 0:
		if depth0 < 0 || math.Round(depth0) >= d || depth0 == 0 && !c.Contact.violates(gapBetween(e, f)) {
			return part, false
		}
		overhang := c.overhang(depth0)
		inside = along.between(-overhang, length+overhang)
	case c.Metric == Euclidean:
		inside = along.within(0, length).and(depth.between(0, d))
		inside = inside.or(inDisc(along, depth, d)).or(inDisc(line{along0 - length, along.slope}, depth, d))
		inside = inside.and(depth.between(0, math.Inf(1)))
	default:
		overhang := c.overhang(0)
		inside = along.within(-overhang, length+overhang).and(depth.between(0, d))
	}
	inside = inside.and(interval{0, 1})
	if (inside.to-inside.from)*f.Length() <= hair {
		return part, false
	}
	return geom.Edge{A: pointAlong(f, inside.from), B: pointAlong(f, inside.to)}, true
}

func pointAlong(e geom.Edge, t float64) geom.Point {
	dx, dy := e.Delta()
	return geom.Point{X: e.A.X + int32(math.Round(t*float64(dx))), Y: e.A.Y + int32(math.Round(t*float64(dy)))}
}

// A line is a quantity that changes evenly along an edge, from t = 0 to 1.
type line struct{ start, slope float64 }

// An interval is a range of t, empty unless from < to.
type interval struct{ from, to float64 }

func (l line) between(low, high float64) interval {
	if l.slope != 0 {
		a, b := (low-l.start)/l.slope, (high-l.start)/l.slope
		return interval{min(a, b), max(a, b)}
	}
	if low <= l.start && l.start < high {
		return interval{0, 1}
	}
	return interval{}
}

// within is like between, but includes high.
func (l line) within(low, high float64) interval {
	if l.slope == 0 && l.start == high {
		return interval{0, 1}
	}
	return l.between(low, high)
}

// inDisc returns where the point (x, y) is within radius of the origin.
func inDisc(x, y line, radius float64) interval {
	speed := math.Hypot(x.slope, y.slope)
	miss := math.Abs(float64(x.start*y.slope)-float64(y.start*x.slope)) / speed
	if miss >= radius-1e-7 {
		return interval{}
	}
	nearest := -(float64(x.start*x.slope) + float64(y.start*y.slope)) / speed / speed
	half := math.Sqrt((radius-miss)*(radius+miss)) / speed
	return interval{nearest - half, nearest + half}
}

func (i interval) and(j interval) interval { return interval{max(i.from, j.from), min(i.to, j.to)} }

// or returns the least interval around both.
func (i interval) or(j interval) interval {
	if i.from >= i.to {
		return j
	}
	if j.from >= j.to {
		return i
	}
	return interval{min(i.from, j.from), max(i.to, j.to)}
}
