package viewer

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/internal/testkit/layouttest"
)

func TestTheRulerSnapsToTheNearestEdge(t *testing.T) {
	const reach = 6
	for seed := range uint64(6) {
		random, rng := layouttest.Random(t, seed, layouttest.Options{Slanted: true}), rand.New(rand.NewPCG(seed, 0))
		s := serverOf(random.Top)
		for range 40 {
			p, nearest := random.Window(rng).Min(), math.Inf(1)
			for _, shape := range random.Shapes {
				for i := range shape.Outline {
					nearest = min(nearest, shape.Outline.Edge(i).Distance(p))
				}
			}
			got := ask[snapped](t, s, fmt.Sprintf("snap?layers=111&x=%d&y=%d&reach=%g", p.X, p.Y, reach+0.01))
			if (got.Edge != nil) != (nearest <= reach+0.01) {
				t.Fatalf("seed %d: %v is %g from an edge, and snaps to %+v", seed, p, nearest, got)
			}
			if got.Edge == nil {
				continue
			}
			e := edgeAt(*got.Edge)
			if math.Abs(e.Distance(p)-nearest) > 1e-9 || nearestOn(e, got.At).distance(got.At) > 1e-9 {
				t.Fatalf("seed %d: %v is %g from an edge, but snaps to %v on %v", seed, p, nearest, got.At, e)
			}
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
