// Package pst is McCreight's priority search tree. It answers three-sided
// queries, a range of x and a least y, finding k of n points in O(log n + k)
// time with O(n) space.
//
// The tree is a heap on y and a search tree on x at once: a node takes the
// highest of its points, and halves the rest by x.
package pst

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/median"
)

// An Index is a priority search tree. Any number of goroutines may search it.
type Index struct{ root tree }

// A tree is its root, then its left subtree, then its right.
type tree []node

type node struct {
	top   geom.Point
	id    uint32
	split int32 // no x on the left is greater, and none on the right is less
}

func (t tree) children() (left, right tree) {
	middle := (len(t) + 1) / 2
	return t[1:middle], t[middle:]
}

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

// Len returns the number of points held.
func (x *Index) Len() int { return len(x.root) }
