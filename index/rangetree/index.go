// Package rangetree finds points by range: [Line] in one dimension, and
// [Index] in two.
//
// The range tree is a balanced tree on x in which every node lists its points
// by y. Fractional cascading links each place in a node's list to the same
// place in its children's, so that y is searched for only at the root. Finding
// k of n points takes O(log n + k) time whatever they are, for O(n log n) space.
package rangetree

// An Index is a 2-d range tree. Any number of goroutines may search it.
type Index struct {
	xs, ys Line[int32]
	levels []level // from the root down
}

// A level holds the lists of all nodes at one depth, end to end. A node is a
// run of ranks in x, and its list lies at those same positions.
type level struct {
	ids  []uint32
	lows []uint32 // lows[i] counts those before position i that go to a low child
}

// halves returns the children of a node.
func (r run) halves() (low, high run) {
	middle := r.from + (r.to-r.from)/2
	return run{r.from, middle}, run{middle, r.to}
}

// Len returns the number of points held.
func (ix *Index) Len() int { return ix.xs.Len() }
