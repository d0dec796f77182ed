package quadtree_test

import (
	"math"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/internal/pointtest"
	"github.com/layq/layq/index/quadtree"
)

func TestAgainstBruteForce(t *testing.T) {
	pointtest.Searcher(t, func(points []geom.Point) index.Searcher { return quadtree.Build(points) })
}

func TestEdits(t *testing.T) {
	pointtest.Searcher(t, func(points []geom.Point) index.Searcher {
		const passing = 1 << 20 // added to the ids of points that are deleted again
		ix := quadtree.New(quadtree.Threshold(2))
		for i, p := range points {
			ix.Insert(p, uint32(i))
			ix.Insert(geom.Point{X: p.Y, Y: p.X}, uint32(i+passing))
		}
		for i, p := range points {
			if p := (geom.Point{X: p.Y, Y: p.X}); !ix.Delete(p, uint32(i+passing)) || ix.Delete(p, uint32(i+passing)) {
				t.Errorf("%v could not be deleted exactly once", p)
			}
		}
		if ix.Len() != len(points) {
			t.Errorf("Len() = %d, want %d", ix.Len(), len(points))
		}
		return ix
	})
}

func TestCollisionsAgainstBruteForce(t *testing.T) {
	pointtest.Each(t, func(t *testing.T, points []geom.Point, _ []geom.Rect) {
		points = points[:min(len(points), 150)]
		ix := quadtree.Build(points, quadtree.Threshold(4))
		for _, side := range []uint32{0, 1, 500, math.MaxUint32} {
			var yielded [150][150]int
			for a, b := range ix.Collisions(side) {
				yielded[max(a, b)][min(a, b)]++
			}
			for i, p := range points {
				near := geom.RectOf(p, p).Grow(int64(side))
				pointtest.Check(t, points, near, func(dst []uint32) []uint32 { return ix.AppendCollisions(dst, p, side) })
				for j, q := range points[:i+1] {
					want := 0
					if apart := geom.RectOf(p, q); j < i && max(apart.Width(), apart.Height()) <= int64(side) {
						want = 1
					}
					if yielded[i][j] != want {
						t.Fatalf("side %d: %v and %v were yielded %d times, want %d", side, p, q, yielded[i][j], want)
					}
				}
			}
		}
		for range ix.Collisions(math.MaxUint32) {
			break // the runtime panics if it yields again
		}
	})
}

func TestCollisionsCrossQuadrants(t *testing.T) {
	ix := quadtree.Build([]geom.Point{{X: 0, Y: 0}, {X: 255, Y: 255},
		{X: 127, Y: 127}, {X: 128, Y: 127}, {X: 127, Y: 128}, {X: 128, Y: 128}}, quadtree.Threshold(4))
	if got := ix.AppendCollisions(nil, geom.Point{X: 127, Y: 127}, 1); len(got) != 4 {
		t.Errorf("found %v, want the four points about the centre", got)
	}
	if got := ix.Cost(geom.Rect{MinX: 127, MaxX: 128}); got != 3 {
		t.Errorf("a window over two quadrants visits %d nodes, want 3", got)
	}
}
