//go:build !purego

package region

import "golang.org/x/sys/cpu"

var hasSieve = cpu.X86.HasAVX2

// sieve writes a hit for each span of run that lies before some of the block by less than d,
// and at most slack to one side. It returns how many there are. There must be room for one a span.
//
//go:noescape
func sieve(hits []sieveHit, run []numberedSpan, block *[sieveWidth]numberedSpan, d, slack int32) int
