package rangetree

import "github.com/layq/layq/geom"

// Build returns a tree of points, whose ids are their positions.
func Build(points []geom.Point) *Index {
	n := len(points)
	xs, ys := make([]int32, n), make([]int32, n)
	for i, p := range points {
		xs[i], ys[i] = p.X, p.Y
	}
	ix := &Index{xs: *BuildLine(xs), ys: *BuildLine(ys)}
	ranks := make([]uint32, n)
	for rank, id := range ix.xs.ids {
		ranks[id] = uint32(rank)
	}
	ix.levels = []level{{ids: ix.ys.ids}}
	for nodes := []run{{0, uint32(n)}}; len(nodes) < n; {
		nodes = ix.deepen(nodes, ranks)
	}
	return ix
}

// deepen splits the list of each deepest node between its two children, and returns the children.
func (ix *Index) deepen(nodes []run, ranks []uint32) []run {
	parent := &ix.levels[len(ix.levels)-1]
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
	ix.levels = append(ix.levels, level{ids: ids})
	return children
}
