package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/dynbucket"
)

func touching(rects []geom.Rect, window geom.Rect) (ids []uint32) {
	for i, r := range rects {
		if r.Touches(window) {
			ids = append(ids, uint32(i))
		}
	}
	return ids
}

func TestKernelsAgreeWithBruteForce(t *testing.T) {
	rng, values := rand.New(rand.NewPCG(1, 0)), []int32{math.MinInt32, math.MinInt32 + 1, -1, 0, 1, 70_000, math.MaxInt32 - 1, math.MaxInt32}
	point := func() geom.Point {
		return geom.Point{X: values[rng.IntN(len(values))], Y: values[rng.IntN(len(values))]}
	}
	for trial := range 2000 {
		rects, window := make([]geom.Rect, trial%65), geom.RectOf(point(), point())
		for i := range rects {
			rects[i] = geom.RectOf(point(), point())
		}
		mask := touchMask(rects, &window)
		if mask != portableTouchMask(rects, &window) || !slices.Equal(appendBits(nil, mask, 0), touching(rects, window)) {
			t.Fatalf("%v in %v: got %b", rects, window, mask)
		}
		if few := rects[:len(rects)%11]; boundsOf(few) != portableBoundsOf(few) {
			t.Fatalf("the bounds of %v are not %v", few, boundsOf(few))
		}
	}
}

// Rectangles in no order make their runs useless, and must earn the full index; those in order need not.
func TestALazyIndexIsRightAtEveryStage(t *testing.T) {
	for _, shuffled := range []bool{false, true} {
		rng, rects := rand.New(rand.NewPCG(2, 0)), make([]geom.Rect, 9001)
		for i := range rects {
			at := geom.Point{X: int32(i % 100 * 10), Y: int32(i / 100 * 10)}
			rects[i] = geom.RectOf(at, at).Grow(rng.Int64N(9))
		}
		if shuffled {
			rng.Shuffle(len(rects), func(i, j int) { rects[i], rects[j] = rects[j], rects[i] })
		}
		var x lazyIndex
		for range 200 {
			at := geom.Point{X: rng.Int32N(1000), Y: rng.Int32N(900)}
			window := geom.RectOf(at, at).Grow(rng.Int64N(50))
			got := x.appendSearch([]uint32{7}, window, new(Layout), len(rects), func() []geom.Rect { return rects })
			slices.Sort(got[1:])
			if got[0] != 7 || !slices.Equal(got[1:], touching(rects, window)) {
				t.Fatalf("%v: got %v", window, got)
			}
		}
		if built := x.full.Load() != nil; built != shuffled {
			t.Errorf("shuffled %v, but the full index is built: %v", shuffled, built)
		}
	}
}

type countingIndex struct {
	index.Searcher
	searches *int
}

func (x countingIndex) AppendSearch(dst []uint32, window geom.Rect) []uint32 {
	*x.searches++
	return x.Searcher.AppendSearch(dst, window)
}

func TestTheFirstSearchOfALargeCellUsesAnIndexOfItsRuns(t *testing.T) {
	const count = 1600
	var b Builder
	var child, top Draft
	child.On(Layer{}).Box(geom.Rect{})
	for x := range int32(count) {
		at := geom.Point{X: x}
		top.On(Layer{}).Box(geom.RectOf(at, at))
		top.On(Layer{}).Label([]byte("a"), at)
		top.Place(b.Ref("child"), geom.R0, at)
	}
	c := finish(t, &b, &child, &top)
	var built []int
	searches := 0
	c.Layout.NewIndex = func(rects []geom.Rect) index.Searcher {
		built = append(built, len(rects))
		return countingIndex{dynbucket.Build(rects), &searches}
	}
	own, window := c.Layers[0].Own(), geom.Rect{MinX: 20, MaxX: 20}
	found := c.AppendPlacements(c.Layout.AppendLabels(c.Layout.AppendShapes(nil, own, window), own, window), window)
	if !slices.Equal(found, []uint32{20, 20, 20}) || !slices.Equal(built, slices.Repeat([]int{count / runLength}, 3)) || searches != 3 {
		t.Errorf("found %v, by %d searches of indexes of %v rectangles", found, searches, built)
	}
}
