package skewer_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/index/skewer"
)

type box = skewer.Box[int64]

// scale stretches a small grid over the whole range, keeping its order.
func scale(v, side int) int64 {
	switch v {
	case 0:
		return math.MinInt64
	case side:
		return math.MaxInt64
	}
	return int64(v - side/2)
}

func randomBox(rng *rand.Rand, dim, side int) (b box) {
	for range dim {
		from := rng.IntN(side)
		to := min(from+1+rng.IntN(1<<rng.IntN(5)), side)
		b.Min, b.Max = append(b.Min, scale(from, side)), append(b.Max, scale(to, side))
	}
	return b
}

func overlap(a, b box) bool {
	for k := range a.Min {
		if max(a.Min[k], b.Min[k]) >= min(a.Max[k], b.Max[k]) {
			return false
		}
	}
	return true
}

// eachLayout visits sets of disjoint boxes, with gaps and shared faces, in one to five dimensions.
func eachLayout(visit func(rng *rand.Rand, boxes []box, another func() box)) {
	for seed := range 60 {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		dim := 1 + seed%5
		another := func() box { return randomBox(rng, dim, []int{400, 40, 14, 8, 6}[dim-1]) }
		var boxes []box
		for range seed * seed / 4 {
			if b := another(); !slices.ContainsFunc(boxes, func(c box) bool { return overlap(b, c) }) {
				boxes = append(boxes, b)
			}
		}
		visit(rng, boxes, another)
	}
}

func TestLocateAgainstBruteForce(t *testing.T) {
	eachLayout(func(_ *rand.Rand, boxes []box, another func() box) {
		ix, err := skewer.Build(boxes)
		if err != nil {
			t.Fatal(err)
		}
		for range 300 {
			probe := another()
			for _, p := range [][]int64{probe.Min, probe.Max} {
				want := slices.IndexFunc(boxes, func(b box) bool {
					for k, v := range p {
						if v < b.Min[k] || v >= b.Max[k] {
							return false
						}
					}
					return true
				})
				if id, found := ix.Locate(p); found != (want >= 0) || found && int(id) != want {
					t.Fatalf("Locate(%v) = %d, %t; want %d", p, id, found, want)
				}
			}
		}
	})
}

func TestEveryOverlapIsRefused(t *testing.T) {
	eachLayout(func(rng *rand.Rand, disjoint []box, another func() box) {
		for range 20 {
			extra := another()
			want := slices.ContainsFunc(disjoint, func(b box) bool { return overlap(b, extra) })
			boxes := slices.Insert(slices.Clone(disjoint), rng.IntN(len(disjoint)+1), extra)
			_, err := skewer.Build(boxes)
			pair, got := errors.AsType[*skewer.OverlapError](err)
			if got != want || got && (pair.A >= pair.B || !overlap(boxes[pair.A], boxes[pair.B])) {
				t.Fatalf("adding %v: %v; overlap is %t", extra, err, want)
			}
		}
	})
}

func TestBadInput(t *testing.T) {
	unit := skewer.Box[float64]{Min: []float64{0, 0}, Max: []float64{1, 1}}
	for name, boxes := range map[string][]skewer.Box[float64]{
		"no axes":    {{}},
		"fewer axes": {unit, {Min: []float64{5}, Max: []float64{6}}},
		"empty":      {{Min: []float64{0, 1}, Max: []float64{1, 1}}},
		"NaN":        {{Min: []float64{0, math.NaN()}, Max: []float64{1, 1}}},
		"duplicates": slices.Repeat([]skewer.Box[float64]{unit}, 100000),
	} {
		if _, err := skewer.Build(boxes); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
	ix, _ := skewer.Build([]skewer.Box[float64]{unit})
	for _, p := range [][]float64{nil, {0}, {0, 0, 0}, {math.NaN(), 0}, {0, math.NaN()}} {
		if _, found := ix.Locate(p); found {
			t.Errorf("%v was found", p)
		}
	}
	// The box's two faces on axis 0, then the plane and one face on axis 1.
	if got := ix.Cost([]float64{0.5, 0.5}); got != 4 {
		t.Errorf("one box costs %d comparisons, want 4", got)
	}
}
