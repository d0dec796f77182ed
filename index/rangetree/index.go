// Package rangetree finds points by range: [Line] in one dimension, and
// [Index] in two.
//
// The range tree is a balanced tree on x in which every node lists its points
// by y. Fractional cascading links each place in a node's list to the same
// place in its children's, so that y is searched for only at the root. Finding
// k of n points takes O(log n + k) time whatever they are, for O(n log n) space.
package rangetree

import "github.com/layq/layq/geom"

// An Index is a 2-d range tree. Any number of goroutines may search it.
type Index struct {
	xs, ys *Line[int32]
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

// Build returns a tree of points, whose ids are their positions.
func Build(points []geom.Point) *Index {
	n := len(points)
	xs, ys := make([]int32, n), make([]int32, n)
	for i, p := range points {
		xs[i], ys[i] = p.X, p.Y
	}
	x := &Index{xs: BuildLine(xs), ys: BuildLine(ys)}
	ranks := make([]uint32, n)
	for rank, id := range x.xs.ids {
		ranks[id] = uint32(rank)
	}
	x.levels = []level{{ids: x.ys.ids}}
	for nodes := []run{{0, uint32(n)}}; len(nodes) < n; {
		nodes = x.deepen(nodes, ranks)
	}
	return x
}

// deepen deals the lists of the deepest nodes out to their children, and returns those.
func (x *Index) deepen(nodes []run, ranks []uint32) []run {
	parent := &x.levels[len(x.levels)-1]
	parent.lows = make([]uint32, len(ranks)+1)
	ids, children := make([]uint32, len(ranks)), make([]run, 0, 2*len(nodes))
	for _, node := range nodes {
		low, high := node.halves()
		children = append(children, low, high)
		for i := node.from; i < node.to; i++ {
			id, child := parent.ids[i], &high
			parent.lows[i+1] = parent.lows[i]
			if ranks[id] < low.to {
				child = &low
				parent.lows[i+1]++
			}
			ids[child.from] = id
			child.from++
		}
	}
	x.levels = append(x.levels, level{ids: ids})
	return children
}

// Len returns the number of points held.
func (x *Index) Len() int { return len(x.xs.ids) }
