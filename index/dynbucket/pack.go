package dynbucket

import (
	"math"
	"math/bits"
	"slices"

	"github.com/layq/layq/internal/hugepage"
	"github.com/layq/layq/internal/scan"
)

// A packer makes strips out of entries. It holds the buffers that one strip leaves for the next.
type packer struct {
	entries, side []entry // for its callers

	sorted      []entry
	keys, spare []uint64
	pieces      []entry // the contents of a strip's buckets, end to end
	buckets     []bucket
	ends        []int32

	lines slab[scan.Line] // for the strips themselves
	runs  slab[uint32]
}

// reserve sizes the buffers once, for strips of up to n entries.
func (p *packer) reserve(n int) {
	if n <= cap(p.keys) {
		return
	}
	entries, keys := hugepage.Make[entry](3*n+n/4, 3*n+n/4), hugepage.Make[uint64](2*n, 2*n)
	p.entries, p.sorted, p.pieces = entries[:0:n], entries[n:n:2*n], entries[2*n:2*n]
	p.keys, p.spare = keys[:0:n], keys[n:n]
}

// A slab is memory allocated at once for many strips, which lets it lie in huge pages.
type slab[T any] []T

// take returns n elements, from the slab while it lasts.
func (s *slab[T]) take(n int) []T {
	if n > len(*s) {
		return hugepage.Make[T](n, n)
	}
	taken := (*s)[:n:n]
	*s = (*s)[n:]
	return taken
}

// packTightly returns a strip for searching, with its run. The strip begins at x = left.
func (p *packer) packTightly(entries []entry, left int32, fill int) strip {
	p.divide(entries, fill)
	s := p.store(wholeBlocks)
	if len(s.buckets) < 3 {
		return s // no bucket can lie between a window's lowest and its highest
	}
	run, n := p.runs.take(len(entries)+1), 0
	pieces := p.pieces
	for i := range s.buckets {
		b, bottom := &s.buckets[i], s.start(i)
		b.run = uint32(n)
		for j := range pieces[:b.Count] {
			e := &pieces[j]
			run[n] = e.ID
			n += oneIf(e.MinX >= left) & oneIf(e.MinY >= bottom)
		}
		pieces = pieces[b.Count:]
	}
	s.run = run[:n]
	return s
}

// packLoosely returns a strip with room for inserts.
func (p *packer) packLoosely(entries []entry, threshold int) strip {
	p.divide(entries, max(threshold/2, 1))
	return p.store(func(n int) int { return roomToGrow(n, threshold) })
}

// divide sweeps entries from the bottom up into buckets of about fill each.
func (p *packer) divide(entries []entry, fill int) {
	if len(entries) > fill {
		entries = p.sortByMinY(entries)
	}
	p.pieces = slices.Grow(p.pieces[:0], len(entries)+len(entries)/4)
	p.buckets, p.ends = p.buckets[:0], p.ends[:0]
	for from := 0; ; {
		// Taking twice what came from below bounds the duplicates.
		carried := len(p.pieces) - from
		size := fill
		if 3*carried > fill {
			size = wholeBlocks(3 * carried)
		}
		own, border := takeLowest(entries, size-carried)
		p.pieces, entries = append(p.pieces, entries[:own]...), entries[own:]
		contents := p.pieces[from:]
		p.buckets = append(p.buckets, bucket{Table: scan.Table{Bounds: boundsOf(contents), Count: uint32(len(contents))}})
		if len(entries) == 0 {
			p.ends = append(p.ends, math.MaxInt32)
			return
		}
		p.ends = append(p.ends, border-1)
		from = len(p.pieces)
		p.pieces = appendSide(p.pieces, contents, alongY, border, math.MaxInt32)
	}
}

// takeLowest returns a round border and the number of sorted entries that
// begin below it: a few short of want, unless equal coordinates force more.
func takeLowest(sorted []entry, want int) (n int, border int32) {
	if len(sorted) <= want {
		return len(sorted), 0
	}
	n = want - want/8 - 1
	for n > want/2 && sorted[n].MinY == sorted[want].MinY {
		n--
	}
	for sorted[n].MinY == sorted[want].MinY {
		if want++; want == len(sorted) {
			return want, 0
		}
	}
	border = roundest(sorted[n].MinY, sorted[want].MinY)
	for sorted[n].MinY < border {
		n++
	}
	return n, border
}

// store makes a strip of the last division.
func (p *packer) store(roomFor func(count int) int) strip {
	s := strip{
		directory: newDirectory(slices.Clone(p.ends)),
		buckets:   slices.Clone(p.buckets),
		starts:    make([]uint32, len(p.buckets)),
		patience:  patienceFor(len(p.pieces)),
	}
	lines := 0
	for i := range s.buckets {
		b := &s.buckets[i]
		s.starts[i], b.room = uint32(lines), uint32(roomFor(int(b.Count)))
		lines += b.lineCount()
	}
	s.lines = p.lines.take(lines)
	pieces := p.pieces
	for i := range s.buckets {
		b := &s.buckets[i]
		contents := pieces[:b.Count]
		b.Count = 0
		b.Add(s.linesOf(i), contents...)
		pieces = pieces[b.Count:]
	}
	return s
}

// sortByMinY returns a sorted copy of entries, valid until the next call. It
// is a radix sort of keys that hold the coordinate above the position.
func (p *packer) sortByMinY(entries []entry) []entry {
	n := len(entries)
	low, high := int32(math.MaxInt32), int32(math.MinInt32)
	for i := range entries {
		low, high = min(low, entries[i].MinY), max(high, entries[i].MinY)
	}
	keys, spare := resize(p.keys, n), resize(p.spare, n)
	p.keys, p.spare = keys, spare
	for i := range entries {
		keys[i] = uint64(uint32(entries[i].MinY-low))<<32 | uint64(i)
	}

	width := bits.Len32(uint32(high - low))
	widest := min(max(bits.Len(uint(n)), 4), widestDigit)
	for passes, shift := (width+widest-1)/widest, 0; passes > 0; passes-- {
		digit := (width - shift + passes - 1) / passes
		sortByDigit(spare, keys, uint(32+shift), digit)
		keys, spare, shift = spare, keys, shift+digit
	}

	p.sorted = resize(p.sorted, n)
	for i, key := range keys {
		p.sorted[i] = entries[uint32(key)]
	}
	return p.sorted
}

const widestDigit = 11

// sortByDigit copies keys to dst in the stable order of width bits from shift.
func sortByDigit(dst, keys []uint64, shift uint, width int) {
	var next [1 << widestDigit]uint32
	mask := uint64(1<<width-1) % uint64(len(next))
	for _, key := range keys {
		next[key>>(shift&63)&mask]++
	}
	var sum uint32
	for digit, count := range next[:mask+1] {
		next[digit], sum = sum, sum+count
	}
	for _, key := range keys {
		at := &next[key>>(shift&63)&mask]
		dst[*at] = key
		*at++
	}
}
