package shape_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/layq/layq/drc/internal/formula"
	"github.com/layq/layq/drc/internal/shape"
)

func TestPropsBehaveAsMapsDo(t *testing.T) {
	keys := []any{int64(1), int64(12), "a", "ab", "a\tb", "é", "", 2.5, strings.Repeat("long", 40)}
	values := []any{int64(-3), 0.1, -7.25, math.MaxFloat64, "x", "line\n", "", true, strings.Repeat("longer", 3000)}
	for seed := range uint64(200) {
		rng, sets, greatest := rand.New(rand.NewPCG(seed, 0)), make([]shape.Props, 3), map[any]any{}
		for i := range sets {
			want := map[any]any{}
			for range rng.IntN(6) {
				key, value := keys[rng.IntN(len(keys))], values[rng.IntN(len(values))]
				sets[i], want[key] = sets[i].With(key, value), value
			}
			var again shape.Props
			for key, value := range want {
				again = again.With(key, value)
			}
			if again != sets[i] {
				t.Fatalf("seed %d: equal sets differ: %q and %q", seed, sets[i], again)
			}
			for _, key := range keys {
				if got := sets[i].Get(key); got != want[key] {
					t.Fatalf("seed %d: %q has %v under %v, want %v", seed, sets[i], got, key, want[key])
				}
				if old, seen := greatest[key]; want[key] != nil && (!seen || formula.Compare(want[key], old) > 0) {
					greatest[key] = want[key]
				}
			}
		}
		if got := maps.Collect(shape.Greatest(sets, formula.Compare).All); !maps.Equal(got, greatest) {
			t.Fatalf("seed %d: the greatest of %q are %v, want %v", seed, sets, got, greatest)
		}
	}
}
