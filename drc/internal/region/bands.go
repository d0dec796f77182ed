package region

import (
	"math"
	"math/bits"

	"github.com/layq/layq/geom"
)

// Bands search sorted spans by small windows. The spans are filed in bands across their
// length, and stay sorted within each. The first few searches read the spans as they are.
type bands struct {
	scanned int
	least   int32
	shift   uint
	starts  []int32 // by band: a position in filed
	filed   []numberedSpan
}

func (b *bands) band(y int32) int { return (int(y) - int(b.least)) >> (b.shift & 63) }

// appendSearch appends the numbers, counted from first, of the vertical spans that touch window.
func (b *bands) appendSearch(hits []uint32, spans []Span, first int32, window geom.Rect) []uint32 {
	if b.starts == nil {
		if b.scanned <= 4*len(spans) {
			return b.scan(hits, spans, first, window)
		}
		b.file(spans, first)
	}
	lowest := max(b.band(window.MinY), 0)
	for band := lowest; band <= min(b.band(window.MaxY), len(b.starts)-2); band++ {
		filed := b.filed[b.starts[band]:b.starts[band+1]]
		from := 0
		for n := len(filed); n > 0; n /= 2 {
			from += (n - n/2) & int((int64(filed[from+n/2].at)-int64(window.MinX))>>63)
		}
		for _, s := range filed[from:] {
			if s.at > window.MaxX {
				break
			}
			if s.lo <= window.MaxY && s.hi >= window.MinY && (band == lowest || b.band(s.lo) == band) {
				hits = append(hits, uint32(s.number))
			}
		}
	}
	return hits
}

func (b *bands) scan(hits []uint32, spans []Span, first int32, window geom.Rect) []uint32 {
	from := firstFrom(spans, window.MinX, math.MinInt32)
	i := from
	for ; i < len(spans) && spans[i].At <= window.MaxX; i++ {
		if spans[i].Lo <= window.MaxY && spans[i].Hi >= window.MinY {
			hits = append(hits, uint32(int(first)+i))
		}
	}
	if len(spans) > 32 {
		b.scanned += i - from + 8
	}
	return hits
}

func (b *bands) file(spans []Span, first int32) {
	most, length := spans[0].Hi, 0
	b.least = spans[0].Lo
	for _, s := range spans {
		b.least, most, length = min(b.least, s.Lo), max(most, s.Hi), length+int(s.Hi-s.Lo)
	}
	b.shift = uint(bits.Len(uint(max(length/len(spans), 8*(int(most)-int(b.least))/len(spans)))))
	next := make([]int32, b.band(most)+3)
	for _, s := range spans {
		for band := b.band(s.Lo); band <= b.band(s.Hi); band++ {
			next[band+2]++
		}
	}
	for band := 1; band < len(next); band++ {
		next[band] += next[band-1]
	}
	b.filed = make([]numberedSpan, next[len(next)-1])
	for i, s := range spans {
		for band := b.band(s.Lo); band <= b.band(s.Hi); band++ {
			b.filed[next[band+1]] = numberedSpan{s.At, s.Lo, s.Hi, first + int32(i)}
			next[band+1]++
		}
	}
	b.starts = next[:len(next)-1]
}
