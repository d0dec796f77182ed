package pst_test

import (
	"math"
	"math/bits"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/pointtest"
	"github.com/layq/layq/index/pst"
)

func TestAgainstBruteForce(t *testing.T) {
	pointtest.Each(t, func(t *testing.T, points []geom.Point, windows []geom.Rect) {
		ix := pst.Build(points)
		for _, w := range windows {
			w.MaxY = math.MaxInt32
			pointtest.Check(t, points, w, func(dst []uint32) []uint32 { return ix.AppendAbove(dst, w.MinX, w.MaxX, w.MinY) })
		}
	})
}

func TestCostIsLogarithmicBeyondWhatIsFound(t *testing.T) {
	pointtest.Each(t, func(t *testing.T, points []geom.Point, windows []geom.Rect) {
		ix := pst.Build(points)
		for _, w := range windows {
			found := len(ix.AppendAbove(nil, w.MinX, w.MaxX, w.MinY))
			most := 2*found + 4*bits.Len(uint(len(points)))
			if got := ix.Cost(w.MinX, w.MaxX, w.MinY); got < found || got > most {
				t.Fatalf("window %v visits %d nodes, want %d to %d", w, got, found, most)
			}
		}
	})
}
