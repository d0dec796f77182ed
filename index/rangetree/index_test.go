package rangetree_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/internal/pointtest"
	"github.com/layq/layq/index/rangetree"
)

func TestAgainstBruteForce(t *testing.T) {
	pointtest.Searcher(t, func(points []geom.Point) index.Searcher { return rangetree.Build(points) })
}

func TestCostIsLogarithmic(t *testing.T) {
	pointtest.Each(t, func(t *testing.T, points []geom.Point, windows []geom.Rect) {
		ix, most := rangetree.Build(points), 1+4*bits.Len(uint(len(points)))
		for _, w := range windows {
			if got := ix.Cost(w); got < 1 || got > most {
				t.Fatalf("window %v visits %d nodes, want 1 to %d", w, got, most)
			}
		}
	})
}

func TestLineAgainstBruteForce(t *testing.T) {
	pointtest.Each(t, func(t *testing.T, points []geom.Point, windows []geom.Rect) {
		var xs []int32
		for _, p := range points {
			xs = append(xs, p.X)
		}
		line := rangetree.BuildLine(xs)
		for _, w := range windows {
			w.MinY, w.MaxY = math.MinInt32, math.MaxInt32
			pointtest.Check(t, points, w, func(dst []uint32) []uint32 { return line.AppendRange(dst, w.MinX, w.MaxX) })
			if ids := line.AppendRange(nil, w.MinX, w.MaxX); !slices.IsSortedFunc(ids, func(a, b uint32) int { return int(xs[a]) - int(xs[b]) }) {
				t.Fatalf("%v is not in order of key", ids)
			}
		}
	})
}
