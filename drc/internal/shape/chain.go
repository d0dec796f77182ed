package shape

import (
	"math"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/stroke"
)

// Chains joins edges, each to one that starts where it ends; of several, to the one that turns furthest right.
// A closed chain ends with its first point. Dots are left out. The edges must be in a fixed order.
func Chains(edges []geom.Edge) (chains []geom.Polygon) {
	starting, ending := map[geom.Point][]geom.Edge{}, map[geom.Point]int{}
	for _, e := range edges {
		if e.A != e.B {
			starting[e.A] = append(starting[e.A], e)
			ending[e.B]++
		}
	}
	follow := func(e geom.Edge) {
		chain := geom.Polygon{e.A}
		for i := slices.Index(starting[e.A], e); i >= 0; {
			e = starting[e.A][i]
			starting[e.A], chain, i = slices.Delete(starting[e.A], i, i+1), append(chain, e.B), -1
			ending[e.B]--
			for k, next := range starting[e.B] {
				if i < 0 || Turn(e, next) < Turn(e, starting[e.B][i]) {
					i = k
				}
			}
			e.A = e.B
		}
		if len(chain) > 1 {
			chains = append(chains, chain)
		}
	}
	for _, closed := range [...]bool{false, true} {
		for _, e := range edges {
			if closed || ending[e.A] == 0 {
				follow(e)
			}
		}
	}
	return chains
}

// Ribbon returns an outline that winds clockwise around the extension of an open chain. It may cross itself.
func Ribbon(chain geom.Polygon, by Extension) geom.Polygon {
	left, right := side(chain, by, -float64(by.Out)), side(chain, by, float64(by.In))
	slices.Reverse(right)
	return append(left, right...)
}

// side returns a chain moved to its right, and lengthened at its ends.
func side(chain geom.Polygon, by Extension, distance float64) geom.Polygon {
	end := func(p geom.Point, along stroke.Vector, beyond int32) geom.Point {
		return Moved(p, along.Times(float64(beyond)).Plus(along.Right().Times(distance)))
	}
	moved, last := geom.Polygon{end(chain[0], heading(chain.Edge(0)), -by.Begin)}, len(chain)-2
	for i := range last {
		in, out := chain.Edge(i), chain.Edge(i+1)
		if j := stroke.Join(heading(in), heading(out), distance); j.ShortIn+math.Abs(distance) > in.Length() ||
			j.ShortOut+math.Abs(distance) > out.Length() {
			moved = append(moved, Moved(in.B, j.BesideIn), in.B, Moved(in.B, j.BesideOut)) // the moved edges are too short to cross
		} else {
			moved = append(moved, Moved(in.B, j.End), Moved(in.B, j.Start))
		}
	}
	return append(moved, end(chain[last+1], heading(chain.Edge(last)), by.End))
}
