package model

import (
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"
)

func TestArenaGivesAlignedZeroBytesThatDoNotOverlap(t *testing.T) {
	var a arena
	rng := rand.New(rand.NewPCG(1, 0))
	for a.total < 3*leastSlab {
		size := 1 + rng.IntN(1<<rng.IntN(24))
		taken := a.take(size)
		if len(taken) != size || uintptr(unsafe.Pointer(&taken[0]))%8 != 0 || slices.Max(taken) != 0 {
			t.Fatalf("%d bytes at %p, for %d after %d", len(taken), taken, size, a.total)
		}
		taken[0], taken[size-1] = 1, 1
	}
}
