package region

import (
	"slices"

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
	fragments := make([]fragment, len(edges))
	for i, e := range edges {
		fragments[i] = fragment{Edge: e.Edge}
	}
	ending := slices.Clone(fragments)
	sortByKey(ending, func(f fragment) uint64 { return key(f.B.Y, 0) })

	line := btree.NewG(8, func(e, f fragment) bool { return leftOf(e.Edge, f.Edge) })
	var winding int32
	takeFirst := func(neighbour fragment) bool {
		winding = neighbour.after
		return false
	}
	for i := range fragments {
		f := &fragments[i]
		for ; ending[0].B.Y <= f.A.Y; ending = ending[1:] {
			line.Delete(ending[0])
		}
		winding = 0
		line.DescendLessOrEqual(*f, takeFirst)
		f.before, f.after = winding, winding+edges[i].weight
		line.ReplaceOrInsert(*f)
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
