package quadlist

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// Insert adds r under id. Ids need not be distinct. An empty r is ignored.
func (ix *Index) Insert(r geom.Rect, id uint32) {
	if r.Empty() {
		return
	}
	ix.reach(r)
	ix.size++
	ix.eachHome(0, ix.root, r, func(n uint32, s square.Square) {
		home := &ix.nodes[n]
		home.add(listOf(r, s), r, id)
		if home.children == 0 && len(home.ids) > max(ix.limit(), int(home.retryAt)) {
			ix.cut(n, s)
		}
	})
}

// Delete removes one entry equal to (r, id), and reports whether there was
// one. Squares once cut are not joined again.
func (ix *Index) Delete(r geom.Rect, id uint32) bool {
	if ix.size == 0 || r.Empty() || !ix.root.Rect().Contains(r) {
		return false
	}
	found := false
	ix.eachHome(0, ix.root, r, func(n uint32, s square.Square) {
		found = ix.nodes[n].remove(listOf(r, s), r, id)
	})
	if found {
		ix.size--
	}
	return found
}

// eachHome visits every node, from n down, that stores r or would store it.
func (ix *Index) eachHome(n uint32, s square.Square, r geom.Rect, visit func(uint32, square.Square)) {
	children := ix.nodes[n].children
	if children == 0 || !ix.sinks(r, s) {
		visit(n, s)
		return
	}
	for met := s.Met(r); met != 0; met = met.Rest() {
		ix.eachHome(children+met.First(), s.Quadrant(met.First()), r, visit)
	}
}

// cut rebuilds an overfull leaf as a subtree.
func (ix *Index) cut(n uint32, s square.Square) {
	leaf := ix.nodes[n]
	entries := make([]entry, len(leaf.ids))
	for i, id := range leaf.ids {
		entries[i] = entry{leaf.rects[i], id}
	}
	b := builder{Index: ix}
	b.fill(n, s, entries)
}

// reach doubles the root towards r until it holds r.
func (ix *Index) reach(r geom.Rect) {
	if len(ix.nodes) == 0 {
		ix.nodes, ix.root = []node{{}}, square.Around(r)
		if ix.paper {
			ix.root = square.Square{}
		}
	}
	for !ix.root.Rect().Contains(r) {
		var q uint32
		ix.root, q = ix.root.Doubled(r)
		// Nothing crosses the root's borders, so a root that is a leaf can stay one.
		if ix.nodes[0].children != 0 {
			children := uint32(len(ix.nodes))
			ix.nodes = append(ix.nodes, node{}, node{}, node{}, node{})
			ix.nodes[children+q], ix.nodes[0] = ix.nodes[0], node{children: children}
		}
	}
}
