package rtree

import (
	"math"

	"github.com/layq/layq/geom"
)

// split shares the entries of the full node n, and extra, between n and a new
// node, which it returns. This is Guttman's quadratic split.
func (ix *Index) split(n uint32, extra entry) uint32 {
	rects, refs := ix.node(n)
	left := append(make([]entry, 0, 64), extra)
	for i, r := range rects {
		left = append(left, entry{r, refs[i]})
	}
	ix.counts[n] = 0
	nodes := [2]uint32{n, ix.newNode()}
	covers := [2]geom.Rect{geom.Nowhere(), geom.Nowhere()}
	assign := func(i, side int) {
		ix.put(nodes[side], left[i])
		covers[side] = covers[side].Union(left[i].rect)
		left[i] = left[len(left)-1]
		left = left[:len(left)-1]
	}

	earlier, later := pickSeeds(left)
	assign(later, 1)
	assign(earlier, 0)
	for len(left) > 0 {
		emptier := 0
		if ix.counts[nodes[1]] < ix.counts[nodes[0]] {
			emptier = 1
		}
		i, side, decided := pickNext(left, covers)
		if !decided || int(ix.counts[nodes[emptier]])+len(left) <= ix.minEntries {
			side = emptier
		}
		assign(i, side)
	}
	return nodes[1]
}

// pickSeeds finds the two entries that would waste the most area in one node.
func pickSeeds(entries []entry) (earlier, later int) {
	most := math.Inf(-1)
	for j, b := range entries {
		for i, a := range entries[:j] {
			if waste := enlargement(a.rect, b.rect) - area(b.rect); waste > most {
				earlier, later, most = i, j, waste
			}
		}
	}
	return earlier, later
}

// pickNext finds the entry with the strongest preference for one of the two groups, and that
// group: the one whose bounds it enlarges less or, on a tie, the smaller.
func pickNext(entries []entry, covers [2]geom.Rect) (next, side int, decided bool) {
	lean := 0.0 // towards cover 1
	for i, e := range entries {
		if d := enlargement(covers[0], e.rect) - enlargement(covers[1], e.rect); math.Abs(d) > math.Abs(lean) {
			next, lean = i, d
		}
	}
	if lean == 0 {
		lean = area(covers[0]) - area(covers[1])
	}
	if lean > 0 {
		side = 1
	}
	return next, side, lean != 0
}
