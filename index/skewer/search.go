package skewer

// Locate returns the id of the box that holds p. A point of another dimension,
// or with a NaN, is in none.
func (x *Index[T]) Locate(p []T) (id uint32, found bool) {
	if x.Len() == 0 || len(p) != x.dim {
		return 0, false
	}
	if box, found := x.locate(x.root, p); found {
		return x.ids[box], true
	}
	return 0, false
}

// locate searches t on the first len(p) axes.
func (x *Index[T]) locate(t tree, p []T) (box uint32, found bool) {
	axis := len(p) - 1
	v := p[axis]
	if axis == 0 {
		from := t.from
		for t.from < t.to {
			t = x.halve(t, v)
		}
		return t.from - 1, t.from > from && v < x.span(t.from-1, 0).max
	}
	for t.from < t.to {
		n := &x.nodes[t.node]
		box, found = x.locate(n.skewered, p[:axis])
		if t, found = x.step(n, axis, v, box, found); found {
			return box, true
		}
	}
	return 0, false
}

// halve takes one step of a binary search for the first box that starts past v.
func (x *Index[T]) halve(t tree, v T) tree {
	if middle := t.from + (t.to-t.from)/2; x.span(middle, 0).min <= v {
		t.from = middle + 1
	} else {
		t.to = middle
	}
	return t
}

// step says on which side of n's plane v lies, and whether the skewered box
// found on the lower axes, if any, reaches that far.
func (x *Index[T]) step(n *node[T], axis int, v T, box uint32, found bool) (side tree, reached bool) {
	if v < n.plane {
		return n.below, found && x.span(box, axis).min <= v
	}
	return n.above, found && v < x.span(box, axis).max
}

// Cost counts the comparisons of coordinates that [Index.Locate] makes for p.
// It walks the tree by itself, so that searches pay nothing for counting.
func (x *Index[T]) Cost(p []T) (comparisons int) {
	if x.Len() == 0 || len(p) != x.dim {
		return 0
	}
	return x.count(x.root, p)
}

func (x *Index[T]) count(t tree, p []T) (comparisons int) {
	axis := len(p) - 1
	if axis == 0 {
		from := t.from
		for ; t.from < t.to; comparisons++ {
			t = x.halve(t, p[0])
		}
		return comparisons + int(min(t.from-from, 1))
	}
	for reached := false; t.from < t.to && !reached; {
		n := &x.nodes[t.node]
		box, found := x.locate(n.skewered, p[:axis])
		comparisons += x.count(n.skewered, p[:axis]) + 1
		if found {
			comparisons++
		}
		t, reached = x.step(n, axis, p[axis], box, found)
	}
	return comparisons
}
