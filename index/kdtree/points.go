package kdtree

import (
	"fmt"
	"math"

	"github.com/layq/layq/index/internal/median"
)

// MaxCoordinate bounds the coordinates of [Points], so that squared distances stay finite.
const MaxCoordinate = 1e150

// Points is a k-d tree of points in any dimension. Any number of goroutines may search it.
type Points struct {
	shape
	dim    int
	bounds []float64 // for each node, its low corner and then its high one
	coords []float64 // dim for each point
	ids    []uint32
}

// BuildPoints returns a tree of points, whose ids are their positions. They
// must have one dimension, and coordinates within ±[MaxCoordinate].
func BuildPoints(points [][]float64, options ...Option) (*Points, error) {
	x := &Points{shape: newShape(len(points), options, 16)}
	if len(points) == 0 {
		return x, nil
	}
	if x.dim = len(points[0]); x.dim == 0 {
		return nil, fmt.Errorf("kdtree: point 0 has no coordinates")
	}
	items := make([]median.Item[float64, uint32], len(points))
	for i, p := range points {
		if err := x.check(p, MaxCoordinate); err != nil {
			return nil, fmt.Errorf("kdtree: point %d %w", i, err)
		}
		items[i].Value = uint32(i)
	}
	x.bounds = make([]float64, 2*x.leaves*2*x.dim)
	x.build(points, items, subtree{1, 0, len(items)})
	x.coords, x.ids = make([]float64, 0, len(points)*x.dim), make([]uint32, len(points))
	for i, item := range items {
		x.coords, x.ids[i] = append(x.coords, points[item.Value]...), item.Value
	}
	return x, nil
}

// Len returns the number of points held.
func (x *Points) Len() int { return len(x.ids) }

// check returns what is wrong with p, as the end of a sentence.
func (x *Points) check(p []float64, limit float64) error {
	if len(p) != x.dim {
		return fmt.Errorf("has %d coordinates, not %d", len(p), x.dim)
	}
	for _, v := range p {
		if math.IsNaN(v) || math.Abs(v) > limit {
			return fmt.Errorf("has the coordinate %g, which is out of range", v)
		}
	}
	return nil
}

func (x *Points) point(i int) []float64 { return x.coords[i*x.dim:][:x.dim] }

func (x *Points) corners(t subtree) (low, high []float64) {
	both := x.bounds[2*t.node*x.dim:]
	return both[:x.dim], both[x.dim:][:x.dim]
}

func (x *Points) build(points [][]float64, all []median.Item[float64, uint32], t subtree) {
	items := all[t.from:t.to]
	least, most := x.corners(t)
	for d := range least {
		least[d], most[d] = math.Inf(1), math.Inf(-1)
	}
	for _, item := range items {
		for d, v := range points[item.Value] {
			least[d], most[d] = min(least[d], v), max(most[d], v)
		}
	}
	if x.isLeaf(t) {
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
	x.build(points, all, low)
	x.build(points, all, high)
}

// AppendRange appends to dst the id of each point in the closed box from low
// to high, in no particular order. A side may be infinite. It is an error for
// a corner to have another dimension than the points, or a NaN.
func (x *Points) AppendRange(dst []uint32, low, high []float64) ([]uint32, error) {
	if err := x.checkBox(low, high); err != nil || x.Len() == 0 {
		return dst, err
	}
	return x.search(dst, subtree{1, 0, x.Len()}, box{low, high}), nil
}

// RangeCost counts the nodes that [Points.AppendRange] visits. It walks the
// tree by itself, so that searches pay nothing for counting.
func (x *Points) RangeCost(low, high []float64) (nodes int, err error) {
	if err := x.checkBox(low, high); err != nil || x.Len() == 0 {
		return 0, err
	}
	return x.count(subtree{1, 0, x.Len()}, box{low, high}), nil
}

func (x *Points) checkBox(low, high []float64) error {
	for _, corner := range [][]float64{low, high} {
		if err := x.check(corner, math.Inf(1)); err != nil && x.Len() > 0 {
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

func (x *Points) search(dst []uint32, t subtree, b box) []uint32 {
	switch some, all := b.compare(x.corners(t)); {
	case all:
		dst = append(dst, x.ids[t.from:t.to]...)
	case some && x.isLeaf(t):
		for i := t.from; i < t.to; i++ {
			if _, inside := b.compare(x.point(i), x.point(i)); inside {
				dst = append(dst, x.ids[i])
			}
		}
	case some:
		low, high := t.halves()
		dst = x.search(x.search(dst, low, b), high, b)
	}
	return dst
}

func (x *Points) count(t subtree, b box) int {
	if some, all := b.compare(x.corners(t)); !some || all || x.isLeaf(t) {
		return 1
	}
	low, high := t.halves()
	return 1 + x.count(low, b) + x.count(high, b)
}
