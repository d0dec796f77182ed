// Package skewer is the skewer tree of Edelsbrunner, Haring and Hilbert. It
// finds which of n disjoint boxes in d dimensions holds a point, in O(log^d n)
// time and O(n) space.
//
// A node skewers its boxes with a plane across one axis. Those on either side
// go to its two children. Those that the plane passes through stay disjoint
// when that axis is dropped, and so form a tree of one dimension fewer.
package skewer

import (
	"cmp"
	"fmt"
)

// A Box is half-open: it holds the points p with Min[k] <= p[k] < Max[k] on
// every axis k. So boxes that share a face are disjoint.
type Box[T cmp.Ordered] struct{ Min, Max []T }

// An Index is a skewer tree. Any number of goroutines may search it.
type Index[T cmp.Ordered] struct {
	dim   int
	root  tree
	nodes []node[T]
	spans []span[T] // dim for each box, in the order of ids
	ids   []uint32
}

type span[T cmp.Ordered] struct{ min, max T }

// A tree is a run of boxes. On axis 0 they are sorted; on any other, node divides them.
type tree struct{ from, to, node uint32 }

type node[T cmp.Ordered] struct {
	plane                  T
	below, skewered, above tree
}

// An OverlapError names two boxes that share a point, by their positions.
type OverlapError struct{ A, B uint32 }

func (e *OverlapError) Error() string {
	return fmt.Sprintf("skewer: boxes %d and %d overlap", e.A, e.B)
}

// Len returns the number of boxes held.
func (ix *Index[T]) Len() int { return len(ix.ids) }

func (ix *Index[T]) span(box uint32, axis int) span[T] { return ix.spans[int(box)*ix.dim+axis] }
