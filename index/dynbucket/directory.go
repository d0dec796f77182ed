package dynbucket

import (
	"math"
	"math/bits"
	"slices"
)

// A directory cuts one axis into regions, and finds the region of a coordinate
// by extendible hashing: the coordinate's leading bits choose a slot, and the
// slot names the region.
//
//	regions   |       0       |   1   | 2 |3|4|
//	slots     | 0 | 0 | 0 | 0 | 1 | 1 | 2 | 3 |
//
// Slots cover only the range between the outermost borders. They double when a
// border falls inside one, but stop at slotsPerRegion, so that a cluster cannot
// blow the directory up; regions that share a slot are told apart by their ends.
type directory struct {
	ends   []int32 // the last coordinate of each region, rising to MaxInt32
	slots  []slot
	origin int32 // where slot 0 begins
	shift  uint8 // a slot is 1<<shift long
}

// A slot repeats the end of the region in which it begins, to spare a search one cache miss.
type slot struct {
	region uint32
	end    int32
}

const slotsPerRegion = 4

func undivided() directory { return newDirectory([]int32{math.MaxInt32}) }

func newDirectory(ends []int32) directory {
	d := directory{ends: ends}
	d.rehash()
	return d
}

// guess returns the region that holds v, or one before it if several share v's slot.
func (d *directory) guess(v int32) int {
	at := max(int64(v)-int64(d.origin), 0) >> (d.shift & 63)
	s := &d.slots[min(at, int64(len(d.slots)-1))]
	return int(s.region) + oneIfPast(v, s.end)
}

// oneIfPast has no branch to mispredict, even where the result is an index.
func oneIfPast(v, end int32) int { return int(uint64(int64(end)-int64(v)) >> 63) }

// find returns the region that holds v.
func (d *directory) find(v int32) int {
	i := d.guess(v)
	if d.ends[i] < v {
		further, _ := slices.BinarySearch(d.ends[i:], v)
		i += further
	}
	return i
}

// span returns the first and last regions that meet low..high.
func (d *directory) span(low, high int32) (first, last int) {
	if len(d.ends) == 1 {
		return 0, 0
	}
	first = d.guess(low)
	if d.ends[first] < low {
		first = d.find(low)
	}
	last = first + oneIfPast(high, d.ends[first])
	if d.ends[last] < high {
		last = d.find(high)
	}
	return first, last
}

// start returns the first coordinate of region i.
func (d *directory) start(i int) int32 {
	if i == 0 {
		return math.MinInt32
	}
	return d.ends[i-1] + 1
}

// divide cuts region i in two, the second beginning at border.
func (d *directory) divide(i int, border int32) {
	d.ends = slices.Insert(d.ends, i, border-1)
	d.rehash()
}

// grain returns the largest shift at which every border falls between two slots.
// A smaller grain is what extendible hashing calls a deeper directory.
func (d *directory) grain() int {
	var borders int32
	for _, end := range d.ends[:len(d.ends)-1] {
		borders |= end + 1
	}
	return grainOf(borders)
}

func grainOf(border int32) int { return bits.TrailingZeros32(uint32(border)) }

// rehash makes the slots anew from the ends.
func (d *directory) rehash() {
	low, high := int64(d.ends[0]), int64(d.start(len(d.ends)-1))
	high = max(low, high)
	shift := min(d.grain(), 31)
	for high>>shift-low>>shift >= int64(slotsPerRegion*len(d.ends)) {
		shift++
	}
	d.origin, d.shift = int32(low>>shift<<shift), uint8(shift)
	d.slots = resize(d.slots, int(high>>shift-low>>shift)+1)

	// Mark where each region has ended, then sum the marks.
	clear(d.slots)
	for _, end := range d.ends {
		if after := (int64(end)-int64(d.origin))>>d.shift + 1; after < int64(len(d.slots)) {
			d.slots[after].region++
		}
	}
	var region uint32
	for at, mark := range d.slots {
		region += mark.region
		d.slots[at] = slot{region, d.ends[region]}
	}
}

// roundest returns the number in (low, high] with the most trailing zeros. For
// a region of extendible hashing that is its middle.
func roundest(low, high int32) int32 {
	if low < 0 && high >= 0 {
		return 0
	}
	return high &^ (1<<(bits.Len32(uint32(low^high))-1) - 1)
}

// resize returns a slice of length n with any contents, in s's storage if it can.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
