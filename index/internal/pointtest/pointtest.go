// Package pointtest is the test suite that every index of points in the plane
// must pass. It compares an index with brute force.
package pointtest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/internal/indextest"
)

// Each runs test on sets of points of many sizes: even, crowded, coincident,
// collinear and at the ends of the range. The windows just hit or miss them.
func Each(t *testing.T, test func(t *testing.T, points []geom.Point, windows []geom.Rect)) {
	for _, d := range indextest.Distributions() {
		for _, n := range []int{0, 1, 2, 3, 17, 256, 1500} {
			t.Run(fmt.Sprintf("%s/%d", d.Name, n), func(t *testing.T) {
				rects := d.Rects(n)
				points := make([]geom.Point, n)
				for i, r := range rects {
					points[i] = r.Min()
				}
				given := slices.Clone(points)
				test(t, given, indextest.Windows(rects, 100))
				if !slices.Equal(given, points) {
					t.Error("the caller's points were changed")
				}
			})
		}
	}
}

// Searcher tests an index whose ids are positions in the slice given to build.
func Searcher(t *testing.T, build func([]geom.Point) index.Searcher) {
	Each(t, func(t *testing.T, points []geom.Point, windows []geom.Rect) {
		ix := build(points)
		for _, w := range windows {
			Check(t, points, w, func(dst []uint32) []uint32 { return ix.AppendSearch(dst, w) })
		}
	})
}

// Check fails the test unless search appends just the positions of the points within window.
func Check(t *testing.T, points []geom.Point, window geom.Rect, search func(dst []uint32) []uint32) {
	t.Helper()
	const kept = 0xfeed // already in dst, and must stay there
	want := []uint32{kept}
	for i, p := range points {
		if window.ContainsPoint(p) {
			want = append(want, uint32(i))
		}
	}
	got := search([]uint32{kept})
	slices.Sort(got[min(1, len(got)):])
	if !slices.Equal(got, want) {
		t.Fatalf("window %v:\n got %v\nwant %v", window, got, want)
	}
}
