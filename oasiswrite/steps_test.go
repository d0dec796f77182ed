package oasiswrite

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
)

func TestAFarPositionIsGivenOutright(t *testing.T) {
	r, box := newRecorder(nil), element{record: rectangleRecord}
	var modes []byte
	for _, x := range []int64{-15e8, 0, 15e8, -15e8, -14e8} {
		r.element(&box, vector{x, 0}, nil)
		modes = append(modes, r.mode)
	}
	if want := []byte{absoluteRecord, relativeRecord, relativeRecord, absoluteRecord, relativeRecord}; !slices.Equal(modes, want) {
		t.Errorf("the modes are %v", modes)
	}
}

func TestNoRepetitionSpansMoreThan31Bits(t *testing.T) {
	var corners []vector
	for i := range int64(4) {
		corners = append(corners, vector{i % 2 << 31, i / 2 << 31})
	}
	count := 0
	for _, copies := range new(repeater).repetitions(corners) {
		count++
		if len(copies) > 0 {
			t.Errorf("far corners share the repetition %v", copies)
		}
	}
	if count != 4 {
		t.Errorf("%d records", count)
	}
}

func TestALongEdgeIsGivenInShortSteps(t *testing.T) {
	from, to := geom.Point{X: math.MinInt32}, geom.Point{X: math.MaxInt32, Y: 15}
	var sum vector
	eachStep([]geom.Point{from, to}, func(step vector) {
		sum = sum.plus(step)
		if !step.short() || step.x*15 != step.y*math.MaxUint32 {
			t.Errorf("the step %v is long, or leaves the edge", step)
		}
	})
	if sum != vectorOf(to).minus(vectorOf(from)) {
		t.Errorf("the steps add up to %v", sum)
	}
}

func TestSpotsAreSorted(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var r repeater
	for range 100 {
		spots, mask := make([]spot, rng.IntN(500)), rng.Uint64()&rng.Uint64()
		for i := range spots {
			spots[i] = rng.Uint64() & mask
		}
		want := slices.Sorted(slices.Values(spots))
		r.sort(spots)
		columns := r.transposed(nil, spots)
		if !slices.Equal(spots, want) || !slices.IsSorted(columns) || !slices.Equal(r.transposed(nil, columns), want) {
			t.Fatalf("wrong order under the mask %x", mask)
		}
	}
}
