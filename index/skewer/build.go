package skewer

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/layq/layq/index/internal/median"
)

// Build returns a tree of boxes, whose ids are their positions. They must have
// one dimension, and Min below Max on every axis. If two share a point, the
// error is an [*OverlapError]; looking for one takes O(n log^d n) time.
func Build[T cmp.Ordered](boxes []Box[T]) (*Index[T], error) {
	ix := &Index[T]{}
	if len(boxes) == 0 {
		return ix, nil
	}
	ix.dim = len(boxes[0].Min)
	items := make([]median.Item[T, uint32], len(boxes))
	for i, b := range boxes {
		if err := b.check(ix.dim); err != nil {
			return nil, fmt.Errorf("skewer: box %d %w", i, err)
		}
		items[i].Value = uint32(i)
	}
	b := builder[T]{ix, boxes}
	if err := b.findOverlap(slices.Clone(items), items, ix.dim-1); err != nil {
		return nil, err
	}
	ix.spans, ix.ids = make([]span[T], 0, len(boxes)*ix.dim), make([]uint32, 0, len(boxes))
	ix.root = b.build(items, ix.dim-1)
	return ix, nil
}

// check returns what is wrong with b, as the end of a sentence.
func (b Box[T]) check(dim int) error {
	if dim == 0 || len(b.Min) != dim || len(b.Max) != dim {
		return fmt.Errorf("has corners of %d and %d coordinates, not %d", len(b.Min), len(b.Max), max(dim, 1))
	}
	for axis := range dim {
		if ordered := b.Min[axis] < b.Max[axis]; !ordered { // as a NaN never is
			return fmt.Errorf("is empty on axis %d: from %v to %v", axis, b.Min[axis], b.Max[axis])
		}
	}
	return nil
}

// A list names boxes by their positions.
type list[T cmp.Ordered] = []median.Item[T, uint32]

type builder[T cmp.Ordered] struct {
	*Index[T]
	boxes []Box[T]
}

func (b builder[T]) build(items list[T], axis int) tree {
	t := tree{from: uint32(len(b.ids)), to: uint32(len(b.ids) + len(items))}
	b.keyByMin(items, axis)
	if axis == 0 || len(items) == 0 {
		slices.SortFunc(items, func(p, q median.Item[T, uint32]) int { return cmp.Compare(p.Key, q.Key) })
		for _, item := range items {
			b.store(item.Value)
		}
		return t
	}
	// A plane at the median low face skewers some box and leaves at most half on each side.
	median.Select(items, len(items)/2)
	n := node[T]{plane: items[len(items)/2].Key}
	below, rest := b.divide(items, func(box Box[T]) bool { return box.Max[axis] <= n.plane })
	skewered, above := b.divide(rest, func(box Box[T]) bool { return box.Min[axis] <= n.plane })
	n.below, n.skewered, n.above = b.build(below, axis), b.build(skewered, axis-1), b.build(above, axis)
	t.node = uint32(len(b.nodes))
	b.nodes = append(b.nodes, n)
	return t
}

func (b builder[T]) store(id uint32) {
	b.ids = append(b.ids, id)
	for axis := range b.dim {
		b.spans = append(b.spans, span[T]{b.boxes[id].Min[axis], b.boxes[id].Max[axis]})
	}
}

func (b builder[T]) keyByMin(items list[T], axis int) {
	for i := range items {
		items[i].Key = b.boxes[items[i].Value].Min[axis]
	}
}

// divide reorders items into those that pass a test and those that fail it.
func (b builder[T]) divide(items list[T], test func(Box[T]) bool) (pass, fail list[T]) {
	n := 0
	for i, item := range items {
		if test(b.boxes[item.Value]) {
			items[i], items[n] = items[n], item
			n++
		}
	}
	return items[:n], items[n:]
}
