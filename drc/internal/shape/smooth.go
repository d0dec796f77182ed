package shape

import (
	"cmp"
	"math"
	"slices"

	"github.com/layq/layq/geom"
)

// Rounded returns a ring with an arc in place of each corner, of the radius inner where it turns left and outer where
// it turns right. A full circle would have some number of sides. Arcs that have too little room get a smaller radius.
func Rounded(ring geom.Polygon, inner, outer float64, sides int) (arcs geom.Polygon) {
	n := len(ring)
	turns, runs := make([]float64, n), make([]float64, n) // a run is how far from its corner an arc begins
	for i := range ring {
		radius := outer
		turns[i] = Turn(ring.Edge((i+n-1)%n), ring.Edge(i)) * math.Pi / 180
		if turns[i] > 0 {
			radius = inner
		}
		if math.Abs(turns[i]) < math.Pi-1e-9 {
			runs[i] = radius * math.Tan(math.Abs(turns[i])/2)
		}
	}
	room := func(i int) float64 { return min(ring.Edge(i).Length()/(runs[i]+runs[(i+1)%n]), 1) }
	for i, corner := range ring {
		steps, before := math.Floor(math.Abs(turns[i])*float64(sides)/(2*math.Pi)+0.5), (i+n-1)%n
		if steps < 2 || runs[i] == 0 {
			arcs = append(arcs, corner)
			continue
		}
		// The sides touch the circle from outside, so that the first and the last continue the ring's edges.
		run, step, along := runs[i]*min(room(before), room(i)), turns[i]/steps, heading(ring.Edge(before))
		radius := run / math.Tan(turns[i]/2) // below 0 if the centre is to the right
		centre := vector(corner).Plus(along.Times(-run)).Plus(along.Right().Times(-radius))
		for k := range int(steps) {
			sin, cos := math.Sincos((float64(k) + 0.5) * step)
			arcs = append(arcs, rounded(centre.Plus(along.Right().Times(cos).Plus(along.Times(sin)).Times(radius/math.Cos(step/2)))))
		}
	}
	return arcs
}

// Smoothed returns a ring without those vertices that keep it within a distance of where it was. A sharp
// convex corner stays, unless it ends a small step. If keepAxes, so do the ends of axis-parallel edges.
func Smoothed(ring geom.Polygon, distance float64, keepAxes bool) geom.Polygon {
	n := len(ring)
	spare := func(first, before, i, after int) bool {
		in, out, shortcut := geom.Edge{A: ring[before], B: ring[i]}, geom.Edge{A: ring[i], B: ring[after]}, geom.Edge{A: ring[before],
			B: ring[after]}
		step := math.Round(in.Length()) <= distance && gentle(geom.Edge{A: ring[first], B: in.A}, out)
		if keepAxes && (!in.Slanted() || !out.Slanted()) || !step && in.Turn(out) <= 0 && !gentle(in, out) {
			return false
		}
		for k := (before + 1) % n; k != after; k = (k + 1) % n {
			if math.Round(math.Abs(cross(shortcut, geom.Edge{A: in.A, B: ring[k]}))/max(math.Round(shortcut.Length()), 1)) > distance {
				return false
			}
		}
		return true
	}
	// Count from the lowest vertex, as KLayout does.
	lowest := slices.Index(ring, slices.MinFunc(ring, func(p, q geom.Point) int {
		return cmp.Or(cmp.Compare(p.Y, q.Y), cmp.Compare(p.X, q.X))
	}))
	kept := make([]int, n)
	for i := range kept {
		kept[i] = (lowest + i) % n
	}
	// Rounds take the odd and the even vertices in turn, so that no two neighbours go at once.
	for odd, idle := 1, 0; idle < 2 && len(kept) > 2; odd = 1 - odd {
		var left []int
		for k, i := range kept {
			m := len(kept)
			wraps := odd == 0 && k == m-1 && (len(left) == 0 || left[0] != kept[0])
			if k%2 != odd || wraps || !spare(kept[(k+m-2)%m], kept[(k+m-1)%m], i, kept[(k+1)%m]) {
				left = append(left, i)
			}
		}
		idle++
		if len(left) < len(kept) {
			idle = 0
		}
		kept = left
	}
	smooth := make(geom.Polygon, len(kept))
	for k, i := range kept {
		smooth[k] = ring[i]
	}
	return smooth
}

// gentle reports whether the directions of two edges differ by less than about 53 degrees.
func gentle(e, f geom.Edge) bool {
	return e.Along(f) > 0 && math.Abs(cross(e, f)) < 0.8*math.Round(e.Length())*math.Round(f.Length())
}

func cross(e, f geom.Edge) float64 {
	ex, ey := e.Delta()
	fx, fy := f.Delta()
	return float64(ex*fy - ey*fx)
}
