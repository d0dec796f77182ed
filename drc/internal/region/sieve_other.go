//go:build !amd64 || purego

package region

// Without vectors, filing spans in bins is always quicker.
const hasSieve = false

func sieve([]sieveHit, []numberedSpan, *[sieveWidth]numberedSpan, int32, int32) int { return 0 }
