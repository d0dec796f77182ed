package region

import (
	"math"

	"github.com/layq/layq/drc/internal/expr"
	"github.com/layq/layq/geom"
)

// A Pair is the parts of two edges that lie too close, each with its inside on the right.
type Pair struct {
	First, Second geom.Edge
	I, J          int32   // the whole edges' numbers
	Degrees       float64 // the inner angle, if the pair marks a corner
}

// Touches reports whether the edges, or the space between them, touch window.
func (p *Pair) Touches(window geom.Rect) bool {
	bounds := p.Bounds()
	if window.Contains(bounds) || !window.Touches(bounds) {
		return window.Contains(bounds)
	}
	outline := p.Outline()
	return geom.Polygon(outline[:]).Touches(window)
}

// Bounds returns the least rectangle around both edges.
func (p *Pair) Bounds() geom.Rect { return p.First.Bounds().Union(p.Second.Bounds()) }

// Outline returns the four points around the space between the edges.
func (p *Pair) Outline() [4]geom.Point {
	if p.First.Along(p.Second) > 0 {
		return [4]geom.Point{p.First.A, p.First.B, p.Second.B, p.Second.A}
	}
	return [4]geom.Point{p.First.A, p.First.B, p.Second.A, p.Second.B}
}

// Distance returns the least distance between the edges.
func (p *Pair) Distance() float64 {
	e, f := p.First, p.Second
	if e.Meets(f) {
		return 0
	}
	return min(e.Distance(f.A), e.Distance(f.B), f.Distance(e.A), f.Distance(e.B))
}

// A Check is a distance that two sides must keep.
type Check struct {
	A, B     Side // equal for a check of one layer
	Distance int32
	Metric   expr.Metric
}

// Pairs visits the pairs of edges that violate c, shielded or not. The visit must not use w.
func (w *Workspace) Pairs(c Check, visit func(Pair)) {
	w.near(c.A, c.B, c.Distance, func(i, j int32) {
		if pair, violates := c.Pair(i, j); violates {
			visit(pair)
		}
	})
}

// Pair tests edge i of c.A against edge j of c.B.
func (c *Check) Pair(i, j int32) (pair Pair, violates bool) {
	e, f := c.A.facing(i), c.B.facing(j)
	if e.Along(f) >= 0 {
		return pair, false
	}
	part := c.partInZone
	if !e.Slanted() && !f.Slanted() {
		part = c.parallelPartInZone
	} else if e, f = c.shortened(e, f), c.shortened(f, e); e.A == e.B || f.A == f.B {
		return pair, false
	}
	if pair.Second, violates = part(e, f); !violates {
		return pair, false
	}
	if pair.First, violates = part(f, e); !violates {
		return pair, false
	}
	if c.A.Inward {
		pair.First = pair.First.Reversed()
	}
	if c.B.Inward {
		pair.Second = pair.Second.Reversed()
	}
	pair.I, pair.J = i, j
	if c.A == c.B && CompareEdges(pair.First, pair.Second) > 0 {
		pair = Pair{First: pair.Second, Second: pair.First, I: j, J: i}
	}
	return pair, true
}

// shortened cuts an axis-parallel edge to where it can matter to the other.
// The arithmetic then does not depend on where a frame has cut it.
func (c *Check) shortened(e, other geom.Edge) geom.Edge {
	if e.Slanted() {
		return e
	}
	near := other.Bounds().Grow(int64(c.Distance)*3/2 + 1).Intersect(e.Bounds())
	return geom.Edge{A: clampTo(e.A, near), B: clampTo(e.B, near)}
}

// overhang returns how far the zone reaches past the ends of its edge, at a depth in front of it.
func (c *Check) overhang(depth float64) float64 {
	d := float64(c.Distance)
	switch c.Metric {
	case expr.Projection:
		return 0
	case expr.Square:
		return d
	}
	return math.Sqrt((d - depth) * (d + depth))
}

// parallelPartInZone is partInZone for axis-parallel edges that head opposite ways.
func (c *Check) parallelPartInZone(e, f geom.Edge) (part geom.Edge, some bool) {
	s, vertical := spanOf(e)
	t, _ := spanOf(f)
	depth, gap := (s.At-t.At)*s.Sign, max(s.Lo, t.Lo)-min(s.Hi, t.Hi)
	if depth < 0 || depth >= c.Distance || depth == 0 && gap > 0 {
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
func (c *Check) partInZone(e, f geom.Edge) (part geom.Edge, some bool) {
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
		if depth0 < 0 || math.Round(depth0) >= d || depth0 == 0 && !e.Meets(f) {
			return part, false
		}
		overhang := c.overhang(depth0)
		inside = along.between(-overhang, length+overhang)
	case c.Metric == expr.Euclidean:
		inside = along.between(0, length).and(depth.between(0, d))
		inside = inside.or(inDisc(along, depth, d)).or(inDisc(line{along0 - length, along.slope}, depth, d))
		inside = inside.and(depth.between(0, math.Inf(1)))
	default:
		overhang := c.overhang(0)
		inside = along.between(-overhang, length+overhang).and(depth.between(0, d))
	}
	if inside = inside.and(interval{0, 1}); (inside.to-inside.from)*f.Length() <= hair {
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
	if low < l.start && l.start < high {
		return interval{0, 1}
	}
	return interval{}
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
