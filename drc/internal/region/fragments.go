package region

import (
	"github.com/google/btree"

	"github.com/layq/layq/geom"
)

// A fragment is an edge that runs upward, with the winding numbers on its left and right.
type fragment struct {
	geom.Edge
	before, after int32
}

// windFragments sweeps upward through edges, which are sorted as by netSlants
// and meet only at their ends. Each takes its winding number from its left neighbour.
func windFragments(edges []slant) []fragment {
	fragments, ending := make([]fragment, len(edges)), make([]int32, len(edges))
	for i := range ending {
		ending[i] = int32(i)
	}
	sortByKey(ending, func(i int32) uint64 { return key(edges[i].B.Y, 0) })

	line := btree.NewG(8, func(i, j int32) bool {
		e, f := &edges[i], &edges[j]
		if gap := min(f.A.X, f.B.X) - max(e.A.X, e.B.X); gap > 0 || min(e.A.X, e.B.X) > max(f.A.X, f.B.X) {
			return gap > 0
		}
		return leftOf(e.Edge, f.Edge)
	})
	var winding int32
	takeFirst := func(neighbour int32) bool {
		winding = fragments[neighbour].after
		return false
	}
	for i, e := range edges {
		for ; edges[ending[0]].B.Y <= e.A.Y; ending = ending[1:] {
			line.Delete(ending[0])
		}
		winding = 0
		line.DescendLessOrEqual(int32(i), takeFirst)
		fragments[i] = fragment{e.Edge, winding, winding + e.weight}
		line.ReplaceOrInsert(int32(i))
	}
	return fragments
}

// leftOf orders upward edges that share some range of y and do not cross.
func leftOf(e, f geom.Edge) bool {
	if e.A.Y < f.A.Y {
		if side := cross(e, f.A); side != 0 {
			return side < 0
		}
		return cross(e, f.B) < 0
	}
	if side := cross(f, e.A); side != 0 {
		return side > 0
	}
	return cross(f, e.B) > 0
}
