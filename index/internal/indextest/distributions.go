package indextest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/layq/layq/geom"
)

// A Distribution is a way to lay rectangles out.
type Distribution struct {
	Name string
	rect func(rng *rand.Rand, i, n int) geom.Rect
}

// Rects returns n rectangles, the same ones every time.
func (d Distribution) Rects(n int) []geom.Rect {
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	rects := make([]geom.Rect, n)
	for i := range rects {
		rects[i] = d.rect(rng, i, n)
	}
	return rects
}

// Distributions returns layouts that are easy for an index, and layouts that
// break each assumption an index might make.
func Distributions() []Distribution {
	return []Distribution{
		{"uniform", uniform},
		{"wires", wire},
		{"lattice", onLattice},
		{"sparse", sparse},
		{"coincident", func(*rand.Rand, int, int) geom.Rect { return box(-70, 30, 500, 200) }},
		{"nested", func(_ *rand.Rand, i, _ int) geom.Rect { return geom.Rect{}.Grow(10 * int64(i)) }},
		{"rails", rail},
		{"corners", inFarCorner},
		{"plates", plateOrDot},
		{"diagonal", func(_ *rand.Rand, i, _ int) geom.Rect { return box(int64(i)*90, int64(i)*-90, 100, 100) }},
		{"scales", atAnyScale},
		{"extremes", extreme},
	}
}

// Named returns the one of [Distributions] that has this name.
func Named(name string) Distribution {
	all := Distributions()
	return all[slices.IndexFunc(all, func(d Distribution) bool { return d.Name == name })]
}

// box returns the w by h rectangle at x, y, cut to the coordinate range.
func box(x, y, w, h int64) geom.Rect {
	return geom.Rect{MinX: clamp(x), MinY: clamp(y), MaxX: clamp(x + w), MaxY: clamp(y + h)}
}

func clamp(v int64) int32 { return int32(min(max(v, math.MinInt32), math.MaxInt32)) }

// around returns a number within reach of zero.
func around(rng *rand.Rand, reach int64) int64 { return rng.Int64N(2*reach+1) - reach }

// halfDie is half the side of a die on which n small shapes just about touch.
func halfDie(n int) int64 { return int64(116 * math.Sqrt(float64(n))) }

func uniform(rng *rand.Rand, _, n int) geom.Rect {
	return box(around(rng, halfDie(n)), around(rng, halfDie(n)), 250+around(rng, 125), 250+around(rng, 125))
}

func wire(rng *rand.Rand, i, n int) geom.Rect {
	w, h := int64(80), 80+rng.Int64N(80<<rng.IntN(9))
	if i%2 == 0 {
		w, h = h, w
	}
	return box(around(rng, halfDie(n)), around(rng, halfDie(n)), w, h)
}

// onLattice puts edges on and beside multiples of a power of two, where an index has its borders.
func onLattice(rng *rand.Rand, _, _ int) geom.Rect {
	edge := func() int32 { return int32(around(rng, 8)<<(4*rng.IntN(5)) + around(rng, 1)) }
	return geom.RectOf(geom.Point{X: edge(), Y: edge()}, geom.Point{X: edge(), Y: edge()})
}

func sparse(rng *rand.Rand, _, _ int) geom.Rect {
	return box(around(rng, 1<<31), around(rng, 1<<31), rng.Int64N(1000), rng.Int64N(1000))
}

func rail(_ *rand.Rand, i, n int) geom.Rect {
	die, at := int64(n)*100, int64(i)*100
	if i%2 == 0 {
		return box(0, at, die, 60)
	}
	return box(at, 0, 60, die)
}

func inFarCorner(rng *rand.Rand, i, n int) geom.Rect {
	inset := func(high bool) int64 {
		if high {
			return math.MaxInt32 - rng.Int64N(halfDie(n))
		}
		return math.MinInt32 + rng.Int64N(halfDie(n)) - 100
	}
	return box(inset(i&1 == 0), inset(i&2 == 0), 100+rng.Int64N(100), 100+rng.Int64N(100))
}

func plateOrDot(rng *rand.Rand, i, n int) geom.Rect {
	half := halfDie(n)
	if i%2 == 0 {
		return box(around(rng, half), around(rng, half), 0, 0)
	}
	return box(-rng.Int64N(half), -rng.Int64N(half), half+rng.Int64N(half), half+rng.Int64N(half))
}

// atAnyScale crowds towards the origin, with sides of every magnitude.
func atAnyScale(rng *rand.Rand, _, _ int) geom.Rect {
	reach := int64(1) << rng.IntN(32)
	return box(around(rng, reach), around(rng, reach), rng.Int64N(1<<rng.IntN(33)), rng.Int64N(1<<rng.IntN(33)))
}

// extreme draws each edge from the ends and the middle of the range. Many results are empty.
func extreme(rng *rand.Rand, _, _ int) geom.Rect {
	edges := [...]int32{math.MinInt32, math.MinInt32 + 1, -1, 0, 1, math.MaxInt32 - 1, math.MaxInt32}
	edge := func() int32 { return edges[rng.IntN(len(edges))] }
	return geom.Rect{MinX: edge(), MinY: edge(), MaxX: edge(), MaxY: edge()}
}

// Windows returns n windows for searching rects: points, slivers and areas of
// every size that just touch or just miss a rectangle, and some that are
// empty or reach the ends of the range.
func Windows(rects []geom.Rect, n int) []geom.Rect {
	rng := rand.New(rand.NewPCG(2, uint64(len(rects))))
	windows := []geom.Rect{geom.Everywhere(), geom.Nowhere(), {}}
	for len(windows) < n {
		if len(rects) == 0 || rng.IntN(10) == 0 {
			windows = append(windows, extreme(rng, 0, 0))
		} else {
			windows = append(windows, windowNear(rng, rects[rng.IntN(len(rects))]))
		}
	}
	return windows[:n]
}

func windowNear(rng *rand.Rand, r geom.Rect) geom.Rect {
	from := r.Corners()[rng.IntN(4)]
	x, y := int64(from.X)+around(rng, 1), int64(from.Y)+around(rng, 1)
	reach := int64(1) << rng.IntN(18) >> 1
	if rng.IntN(8) == 0 {
		reach <<= 16
	}
	to := geom.Point{X: clamp(x + around(rng, reach)), Y: clamp(y + around(rng, reach))}
	return geom.RectOf(geom.Point{X: clamp(x), Y: clamp(y)}, to)
}
