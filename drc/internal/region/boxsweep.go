package region

import (
	"math/bits"

	"github.com/layq/layq/geom"
)

// Where the boxes of slanted edges seldom overlap, the search for facing spans finds their neighbours too.
// Each edge stands in as the left side of its box, and the distance grows by the box's width:
//
//	|    /     |
//	|  /       |      so edges of like width are searched together
//	|/         |
//	<-- width + reach -->

// A batch is the left sides of the boxes of some slanted edges, sorted. They are of like width.
type batch struct {
	sides  []numberedSpan
	widest int32
}

// narrow is the width up to which boxes are nearly as good as their edges.
const narrow = 511

// mostSwept bounds the reach and the widths of a sweep of boxes, so that their sums fit in a coordinate.
const mostSwept = 1 << 27

// batches returns t's edges in batches, for axis 1 as if they were transposed.
func (t *slantTree) batches(axis int) []batch {
	if len(t.batched[axis]) > 0 || len(t.given) == 0 {
		return t.batched[axis]
	}
	box := func(i int32) geom.Rect {
		if axis == 1 {
			return transposed(t.given[i].Bounds())
		}
		return t.given[i].Bounds()
	}
	var counts, widest [16]int32
	class := func(b geom.Rect) int { return (bits.Len32(uint32(b.MaxX-b.MinX)/64) + 2) / 3 }
	for i := range int32(len(t.given)) {
		b := box(i)
		counts[class(b)], widest[class(b)] = counts[class(b)]+1, max(widest[class(b)], b.MaxX-b.MinX)
	}
	var lists [len(counts)][]numberedSpan
	room := sized(&t.sides[axis], len(t.given))
	for k, count := range counts {
		lists[k], room = room[:0:count], room[count:]
	}
	for i := range int32(len(t.given)) {
		b := box(i)
		lists[class(b)] = append(lists[class(b)], numberedSpan{b.MinX, b.MinY, b.MaxY, i})
	}
	for k, sides := range lists {
		if len(sides) > 0 {
			sortByKey(sides, func(s *numberedSpan) uint64 { return key(0, s.at) })
			t.batched[axis] = append(t.batched[axis], batch{sides, widest[k]})
		}
	}
	return t.batched[axis]
}

// sweepBoxes is [Workspace.eachNear] for a compact tree.
func (w *Workspace) sweepBoxes(t *slantTree, r *Region, reach int32, visit func(slant, edge int32)) {
	// search tries t's edges against some others, whose boxes are at most so wide.
	search := func(axis int, others []numberedSpan, widest, first int32) {
		for _, b := range t.batches(axis) {
			ahead := sized(&w.numbered[1], len(b.sides))
			for i, s := range b.sides {
				ahead[i] = numberedSpan{s.at - reach - widest, s.lo, s.hi, s.number}
			}
			w.finder.find(ahead, others, b.widest+widest+2*reach+1, reach+1, func(i, j int32) {
				if b.widest <= narrow || !(&lane{along: t.given[i]}).misses(r.Edge(first+j), int64(reach)) {
					visit(i, first+j)
				}
			})
		}
	}
	for axis, first := range [2]int32{0, r.firstHorizontal()} {
		if spans := r.spans(axis); len(spans) > 0 {
			numbered := sized(&w.numbered[0], len(spans))
			for i, s := range spans {
				numbered[i] = numberedSpan{s.At, s.Lo, s.Hi, int32(i)}
			}
			search(axis, numbered, 0, first)
		}
	}
	if len(r.S) == 0 {
		return
	}
	if others := r.slantTree().batches(0); len(others)*len(t.batches(0)) <= 4 {
		for _, b := range others {
			search(0, b.sides, b.widest, r.firstSlant())
		}
		return
	}
	for j, f := range r.S { // curves have edges of every width, and an index serves them better
		w.hits = t.appendTouching(w.hits[:0], 0, f.Bounds().Grow(int64(reach)))
		for _, i := range w.hits {
			visit(int32(i), r.firstSlant()+int32(j))
		}
	}
}
