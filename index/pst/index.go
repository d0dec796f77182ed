// Package pst is McCreight's priority search tree. It answers three-sided
// queries, a range of x and a least y, finding k of n points in O(log n + k)
// time with O(n) space.
//
// The tree is a heap on y and a search tree on x at once: a node takes the
// highest of its points, and halves the rest by x.
package pst

import "github.com/layq/layq/geom"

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

// Len returns the number of points held.
func (ix *Index) Len() int { return len(ix.root) }
