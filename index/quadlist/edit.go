package quadlist

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// Insert adds r under id. Ids need not be distinct. An empty r is ignored.
func (x *Index) Insert(r geom.Rect, id uint32) {
	if r.Empty() {
		return
	}
	x.reach(r)
	x.size++
	x.eachHome(0, x.root, r, func(n uint32, s square.Square) {
		home := &x.nodes[n]
		home.add(listOf(r, s), r, id)
		if home.children == 0 && len(home.ids) > max(x.threshold, int(home.retryAt)) {
			x.cut(n, s)
		}
	})
}

// Delete removes one entry equal to (r, id), and reports whether there was
// one. Squares once cut are not joined again.
func (x *Index) Delete(r geom.Rect, id uint32) bool {
	if x.size == 0 || r.Empty() || !x.root.Rect().Contains(r) {
		return false
	}
	found := false
	x.eachHome(0, x.root, r, func(n uint32, s square.Square) {
		found = x.nodes[n].remove(listOf(r, s), r, id)
	})
	if found {
		x.size--
	}
	return found
}

// eachHome visits the nodes from n down in which r belongs.
func (x *Index) eachHome(n uint32, s square.Square, r geom.Rect, visit func(uint32, square.Square)) {
	children := x.nodes[n].children
	if children == 0 || !x.sinks(r, s) {
		visit(n, s)
		return
	}
	for met := s.Met(r); met != 0; met = met.Rest() {
		x.eachHome(children+met.First(), s.Quadrant(met.First()), r, visit)
	}
}

// cut rebuilds an overfull leaf as a subtree.
func (x *Index) cut(n uint32, s square.Square) {
	leaf := x.nodes[n]
	entries := make([]entry, len(leaf.ids))
	for i, id := range leaf.ids {
		entries[i] = entry{leaf.rects[i], id}
	}
	b := builder{Index: x}
	b.fill(n, s, entries)
}

// reach doubles the root towards r until it holds r.
func (x *Index) reach(r geom.Rect) {
	if len(x.nodes) == 0 {
		x.nodes, x.root = []node{{}}, square.Around(r)
		if !x.bounds.Empty() {
			x.root = square.Around(x.bounds)
		}
	}
	for !x.root.Rect().Contains(r) {
		var q uint32
		x.root, q = x.root.Doubled(r)
		// Nothing crosses the root's borders, so a root that is a leaf can stay one.
		if x.nodes[0].children != 0 {
			children := uint32(len(x.nodes))
			x.nodes = append(x.nodes, node{}, node{}, node{}, node{})
			x.nodes[children+q], x.nodes[0] = x.nodes[0], node{children: children}
		}
	}
}
