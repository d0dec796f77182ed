package kdtree

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A Neighbor is a point's id and its Euclidean distance from a target.
type Neighbor struct {
	ID       uint32
	Distance float64
}

// AppendNearest appends to dst the k points nearest to target, nearest first,
// or all if there are fewer. Which of several at one distance it takes is not
// specified. The target must be a point that [BuildPoints] would accept.
func (ix *Points) AppendNearest(dst []Neighbor, target []float64, k int) ([]Neighbor, error) {
	if err := ix.checkTarget(target); err != nil || k <= 0 || ix.Len() == 0 {
		return dst, err
	}
	k = min(k, ix.Len())
	dst = slices.Grow(dst, k)[:len(dst)+k]
	found := dst[len(dst)-k:]
	ix.nearest(newCandidates(found), subtree{1, 0, ix.Len()}, target)
	slices.SortFunc(found, func(a, b Neighbor) int { return cmp.Compare(a.Distance, b.Distance) })
	for i := range found {
		found[i].Distance = math.Sqrt(found[i].Distance)
	}
	return dst, nil
}

func (ix *Points) checkTarget(target []float64) error {
	if err := ix.check(target, maxCoordinate); err != nil && ix.Len() > 0 {
		return fmt.Errorf("kdtree: the target %w", err)
	}
	return nil
}

func (ix *Points) nearest(best candidates, t subtree, target []float64) {
	if ix.isLeaf(t) {
		ix.offerLeaf(best, t, target)
		return
	}
	for _, child := range ix.nearerFirst(t, target) {
		if child.distance < best.worst() {
			ix.nearest(best, child.subtree, target)
		}
	}
}

// Recursions counts the inner nodes at which a search entered one child, and both.
type Recursions struct{ Single, Double int }

// NearestCost counts the work of finding the one point nearest to target. It
// walks the tree by itself, so that searches pay nothing for counting.
func (ix *Points) NearestCost(target []float64) (Recursions, error) {
	var cost Recursions
	err := ix.checkTarget(target)
	if err == nil && ix.Len() > 0 {
		ix.countNearest(&cost, newCandidates(make([]Neighbor, 1)), subtree{1, 0, ix.Len()}, target)
	}
	return cost, err
}

func (ix *Points) countNearest(cost *Recursions, best candidates, t subtree, target []float64) {
	if ix.isLeaf(t) {
		ix.offerLeaf(best, t, target)
		return
	}
	children := ix.nearerFirst(t, target)
	if children[0].distance >= best.worst() {
		return
	}
	ix.countNearest(cost, best, children[0].subtree, target)
	if children[1].distance >= best.worst() {
		cost.Single++
		return
	}
	cost.Double++
	ix.countNearest(cost, best, children[1].subtree, target)
}

// A branch is a subtree and the squared distance to its bounds.
type branch struct {
	subtree
	distance float64
}

func (ix *Points) nearerFirst(t subtree, target []float64) [2]branch {
	low, high := t.halves()
	a, b := branch{low, ix.distanceTo(low, target)}, branch{high, ix.distanceTo(high, target)}
	if b.distance < a.distance {
		a, b = b, a
	}
	return [2]branch{a, b}
}

func (ix *Points) distanceTo(t subtree, target []float64) (squared float64) {
	least, most := ix.corners(t)
	for d, v := range target {
		gap := max(least[d]-v, 0, v-most[d])
		squared += gap * gap
	}
	return squared
}

func (ix *Points) offerLeaf(best candidates, t subtree, target []float64) {
	for i := t.from; i < t.to; i++ {
		squared := 0.0
		for d, v := range ix.point(i) {
			squared += (v - target[d]) * (v - target[d])
		}
		if squared < best.worst() {
			best.replaceWorst(Neighbor{ix.ids[i], squared})
		}
	}
}

// candidates is a heap of the best points so far, by squared distance, with the worst on top.
type candidates []Neighbor

func newCandidates(room []Neighbor) candidates {
	for i := range room {
		room[i].Distance = math.Inf(1)
	}
	return room
}

func (c candidates) worst() float64 { return c[0].Distance }

func (c candidates) replaceWorst(n Neighbor) {
	i := 0
	for child := 1; child < len(c); child = 2*i + 1 {
		if child+1 < len(c) && c[child+1].Distance > c[child].Distance {
			child++
		}
		if c[child].Distance <= n.Distance {
			break
		}
		c[i], i = c[child], child
	}
	c[i] = n
}
