package indexbench

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/kdtree"
	"github.com/layq/layq/index/pst"
	"github.com/layq/layq/index/quadtree"
	"github.com/layq/layq/index/rangetree"
	"github.com/layq/layq/index/rtree"
)

// doubleRecursions repeats Table 10-1 of Algorithms in a Nutshell.
func doubleRecursions(ctx context.Context) (*Table, error) {
	const queries = 500
	t := newTable("recursions", "k-d tree, one point a leaf: nodes at which a nearest-neighbour search enters one child, and both",
		"index dimensions points single published_single double published_double")
	rng := seeded()
	for _, c := range []struct {
		dim, n         int
		single, double float64
	}{
		{2, 64, 7.58, 2.38}, {2, 1024, 14.76, 3.42}, {2, 16384, 18.02, 2.92}, {2, 131072, 22.56, 2.88},
		{10, 64, 5.74, 29.02}, {10, 1024, 123.18, 403.86}, {10, 16384, 1743.34, 3421.32}, {10, 131072, 5875.54, 8342.68},
	} {
		tree, err := kdtree.BuildPoints(inUnitCube(rng, c.n, c.dim), kdtree.Threshold(1))
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		single, double := 0, 0
		for _, target := range inUnitCube(rng, queries, c.dim) {
			cost, err := tree.NearestCost(target)
			if err != nil {
				return nil, err
			}
			single, double = single+cost.Single, double+cost.Double
		}
		t.add("kdtree", c.dim, c.n, ratio(single, queries), c.single, ratio(double, queries), c.double)
	}
	return t, nil
}

func inUnitCube(rng *rand.Rand, n, dim int) [][]float64 {
	points := make([][]float64, n)
	for i := range points {
		for range dim {
			points[i] = append(points[i], rng.Float64())
		}
	}
	return points
}

// plane is the side of the square in which the trees' points and rectangles lie.
const plane = 1 << 30

func inPlane(rng *rand.Rand) geom.Point {
	return geom.Point{X: rng.Int32N(plane), Y: rng.Int32N(plane)}
}

// rtreeFanout repeats Tables 10-4 to 10-6 of Algorithms in a Nutshell, whose times are of a Python program.
func rtreeFanout(ctx context.Context) (*Table, error) {
	t := newTable("fanout", "R-tree over m and M: 8,100 rectangles inserted, found by exact search, and deleted (published: "+
		"Python, in no stated unit)",
		"index data M m load_factor nodes_visited build_ms published_build search_ms published_search delete_ms published_delete")
	type times struct{ build, search, remove float64 }
	published := []struct {
		most, least int
		on          [2]times // dense, sparse
	}{
		{4, 2, [2]times{{1.32, 25.16, 19.56}, {1.36, 0.45, 4.08}}},
		{8, 2, [2]times{{1.24, 20.68, 8.31}, {1.21, 0.42, 1.39}}},
		{8, 4, [2]times{{1.19, 21.18, 15.09}, {1.19, 0.39, 4.96}}},
		{12, 2, [2]times{{1.3, 19.7, 8.91}, {1.17, 0.39, 1.04}}},
		{12, 4, [2]times{{1.24, 19.47, 11.26}, {1.2, 0.42, 2.18}}},
		{12, 6, [2]times{{1.22, 21.21, 15.82}, {1.25, 0.39, 5.91}}},
	}
	for set, rects := range denseAndSparse() {
		for _, c := range published {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			tree := rtree.New(rtree.MinEntries(c.least), rtree.MaxEntries(c.most))
			each := func(do func(geom.Rect, uint32)) float64 {
				return milliseconds(func() {
					for i, r := range rects {
						do(r, uint32(i))
					}
				})
			}
			var found []uint32
			build, visited := each(tree.Insert), 0
			load := tree.Stats().LoadFactor
			each(func(r geom.Rect, _ uint32) { visited += tree.EqualCost(r) })
			search := each(func(r geom.Rect, _ uint32) { found = tree.AppendEqual(found[:0], r) })
			remove := each(func(r geom.Rect, id uint32) { tree.Delete(r, id) })
			t.add("rtree", []string{"dense", "sparse"}[set], c.most, c.least, load, ratio(visited, len(rects)),
				build, c.on[set].build, search, c.on[set].search, remove, c.on[set].remove)
		}
	}
	return t, nil
}

// denseAndSparse returns rectangles between random corners, and a grid of disjoint squares.
func denseAndSparse() (sets [2][]geom.Rect) {
	const rows = 90
	rng := seeded()
	for i := range int32(rows * rows) {
		x, y := i%rows*100, i/rows*100
		sets[0] = append(sets[0], geom.RectOf(inPlane(rng), inPlane(rng)))
		sets[1] = append(sets[1], geom.Rect{MinX: x, MinY: y, MaxX: x + 50, MaxY: y + 50})
	}
	return sets
}

// growth asks the point structures for about as many points whatever n is, in
// a square and in a thin strip, which is the worst case for some.
func growth(ctx context.Context) (*Table, error) {
	const queries, found = 200, 16
	t := newTable("growth", "Growth with n: nodes visited to find about 16 random points, in a square and in a thin strip open at the top",
		"index points square_visited strip_visited published_bound")
	rng := seeded()
	for n := 1 << 10; n <= 1<<18; n *= 4 {
		points, coords := make([]geom.Point, n), make([][]float64, n)
		for i := range points {
			points[i] = inPlane(rng)
			coords[i] = floats(points[i])
		}
		var squares, strips []geom.Rect
		side, width := int32(plane*math.Sqrt(ratio(found, n))), int32(2*found*(plane/n))
		for range queries {
			x, y, left := rng.Int32N(plane-side), rng.Int32N(plane-side), rng.Int32N(plane-width)
			squares = append(squares, geom.Rect{MinX: x, MinY: y, MaxX: x + side, MaxY: y + side})
			strips = append(strips, geom.Rect{MinX: left, MinY: plane / 2, MaxX: left + width, MaxY: math.MaxInt32})
		}
		kd, err := kdtree.BuildPoints(coords, kdtree.Threshold(1))
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		inKD := func(r geom.Rect) int {
			nodes, _ := kd.RangeCost(floats(r.Min()), floats(r.Max())) // the corners are finite, and in the plane
			return nodes
		}
		ranges, priority, quad := rangetree.Build(points), pst.Build(points), quadtree.Build(points, quadtree.Threshold(4))
		t.add("kdtree", n, mean(squares, inKD), mean(strips, inKD), "sqrt n")
		t.add("pst", n, nil, mean(strips, func(r geom.Rect) int { return priority.Cost(r.MinX, r.MaxX, r.MinY) }), "log n")
		t.add("quadtree", n, mean(squares, quad.Cost), mean(strips, quad.Cost), "log n")
		t.add("rangetree", n, mean(squares, ranges.Cost), mean(strips, ranges.Cost), "log n")
	}
	slices.SortStableFunc(t.Rows, func(a, b []any) int { return cmp.Compare(Text(a[0]), Text(b[0])) })
	return t, nil
}

func mean(windows []geom.Rect, cost func(geom.Rect) int) float64 {
	total := 0
	for _, window := range windows {
		total += cost(window)
	}
	return ratio(total, len(windows))
}

func floats(p geom.Point) []float64 { return []float64{float64(p.X), float64(p.Y)} }
