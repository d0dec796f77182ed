package pst

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/median"
)

// Build returns a tree of points, whose ids are their positions.
func Build(points []geom.Point) *Index {
	items := make([]median.Item[int32, node], len(points))
	for i, p := range points {
		items[i].Key, items[i].Value = p.X, node{top: p, id: uint32(i)}
	}
	root := make(tree, len(points))
	root.build(items)
	return &Index{root}
}

func (t tree) build(items []median.Item[int32, node]) {
	if len(items) == 0 {
		return
	}
	for i := range items {
		if items[i].Value.top.Y > items[0].Value.top.Y {
			items[0], items[i] = items[i], items[0]
		}
	}
	t[0], items = items[0].Value, items[1:]
	if left, right := t.children(); len(right) > 0 {
		median.Select(items, len(left))
		t[0].split = items[len(left)].Key
		left.build(items[:len(left)])
		right.build(items[len(left):])
	}
}
