package drc_test

import (
	"math"
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
)

// A slowCheck is the brute-force version of the distance checks on axis-parallel edges. It tries every pair, and every shield.
type slowCheck struct {
	a, b             []side // b is nil for a check of one layer
	aInward, bInward bool
	distance         int32
	metric           drc.CheckOption
	same, different  bool // the polygons must be so
	unshielded       bool
}

// inZone returns the part of f that lies in the zone on the left of e.
func (c *slowCheck) inZone(e, f geom.Edge) (geom.Edge, bool) {
	ux, uy := e.Delta()
	length := max(ux, -ux, uy, -uy)
	ux, uy = ux/length, uy/length
	along := func(p geom.Point) float64 { return float64(int64(p.X-e.A.X)*ux + int64(p.Y-e.A.Y)*uy) }
	depth, d := float64(ux*int64(f.A.Y-e.A.Y)-uy*int64(f.A.X-e.A.X)), float64(c.distance)
	if e.Turn(f) != 0 || e.Along(f) > 0 || depth < 0 || depth >= d || depth == 0 && !e.Meets(f) {
		return f, false
	}
	overhang := [...]float64{drc.Euclidean: math.Sqrt(d*d - depth*depth), drc.Projection: 0, drc.Square: d}[c.metric]
	from, to := min(along(f.A), float64(length)+overhang), max(along(f.B), -overhang)
	at := func(t float64) geom.Point {
		back := int64(along(f.A) - math.Round(t))
		return pt(f.A.X-int32(back*ux), f.A.Y-int32(back*uy))
	}
	return geom.Edge{A: at(from), B: at(to)}, from > to
}

func facing(e geom.Edge, inward bool) geom.Edge {
	if inward {
		return e.Reversed()
	}
	return e
}

// common returns what the axis-parallel edge e has in common with f, which it meets.
func common(e, f geom.Edge) [4]float64 {
	if e.Turn(f) == 0 {
		r := e.Bounds().Intersect(f.Bounds())
		return [4]float64{float64(r.MinX), float64(r.MinY), float64(r.MaxX), float64(r.MaxY)}
	}
	dx, dy := f.Delta()
	x, y := float64(e.A.X), float64(e.A.Y)
	if e.A.X == e.B.X {
		y = float64(int64(f.A.Y)*dx+int64(e.A.X-f.A.X)*dy) / float64(dx)
	} else {
		x = float64(int64(f.A.X)*dy+int64(e.A.Y-f.A.Y)*dx) / float64(dy)
	}
	return [4]float64{x, y, x, y}
}

func (c *slowCheck) pairs() (pairs [][2]geom.Edge) {
	b := c.b
	if b == nil {
		b = c.a
	}
	for _, e := range c.a {
		near := e.Bounds().Grow(int64(c.distance))
		for _, f := range b {
			if !near.Touches(f.Bounds()) || c.same && e.polygon != f.polygon || c.different && e.polygon == f.polygon {
				continue
			}
			second, inFirst := c.inZone(facing(e.Edge, c.aInward), facing(f.Edge, c.bInward))
			if !inFirst {
				continue
			}
			first, inSecond := c.inZone(facing(f.Edge, c.bInward), facing(e.Edge, c.aInward))
			if inSecond && (c.unshielded || !c.shielded(e, f, geom.Edge{A: first.A, B: second.B}, geom.Edge{A: first.B, B: second.A})) {
				pairs = append(pairs, [2]geom.Edge{facing(first, c.aInward), facing(second, c.bInward)})
			}
		}
	}
	return pairs
}

func (c *slowCheck) shielded(e, f side, one, other geom.Edge) bool {
	shields := func(g side) bool {
		return g.Bounds().Touches(one.Bounds()) && g.Meets(one) && g.Meets(other) && common(g.Edge, one) != common(g.Edge, other)
	}
	return slices.ContainsFunc(c.b, func(g side) bool { return g != f && shields(g) }) ||
		slices.ContainsFunc(c.a, func(g side) bool {
			return g != e && (c.b != nil || g != f) && (g.polygon == e.polygon || c.b == nil && !c.same) && shields(g)
		})
}

func (c slowCheck) markers() (texts []string) {
	for _, pair := range c.pairs() {
		if order := slices.CompareFunc([]geom.Point{pair[0].A, pair[0].B}, []geom.Point{pair[1].A, pair[1].B}, geom.Point.Compare); c.b == nil &&
			order > 0 {
			continue
		}
		texts = append(texts, pair[0].String()+pair[1].String())
	}
	slices.Sort(texts)
	return slices.Compact(texts)
}
