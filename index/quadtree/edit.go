package quadtree

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// Insert adds p under id. Ids need not be distinct.
func (x *Index) Insert(p geom.Point, id uint32) {
	dot := geom.RectOf(p, p)
	if len(x.nodes) == 0 {
		x.nodes, x.root = []node{{}}, square.Around(dot)
	}
	for !x.root.Rect().Contains(dot) {
		var q uint32
		x.root, q = x.root.Doubled(dot)
		old := x.cut(0)
		x.nodes[x.nodes[0].children+q] = old
	}
	x.size++
	x.insert(0, x.root, entry{p, id})
}

func (x *Index) insert(n uint32, s square.Square, e entry) {
	n, s = x.leaf(n, s, e.at)
	leaf := &x.nodes[n]
	leaf.entries = append(leaf.entries, e)
	if len(leaf.entries) <= x.threshold {
		return
	}
	// Any points beyond the threshold are known to equal those before them.
	if slices.ContainsFunc(leaf.entries[:x.threshold], func(old entry) bool { return old.at != e.at }) {
		for _, moved := range x.cut(n).entries {
			x.insert(n, s, moved)
		}
	}
}

// cut gives node n four empty children, and returns what it was before.
func (x *Index) cut(n uint32) node {
	old := x.nodes[n]
	x.nodes[n] = node{children: uint32(len(x.nodes))}
	x.nodes = append(x.nodes, node{}, node{}, node{}, node{})
	return old
}

// leaf descends from n, whose square s holds p, to the leaf that holds p.
func (x *Index) leaf(n uint32, s square.Square, p geom.Point) (uint32, square.Square) {
	for x.nodes[n].children != 0 {
		q := s.Met(geom.RectOf(p, p)).First()
		n, s = x.nodes[n].children+q, s.Quadrant(q)
	}
	return n, s
}

// Delete removes one entry equal to (p, id), and reports whether there was
// one. Squares once cut are not joined again.
func (x *Index) Delete(p geom.Point, id uint32) bool {
	if x.size == 0 {
		return false
	}
	n, _ := x.leaf(0, x.root, p)
	entries := x.nodes[n].entries
	i := slices.Index(entries, entry{p, id})
	if i < 0 {
		return false
	}
	entries[i] = entries[len(entries)-1]
	x.nodes[n].entries = entries[:len(entries)-1]
	x.size--
	return true
}
