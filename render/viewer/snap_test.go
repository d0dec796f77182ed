package viewer

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// The brute force paints each layer on a grid, and takes every side between a painted square and a bare one.
func TestTheRulerSnapsToTheNearestEdgeOfAMergedLayer(t *testing.T) {
	const side, reach = 24, 3.3
	for seed := range uint64(20) {
		var b layout.Builder
		top, rng, painted := b.Cell("top"), rand.New(rand.NewPCG(seed, 0)), map[[3]int32]bool{}
		for i := range int32(30) {
			x, y := 2*rng.Int32N(side/2-2), 2*rng.Int32N(side/2-2)
			r := geom.Rect{MinX: x, MinY: y, MaxX: x + 2 + 2*rng.Int32N(4), MaxY: y + 2 + 2*rng.Int32N(4)}
			top.Box(layout.Layer{Number: uint32(1 + i%2)}, r)
			for k := range int32(r.Width() * r.Height()) {
				painted[[3]int32{x + k%int32(r.Width()), y + k/int32(r.Width()), i % 2}] = true
			}
		}
		var edges []segment
		for square := range painted {
			x, y, layer := square[0], square[1], square[2]
			corners := geom.Rect{MinX: x, MinY: y, MaxX: x + 1, MaxY: y + 1}.Corners()
			for i := range corners {
				e := geom.Polygon(corners[:]).Edge(i)
				if !painted[[3]int32{e.A.X + e.B.X - x - 1, e.A.Y + e.B.Y - y - 1, layer}] {
					edges = append(edges, segmentOf(e))
				}
			}
		}
		distance := func(p position) float64 {
			nearest := math.Inf(1)
			for _, e := range edges {
				nearest = min(nearest, e.nearest(p).distance(p))
			}
			return nearest
		}
		s := serverOf(layouttest.Build(t, &b, "top"))
		for range 40 {
			p := position{side * rng.Float64(), side * rng.Float64()}
			got := ask[snapped](t, s, fmt.Sprintf("snap?layers=11&x=%g&y=%g&reach=%g", p[0], p[1], reach))
			if (got.Edge != nil) != (distance(p) <= reach) ||
				got.Edge != nil && (math.Abs(got.Edge.nearest(p).distance(p)-distance(p)) > 1e-5 || distance(got.At) > 1e-5) {
				t.Fatalf("seed %d: %v is %g from an edge, but snaps to %v on %v", seed, p, distance(p), got.At, got.Edge)
			}
		}
	}
}

func TestTheRulerFollowsASlantedEdgeAcrossASeam(t *testing.T) {
	var b layout.Builder
	top := b.Cell("top")
	top.Polygon(metal1, geom.Polygon{{}, {X: 100, Y: 100}, {X: 100}})
	top.Polygon(metal1, geom.Polygon{{X: 100}, {X: 100, Y: 100}, {X: 200, Y: 200}, {X: 200}})
	s := serverOf(layouttest.Build(t, &b, "top"))
	for query, want := range map[string]position{
		"x=101&y=91": {96, 96}, "x=99&y=50": {99, 50}, "x=96&y=98&fromX=54&fromY=154": {104, 104},
	} {
		if got := ask[snapped](t, s, "snap?layers=1&reach=15&"+query).At; got != want {
			t.Errorf("%s: got %v, want %v", query, got, want)
		}
	}
}

func TestTheRulerPrefersTheShortestWayAndThenACorner(t *testing.T) {
	s := sample(t)
	for query, want := range map[string]position{
		"layers=11&x=990&y=500":                     {1000, 500},
		"layers=11&x=990&y=880":                     {1000, 900},
		"layers=11&x=990&y=880&fromX=900&fromY=870": {1000, 870},
		"layers=11&x=995&y=320":                     {1000, 320},
		"layers=12&x=995&y=320":                     {995, 300},
		"layers=00&x=995&y=320":                     {995, 320},
	} {
		if got := ask[snapped](t, s, "snap?reach=30&"+query).At; got != want {
			t.Errorf("%s: got %v, want %v", query, got, want)
		}
	}
}
