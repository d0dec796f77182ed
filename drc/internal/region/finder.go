package region

import (
	"math"
	"math/bits"
)

// A finder sweeps across parallel spans. It files each that looks ahead in the
// bins along its length, newest first, so a span that looks back reads only
// the few within its reach.
type finder struct {
	newest []int32 // by bin: a position in filed
	filed  []filedSpan
	hits   []sieveHit
}

type filedSpan struct {
	numberedSpan
	older int32
}

// find visits each span of ahead with each of back that lies beyond it by less than d, and less than sideways to one side.
func (f *finder) find(ahead, back []numberedSpan, d, sideways int32, visit func(i, j int32)) {
	switch {
	case len(ahead) == 0 || len(back) == 0:
	case sievePays(ahead, d):
		f.sift(ahead, back, d, sideways, visit)
	default:
		f.file(ahead, back, d, sideways, visit)
	}
}

func (f *finder) file(ahead, back []numberedSpan, d, sideways int32, visit func(i, j int32)) {
	least, most, length := ahead[0].lo, ahead[0].hi, 0
	for _, s := range ahead {
		least, most, length = min(least, s.lo), max(most, s.hi), length+int(s.hi-s.lo)
	}
	shift := uint(bits.Len(uint(max(2*int(d), length/len(ahead), int(most-least)/len(ahead))))) & 63
	bin := func(y int32) int { return int(y-least) >> shift }
	newest := zeroed(&f.newest, bin(most)+1)
	filed := sized(&f.filed, 1+2*len(ahead)+length>>shift)
	filed[0].at = math.MinInt32
	n := int32(1)

	for _, t := range back {
		reach := t.at - d
		for ; len(ahead) > 0 && ahead[0].at <= t.at; ahead = ahead[1:] {
			if s := ahead[0]; s.at > reach {
				for k := bin(s.lo); k <= bin(s.hi); k++ {
					filed[n] = filedSpan{s, newest[k]}
					newest[k] = n
					n++
				}
			}
		}
		lo, hi := max(t.lo-max(sideways-1, 0), least), min(t.hi+max(sideways-1, 0), most)
		if lo > hi {
			continue
		}
		for k := bin(lo); k <= bin(hi); k++ {
			for s := &filed[newest[k]]; s.at > reach; s = &filed[s.older] {
				if first := max(s.lo, lo); first <= min(s.hi, hi) && bin(first) == k {
					visit(s.number, t.number)
				}
			}
		}
	}
}
