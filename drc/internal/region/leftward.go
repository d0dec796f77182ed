package region

import (
	"slices"

	"github.com/layq/layq/geom"
)

// verticalsLeftOf is verticalLeftOf for many points. A scan from each is quickest while
// they have edges nearby. Once the scans have taken some steps for each edge, one sweep serves the rest.
func (r *Region) verticalsLeftOf(points []geom.Point, stepsPerEdge int) []int32 {
	nearest, steps := make([]int32, len(points)), 0
	for i, p := range points {
		if steps >= stepsPerEdge*len(r.V) {
			r.sweepLeftOf(points[i:], nearest[i:])
			break
		}
		nearest[i] = r.verticalLeftOf(p)
		steps += firstFrom(r.V, p.X, -MaxCoordinate) - int(nearest[i])
	}
	return nearest
}

// sweepLeftOf passes the vertical edges from left to right. A segment tree over the points' rows holds the last edge across each.
func (r *Region) sweepLeftOf(points []geom.Point, nearest []int32) {
	rows, order := make([]int32, len(points)), make([]int32, len(points))
	for i, p := range points {
		rows[i], order[i] = p.Y, int32(i)
	}
	slices.Sort(rows)
	sortByKey(order, func(i *int32) uint64 { return key(points[*i].X, 0) })
	leaf := func(y int32) int {
		row, _ := slices.BinarySearch(rows, y)
		return len(rows) + row
	}
	tree, passed := slices.Repeat([]int32{-1}, 2*len(rows)), int32(0)
	for _, i := range order {
		for ; int(passed) < len(r.V) && r.V[passed].At < points[i].X; passed++ {
			for lo, hi := leaf(r.V[passed].Lo), leaf(r.V[passed].Hi); lo < hi; lo, hi = (lo+1)/2, hi/2 {
				tree[lo], tree[hi-1] = passed, passed
			}
		}
		nearest[i] = -1
		for node := leaf(points[i].Y); node > 0; node /= 2 {
			nearest[i] = max(nearest[i], tree[node])
		}
	}
}
