package region

import "math/bits"

// Both lists of a search for facing spans are sorted, so the partners of a few spans that look back
// lie in one run of those that look ahead. Where the distance is short that run is too, and it is
// quicker to try all of it, eight spans at a time, than to file anything.

const sieveWidth = 8

// A sieveHit is a span that looks ahead, by its place in a run, with a bit for each of the eight that it faces.
type sieveHit struct{ place, mask uint32 }

// sievePays reports whether the runs are short enough. It judges by a sample, since a sparse layer may still be dense in places.
func sievePays(ahead []numberedSpan, d int32) bool {
	const longestRun, samples = 192, 16
	long := 0
	for i := longestRun; i < len(ahead); i += len(ahead) / samples {
		long += int(bit(ahead[i].at-ahead[i-longestRun].at < d))
	}
	return hasSieve && long < samples/4
}

// sift is like [finder.find].
func (f *finder) sift(ahead, back []numberedSpan, d, sideways int32, visit func(i, j int32)) {
	var padded [sieveWidth]numberedSpan
	first, end := 0, 0
	for ; len(back) > 0; back = back[min(sieveWidth, len(back)):] {
		block, filled := &padded, min(sieveWidth, len(back))
		if filled == sieveWidth {
			block = (*[sieveWidth]numberedSpan)(back)
		} else {
			copy(padded[:], back)
		}
		first = passTo(ahead, first, back[0].at-d)
		end = passTo(ahead, max(first, end), back[filled-1].at)
		run := ahead[first:end]
		hits := sized(&f.hits, len(run))
		for _, hit := range hits[:sieve(hits, run, block, d, max(sideways-1, 0))] {
			for mask := hit.mask & (1<<filled - 1); mask != 0; mask &= mask - 1 {
				visit(run[hit.place].number, back[bits.TrailingZeros32(mask)].number)
			}
		}
	}
}

// passTo returns the first of the spans, from i on, that lies beyond at.
func passTo(spans []numberedSpan, i int, at int32) int {
	for ; i+8 <= len(spans); i += 8 {
		if s := (*[8]numberedSpan)(spans[i:]); s[7].at > at {
			k := 4 * bit(s[3].at <= at)
			k += 2 * bit(s[(k+1)&7].at <= at)
			return i + int(k+bit(s[k&7].at <= at))
		}
	}
	for i < len(spans) && spans[i].at <= at {
		i++
	}
	return i
}
