package skewer

// Locate returns the id of the box that holds p. A point of another dimension,
// or with a NaN, is in none.
func (ix *Index[T]) Locate(p []T) (id uint32, found bool) {
	if ix.Len() == 0 || len(p) != ix.dim {
		return 0, false
	}
	if box, found := ix.locate(ix.root, p); found {
		return ix.ids[box], true
	}
	return 0, false
}

// locate searches t on the first len(p) axes.
func (ix *Index[T]) locate(t tree, p []T) (box uint32, found bool) {
	axis := len(p) - 1
	v := p[axis]
	if axis == 0 {
		from := t.from
		for t.from < t.to {
			t = ix.halve(t, v)
		}
		return t.from - 1, t.from > from && v < ix.span(t.from-1, 0).max
	}
	for t.from < t.to {
		n := &ix.nodes[t.node]
		box, found = ix.locate(n.skewered, p[:axis])
		t, found = ix.step(n, axis, v, box, found)
		if found {
			return box, true
		}
	}
	return 0, false
}

// halve takes one step of a binary search for the first box that starts past v.
func (ix *Index[T]) halve(t tree, v T) tree {
	if middle := t.from + (t.to-t.from)/2; ix.span(middle, 0).min <= v {
		t.from = middle + 1
	} else {
		t.to = middle
	}
	return t
}

// step says on which side of n's plane v lies, and whether the skewered box
// found on the lower axes, if any, reaches that far.
func (ix *Index[T]) step(n *node[T], axis int, v T, box uint32, found bool) (side tree, reached bool) {
	if v < n.plane {
		return n.below, found && ix.span(box, axis).min <= v
	}
	return n.above, found && v < ix.span(box, axis).max
}

// Cost counts the comparisons of coordinates that [Index.Locate] makes for p.
// It walks the tree by itself, so that searches pay nothing for counting.
func (ix *Index[T]) Cost(p []T) (comparisons int) {
	if ix.Len() == 0 || len(p) != ix.dim {
		return 0
	}
	return ix.count(ix.root, p)
}

func (ix *Index[T]) count(t tree, p []T) (comparisons int) {
	axis := len(p) - 1
	if axis == 0 {
		from := t.from
		for ; t.from < t.to; comparisons++ {
			t = ix.halve(t, p[0])
		}
		return comparisons + int(min(t.from-from, 1))
	}
	for reached := false; t.from < t.to && !reached; {
		n := &ix.nodes[t.node]
		box, found := ix.locate(n.skewered, p[:axis])
		comparisons += ix.count(n.skewered, p[:axis]) + 1
		if found {
			comparisons++
		}
		t, reached = ix.step(n, axis, p[axis], box, found)
	}
	return comparisons
}
