package region

import (
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

func TestASweepFindsTheEdgesThatAScanDoes(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		boxes, points := make([]shape.Shape, random.IntN(40)), make([]geom.Point, random.IntN(60))
		for i := range boxes {
			x, y := random.Int32N(60)-30, random.Int32N(60)-30
			boxes[i] = shape.Box(geom.Rect{MinX: x, MinY: y, MaxX: x + 1 + random.Int32N(4), MaxY: y + 1 + random.Int32N(30)})
		}
		for i := range points {
			points[i] = geom.Point{X: random.Int32N(80) - 40, Y: random.Int32N(80) - 40}
		}
		r := new(Workspace).Boundary(boxes...)
		for i, got := range r.verticalsLeftOf(points, int(seed%3)) {
			if want := r.verticalLeftOf(points[i]); got != want {
				t.Fatalf("seed %d: left of %v lies edge %d, not %d", seed, points[i], want, got)
			}
		}
	}
}
