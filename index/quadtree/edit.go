package quadtree

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// Insert adds p under id. Ids need not be distinct.
func (ix *Index) Insert(p geom.Point, id uint32) {
	dot := geom.RectOf(p, p)
	if len(ix.nodes) == 0 {
		ix.nodes, ix.root = []node{{}}, square.Around(dot)
	}
	for !ix.root.Rect().Contains(dot) {
		var q uint32
		ix.root, q = ix.root.Doubled(dot)
		old := ix.cut(0)
		ix.nodes[ix.nodes[0].children+q] = old
	}
	ix.size++
	ix.insert(0, ix.root, entry{p, id})
}

func (ix *Index) insert(n uint32, s square.Square, e entry) {
	n, s = ix.leaf(n, s, e.at)
	leaf := &ix.nodes[n]
	leaf.entries = append(leaf.entries, e)
	if len(leaf.entries) <= ix.limit() {
		return
	}
	// Any points beyond the threshold are known to equal those before them.
	if slices.ContainsFunc(leaf.entries[:ix.limit()], func(old entry) bool { return old.at != e.at }) {
		for _, moved := range ix.cut(n).entries {
			ix.insert(n, s, moved)
		}
	}
}

// cut gives node n four empty children, and returns what it was before.
func (ix *Index) cut(n uint32) node {
	old := ix.nodes[n]
	ix.nodes[n] = node{children: uint32(len(ix.nodes))}
	ix.nodes = append(ix.nodes, node{}, node{}, node{}, node{})
	return old
}

// leaf descends from n, whose square s holds p, to the leaf that holds p.
func (ix *Index) leaf(n uint32, s square.Square, p geom.Point) (uint32, square.Square) {
	for ix.nodes[n].children != 0 {
		q := s.Met(geom.RectOf(p, p)).First()
		n, s = ix.nodes[n].children+q, s.Quadrant(q)
	}
	return n, s
}

// Delete removes one entry equal to (p, id), and reports whether there was
// one. Squares once cut are not joined again.
func (ix *Index) Delete(p geom.Point, id uint32) bool {
	if ix.size == 0 {
		return false
	}
	n, _ := ix.leaf(0, ix.root, p)
	entries := ix.nodes[n].entries
	i := slices.Index(entries, entry{p, id})
	if i < 0 {
		return false
	}
	entries[i] = entries[len(entries)-1]
	ix.nodes[n].entries = entries[:len(entries)-1]
	ix.size--
	return true
}
