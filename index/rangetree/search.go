package rangetree

import "github.com/layq/layq/geom"

// A visit is a node, and the part of its list that lies in the window's range of y.
type visit struct {
	depth      int
	node, part run
}

// AppendSearch appends to dst the id of each point within window, edges
// included, in no particular order.
func (ix *Index) AppendSearch(dst []uint32, window geom.Rect) []uint32 {
	root, ranks := ix.start(window)
	return ix.search(dst, root, ranks)
}

// start does the only binary searches: for the root's part, and for the window's ranks in x.
func (ix *Index) start(window geom.Rect) (root visit, ranks run) {
	root = visit{node: run{0, uint32(ix.Len())}, part: ix.ys.find(window.MinY, window.MaxY)}
	return root, ix.xs.find(window.MinX, window.MaxX)
}

func (ix *Index) search(dst []uint32, v visit, ranks run) []uint32 {
	switch {
	case v.misses(ranks):
		return dst
	case v.within(ranks):
		return append(dst, ix.levels[v.depth].ids[v.part.from:v.part.to]...)
	}
	low, high := ix.cascade(v)
	return ix.search(ix.search(dst, low, ranks), high, ranks)
}

func (v visit) misses(ranks run) bool {
	return v.part.from == v.part.to || max(v.node.from, ranks.from) >= min(v.node.to, ranks.to)
}

func (v visit) within(ranks run) bool { return ranks.from <= v.node.from && v.node.to <= ranks.to }

// cascade carries a visit to both children in constant time.
func (ix *Index) cascade(v visit) (low, high visit) {
	lows := ix.levels[v.depth].lows
	before, through := lows[v.part.from]-lows[v.node.from], lows[v.part.to]-lows[v.node.from]
	l, h := v.node.halves()
	skip := h.from - l.from
	return visit{v.depth + 1, l, run{l.from + before, l.from + through}},
		visit{v.depth + 1, h, run{v.part.from + skip - before, v.part.to + skip - through}}
}

// Cost counts the nodes that a search for window visits, after its four binary
// searches. It walks the tree by itself, so that searches pay nothing for counting.
func (ix *Index) Cost(window geom.Rect) (nodes int) { return ix.count(ix.start(window)) }

func (ix *Index) count(v visit, ranks run) int {
	if v.misses(ranks) || v.within(ranks) {
		return 1
	}
	low, high := ix.cascade(v)
	return 1 + ix.count(low, ranks) + ix.count(high, ranks)
}
