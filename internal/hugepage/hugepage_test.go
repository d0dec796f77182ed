package hugepage

import (
	"slices"
	"testing"
)

func TestMakeActsAsMake(t *testing.T) {
	neighbour := slices.Repeat([]int32{7}, leastAdvised)
	for _, n := range []int{0, 1, leastAdvised, pageSize + 1} {
		s := Make[int32](n/2, n)
		if len(s) != n/2 || cap(s) != n || slices.ContainsFunc(s[:n], func(v int32) bool { return v != 0 }) {
			t.Errorf("Make(%d, %d) has length %d and capacity %d, or is not zero", n/2, n, len(s), cap(s))
		}
	}
	if slices.Min(neighbour) != 7 {
		t.Error("advice changed other memory")
	}
}
