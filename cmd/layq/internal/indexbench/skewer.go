package indexbench

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/layq/layq/index/skewer"
)

// A regression is one of the paper's lines: base + slope * log10(n)^d.
type regression struct{ base, slope float64 }

func (r regression) at(n, dim int) float64 {
	return r.base + r.slope*math.Pow(math.Log10(float64(n)), float64(dim))
}

func skewerComparisons(ctx context.Context) (*Table, error) {
	const queries = 20000
	t := newTable("skewer", "Skewer tree: comparisons to locate 20,000 random points in a random subdivision",
		"index dimensions boxes mean published_mean most published_most")
	rng := seeded()
	for _, c := range []struct {
		dim        int
		sides      []int
		longest    int
		mean, most regression
	}{
		{2, []int{200, 650, 2000}, 40, regression{5, 3.2}, regression{7, 7.5}},
		{3, []int{36, 72, 150}, 20, regression{13, 1.5}, regression{21, 4.8}},
		{4, []int{14, 24, 40}, 12, regression{22, 0.72}, regression{42, 2.4}},
	} {
		for _, side := range c.sides {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			tree, err := skewer.Build(subdivide(rng, c.dim, side, c.longest))
			if err != nil {
				return nil, err
			}
			total, most, p := 0, 0, make([]int, c.dim)
			for range queries {
				for axis := range p {
					p[axis] = rng.IntN(side)
				}
				cost := tree.Cost(p)
				total, most = total+cost, max(most, cost)
			}
			n := tree.Len()
			t.add("skewer", c.dim, n, ratio(total, queries), c.mean.at(n, c.dim), most, c.most.at(n, c.dim))
		}
	}
	return t, nil
}

// A subdivision is a cube of unit cells that is being filled with boxes.
type subdivision struct {
	side    int
	strides []int // from a cell to the next on each axis
	taken   []bool
}

// subdivide fills a cube with random boxes as the paper does: each starts at a
// corner of an earlier one, and is cut short, axis by axis, where it meets another.
func subdivide(rng *rand.Rand, dim, side, longest int) (boxes []skewer.Box[int]) {
	s, cells := subdivision{side: side}, 1
	for range dim {
		s.strides, cells = append(s.strides, cells), cells*side
	}
	s.taken = make([]bool, cells)
	// Above two dimensions the corners can run out first, so any cell left over starts afresh.
	for first := range cells {
		for starts := []int{first}; len(starts) > 0; {
			i, last := rng.IntN(len(starts)), len(starts)-1
			start := starts[i]
			starts[i], starts = starts[last], starts[:last]
			if s.taken[start] {
				continue
			}
			box := s.place(start, func() int { return longest/4 + rng.IntN(longest-longest/4+1) })
			boxes = append(boxes, box)
			for axis, stride := range s.strides {
				if box.Max[axis] < side {
					starts = append(starts, start+(box.Max[axis]-box.Min[axis])*stride)
				}
			}
		}
	}
	return boxes
}

// place takes the box that grows from a free cell by up to one edge on each axis.
func (s subdivision) place(start int, edge func() int) (box skewer.Box[int]) {
	cells := []int{start}
	for _, stride := range s.strides {
		from, face := start/stride%s.side, cells
		length, wanted := 1, min(edge(), s.side-from)
		for ; length < wanted; length++ {
			if slices.ContainsFunc(face, func(cell int) bool { return s.taken[cell+length*stride] }) {
				break
			}
			for _, cell := range face {
				cells = append(cells, cell+length*stride)
			}
		}
		box.Min, box.Max = append(box.Min, from), append(box.Max, from+length)
	}
	for _, cell := range cells {
		s.taken[cell] = true
	}
	return box
}
