package kdtree_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/pointtest"
	"github.com/layq/layq/index/kdtree"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestRangeInThePlane(t *testing.T) {
	floats := func(p geom.Point) []float64 { return []float64{float64(p.X), float64(p.Y)} }
	pointtest.Each(t, func(t *testing.T, points []geom.Point, windows []geom.Rect) {
		var coords [][]float64
		for _, p := range points {
			coords = append(coords, floats(p))
		}
		tree := must(kdtree.BuildPoints(coords))
		for _, w := range windows {
			pointtest.Check(t, points, w, func(dst []uint32) []uint32 {
				return must(tree.AppendRange(dst, floats(w.Min()), floats(w.Max())))
			})
		}
	})
}

// drawTree returns a tree, its points, and a source of more, with many ties and extremes.
func drawTree(t *rapid.T) (*kdtree.Points, [][]float64, *rapid.Generator[[]float64]) {
	dim := rapid.IntRange(1, 6).Draw(t, "dim")
	coordinate := rapid.OneOf(
		rapid.SampledFrom([]float64{0, 1, 2, 3, -1, 1e150, -1e150}),
		rapid.Float64Range(-10, 10))
	point := rapid.SliceOfN(coordinate, dim, dim)
	n := rapid.IntRange(0, 150).Draw(t, "n")
	points := rapid.SliceOfN(point, n, n).Draw(t, "points")
	return must(kdtree.BuildPoints(points, kdtree.Threshold(rapid.IntRange(1, 9).Draw(t, "leaf")))), points, point
}

func TestRangeInAnyDimension(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tree, points, point := drawTree(t)
		low, high := point.Draw(t, "low"), point.Draw(t, "high")
		for d := range low {
			if low[d] > high[d] {
				high[d] = math.Inf(1)
			}
		}
		var want []uint32
		for i, p := range points {
			inside := true
			for d, v := range p {
				inside = inside && low[d] <= v && v <= high[d]
			}
			if inside {
				want = append(want, uint32(i))
			}
		}
		got := must(tree.AppendRange(nil, low, high))
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestNearest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tree, points, point := drawTree(t)
		target, k := point.Draw(t, "target"), rapid.IntRange(-1, 20).Draw(t, "k")
		distances := make([]float64, len(points))
		for i, p := range points {
			for d := range p {
				distances[i] = math.Hypot(distances[i], p[d]-target[d])
			}
		}
		want := slices.Sorted(slices.Values(distances))[:min(max(k, 0), len(points))]
		got := must(tree.AppendNearest([]kdtree.Neighbor{{ID: 999}}, target, k))
		if len(got) != 1+len(want) || got[0].ID != 999 {
			t.Fatalf("got %v, want the distances %v", got, want)
		}
		near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*b+1e-150 }
		seen := map[uint32]bool{}
		for i, n := range got[1:] {
			if seen[n.ID] || !near(n.Distance, want[i]) || !near(n.Distance, distances[n.ID]) {
				t.Fatalf("neighbour %d is %v, want the distance %g", i, n, want[i])
			}
			seen[n.ID] = true
		}
	})
}

func TestCosts(t *testing.T) {
	tree := must(kdtree.BuildPoints([][]float64{{0, 0}, {1, 9}, {10, 4}, {11, 5}}, kdtree.Threshold(2)))
	if got := must(tree.NearestCost([]float64{11, 5})); got != (kdtree.Recursions{Single: 1}) {
		t.Errorf("on a point: %+v", got)
	}
	if got := must(tree.NearestCost([]float64{5, 4.5})); got != (kdtree.Recursions{Double: 1}) {
		t.Errorf("between the leaves: %+v", got)
	}
	if got := must(tree.RangeCost([]float64{0, 0}, []float64{1, 1})); got != 3 {
		t.Errorf("a corner visits %d nodes, want 3", got)
	}
}

func TestBadInput(t *testing.T) {
	tree := must(kdtree.BuildPoints([][]float64{{1, 2}}))
	for _, p := range [][]float64{{}, {1}, {1, 2, 3}, {1, math.NaN()}} {
		_, errBuild := kdtree.BuildPoints([][]float64{{1, 2}, p})
		_, errRange := tree.AppendRange(nil, []float64{0, 0}, p)
		_, errNearest := tree.AppendNearest(nil, p, 1)
		if errBuild == nil || errRange == nil || errNearest == nil {
			t.Errorf("%v: errors %v, %v, %v", p, errBuild, errRange, errNearest)
		}
	}
	for _, p := range [][]float64{{}, {math.Inf(1)}, {-1e200}} {
		if _, err := kdtree.BuildPoints([][]float64{p}); err == nil {
			t.Errorf("%v was accepted", p)
		}
	}
}
