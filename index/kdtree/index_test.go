package kdtree_test

import (
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/internal/indextest"
	"github.com/layq/layq/index/kdtree"
)

func TestAgainstBruteForce(t *testing.T) {
	for name, options := range map[string][]kdtree.Option{"default": nil, "deep": {kdtree.Threshold(0)}} {
		t.Run(name, func(t *testing.T) {
			indextest.Searcher(t, func(r []geom.Rect) index.Searcher { return kdtree.Build(r, options...) })
		})
	}
}

func TestLeavesAreNoFullerThanAsked(t *testing.T) {
	for n, leaves := range map[int]int{0: 1, 8: 1, 9: 2, 16: 2, 17: 4} {
		if got := kdtree.Build(make([]geom.Rect, n), kdtree.Threshold(8)).Stats(); got.Leaves != leaves || got.Rects != n {
			t.Errorf("%d rectangles: %+v, want %d leaves", n, got, leaves)
		}
	}
}
