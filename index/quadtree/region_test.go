package quadtree_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/quadtree"
)

func TestRegionAgainstBruteForce(t *testing.T) {
	const side = 24
	rapid.Check(t, func(t *rapid.T) {
		origin := rapid.SampledFrom([]int32{0, -11, math.MinInt32, math.MaxInt32 - side + 1}).Draw(t, "origin")
		rect := rapid.Custom(func(t *rapid.T) geom.Rect {
			c := rapid.SliceOfN(rapid.Int32Range(origin, origin+side-1), 4, 4).Draw(t, "corners")
			return geom.RectOf(geom.Point{X: c[0], Y: c[1]}, geom.Point{X: c[2], Y: c[3]})
		})
		bounds, window := rect.Draw(t, "bounds"), rect.Draw(t, "window")
		a, b := rect.Draw(t, "a"), rect.Draw(t, "b")
		set := func(p geom.Point) bool { return a.ContainsPoint(p) == b.ContainsPoint(p) }
		region := quadtree.BuildRegion(bounds, set)
		for i := range int32(side * side) {
			p := geom.Point{X: origin + i%side, Y: origin + i/side}
			want, covered := bounds.ContainsPoint(p) && set(p), 0
			for block := range region.Blocks(window) {
				if !block.Touches(window) {
					t.Fatalf("block %v misses the window", block)
				}
				if block.ContainsPoint(p) {
					covered++
				}
			}
			if region.Contains(p) != want || covered > 1 || covered == 1 && !want || covered == 0 && want && window.ContainsPoint(p) {
				t.Fatalf("%v: Contains is %t and %d blocks cover it, but set is %t", p, region.Contains(p), covered, want)
			}
		}
	})
}

func TestUniformRegionIsOneNode(t *testing.T) {
	for _, bounds := range []geom.Rect{geom.Nowhere(), {MaxX: 63, MaxY: 63}} {
		region := quadtree.BuildRegion(bounds, func(geom.Point) bool { return true })
		if region.Nodes() != 1 || region.Contains(geom.Point{}) == bounds.Empty() {
			t.Errorf("%v: %d nodes, origin set: %t", bounds, region.Nodes(), region.Contains(geom.Point{}))
		}
	}
}
