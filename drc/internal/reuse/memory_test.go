package reuse

import (
	"slices"
	"testing"
)

func TestMemoryKeepsToItsBudgetAndSparesWhatIsUsed(t *testing.T) {
	c := memory[int]{budget: 10_000}
	for key := range 100 {
		c.put(key, key, 1000)
		if key >= 20 && c.get(20) != 20 {
			t.Fatalf("key %d displaced one that is in use", key)
		}
	}
	if c.bytes.Load() > int64(c.budget) || c.get(99) != 99 || c.get(50) != nil {
		t.Errorf("it holds %d bytes, %v and %v", c.bytes.Load(), c.get(99), c.get(50))
	}
}

func TestAComputationThatFailsIsForgotten(t *testing.T) {
	var l lasting
	calls := 0
	try := func(fails bool) (value any) {
		defer func() { _ = recover() }()
		return l.cell(slot{}).once(func() any {
			calls++
			if fails {
				panic("cancelled")
			}
			return calls
		})
	}
	if got := []any{try(true), try(false), try(false)}; !slices.Equal(got, []any{nil, 2, 2}) {
		t.Errorf("got %v", got)
	}
}
