package pst

type query struct{ minX, maxX, minY int32 }

// AppendAbove appends to dst the id of each point with minX <= X <= maxX and
// Y >= minY, in no particular order.
func (ix *Index) AppendAbove(dst []uint32, minX, maxX, minY int32) []uint32 {
	return ix.root.search(dst, query{minX, maxX, minY})
}

func (t tree) search(dst []uint32, q query) []uint32 {
	if len(t) == 0 || t[0].top.Y < q.minY {
		return dst
	}
	// A node's own point may lie anywhere in its subtree's range of x.
	if q.minX <= t[0].top.X && t[0].top.X <= q.maxX {
		dst = append(dst, t[0].id)
	}
	left, right := t.reached(q)
	return right.search(left.search(dst, q), q)
}

// reached returns the children of t, or nil for one that lies outside the range of x.
func (t tree) reached(q query) (left, right tree) {
	left, right = t.children()
	if q.minX > t[0].split {
		left = nil
	}
	if q.maxX < t[0].split {
		right = nil
	}
	return left, right
}

// Cost counts the nodes that [Index.AppendAbove] visits. It walks the tree by
// itself, so that searches pay nothing for counting.
func (ix *Index) Cost(minX, maxX, minY int32) (nodes int) {
	return ix.root.count(query{minX, maxX, minY})
}

func (t tree) count(q query) int {
	if len(t) == 0 || t[0].top.Y < q.minY {
		return min(len(t), 1)
	}
	left, right := t.reached(q)
	return 1 + left.count(q) + right.count(q)
}
