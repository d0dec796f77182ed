package kdtree

import (
	"errors"
	"fmt"
	"math"

	"github.com/layq/layq/index/internal/median"
)

// maxCoordinate bounds the coordinates of [Points], so that squared distances stay finite.
const maxCoordinate = 1e150

// Points is a k-d tree of points in any dimension. Any number of goroutines may search it.
type Points struct {
	shape
	dim    int
	bounds []float64 // for each node, its low corner and then its high one
	coords []float64 // dim for each point
	ids    []uint32
}

// BuildPoints returns a tree of points, whose ids are their positions. They
// must have one dimension, and coordinates within ±1e150.
func BuildPoints(points [][]float64, options ...Option) (*Points, error) {
	ix := &Points{shape: newShape(len(points), options, 16)}
	if len(points) == 0 {
		return ix, nil
	}
	ix.dim = len(points[0])
	if ix.dim == 0 {
		return nil, errors.New("kdtree: point 0 has no coordinates")
	}
	items := make([]median.Item[float64, uint32], len(points))
	for i, p := range points {
		if err := ix.check(p, maxCoordinate); err != nil {
			return nil, fmt.Errorf("kdtree: point %d %w", i, err)
		}
		items[i].Value = uint32(i)
	}
	ix.bounds = make([]float64, 2*ix.leaves*2*ix.dim)
	ix.build(points, items, subtree{1, 0, len(items)})
	ix.coords, ix.ids = make([]float64, 0, len(points)*ix.dim), make([]uint32, len(points))
	for i, item := range items {
		ix.coords, ix.ids[i] = append(ix.coords, points[item.Value]...), item.Value
	}
	return ix, nil
}

// Len returns the number of points held.
func (ix *Points) Len() int { return len(ix.ids) }

// check returns what is wrong with p, as the end of a sentence.
func (ix *Points) check(p []float64, limit float64) error {
	if len(p) != ix.dim {
		return fmt.Errorf("has %d coordinates, not %d", len(p), ix.dim)
	}
	for _, v := range p {
		if math.IsNaN(v) || math.Abs(v) > limit {
			return fmt.Errorf("has the coordinate %g, which is out of range", v)
		}
	}
	return nil
}

func (ix *Points) point(i int) []float64 { return ix.coords[i*ix.dim:][:ix.dim] }

func (ix *Points) corners(t subtree) (low, high []float64) {
	both := ix.bounds[2*t.node*ix.dim:]
	return both[:ix.dim], both[ix.dim:][:ix.dim]
}

func (ix *Points) build(points [][]float64, all []median.Item[float64, uint32], t subtree) {
	items := all[t.from:t.to]
	least, most := ix.corners(t)
	for d := range least {
		least[d], most[d] = math.Inf(1), math.Inf(-1)
	}
	for _, item := range items {
		for d, v := range points[item.Value] {
			least[d], most[d] = min(least[d], v), max(most[d], v)
		}
	}
	if ix.isLeaf(t) {
		return
	}
	axis := 0
	for d := range least {
		if most[d]-least[d] > most[axis]-least[axis] {
			axis = d
		}
	}
	for i := range items {
		items[i].Key = points[items[i].Value][axis]
	}
	low, high := t.halves()
	median.Select(items, low.to-low.from)
	ix.build(points, all, low)
	ix.build(points, all, high)
}

// AppendRange appends to dst the id of each point in the closed box from low
// to high, in no particular order. A side may be infinite. It is an error for
// a corner to have another dimension than the points, or a NaN.
func (ix *Points) AppendRange(dst []uint32, low, high []float64) ([]uint32, error) {
	if err := ix.checkBox(low, high); err != nil || ix.Len() == 0 {
		return dst, err
	}
	return ix.search(dst, subtree{1, 0, ix.Len()}, box{low, high}), nil
}

// RangeCost counts the nodes that [Points.AppendRange] visits. It walks the
// tree by itself, so that searches pay nothing for counting.
func (ix *Points) RangeCost(low, high []float64) (nodes int, err error) {
	if err := ix.checkBox(low, high); err != nil || ix.Len() == 0 {
		return 0, err
	}
	return ix.count(subtree{1, 0, ix.Len()}, box{low, high}), nil
}

func (ix *Points) checkBox(low, high []float64) error {
	for _, corner := range [][]float64{low, high} {
		if err := ix.check(corner, math.Inf(1)); err != nil && ix.Len() > 0 {
			return fmt.Errorf("kdtree: a corner of the range %w", err)
		}
	}
	return nil
}

type box struct{ low, high []float64 }

// compare says whether b holds some, and whether it holds all, of the box from least to most.
func (b box) compare(least, most []float64) (some, all bool) {
	all = true
	for d := range least {
		if most[d] < b.low[d] || least[d] > b.high[d] {
			return false, false
		}
		all = all && b.low[d] <= least[d] && most[d] <= b.high[d]
	}
	return true, all
}

func (ix *Points) search(dst []uint32, t subtree, b box) []uint32 {
	switch some, all := b.compare(ix.corners(t)); {
	case all:
		dst = append(dst, ix.ids[t.from:t.to]...)
	case some && ix.isLeaf(t):
		for i := t.from; i < t.to; i++ {
			if _, inside := b.compare(ix.point(i), ix.point(i)); inside {
				dst = append(dst, ix.ids[i])
			}
		}
	case some:
		low, high := t.halves()
		dst = ix.search(ix.search(dst, low, b), high, b)
	}
	return dst
}

func (ix *Points) count(t subtree, b box) int {
	if some, all := b.compare(ix.corners(t)); !some || all || ix.isLeaf(t) {
		return 1
	}
	low, high := t.halves()
	return 1 + ix.count(low, b) + ix.count(high, b)
}
