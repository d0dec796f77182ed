package dynbucket

import (
	"math"
	"slices"

	"github.com/layq/layq/index/internal/kernel"
	"github.com/layq/layq/internal/hugepage"
)

// A packer makes strips out of entries. It holds the buffers that one strip leaves for the next.
type packer struct {
	entries, side []entry // for its callers

	sorter
	pieces  []entry // the contents of a strip's buckets, end to end
	buckets []bucket
	ends    []int32

	lines slab[kernel.Line] // for the strips themselves
}

// reserve sizes the buffers once, for strips of up to n entries.
func (p *packer) reserve(n int) {
	if n <= cap(p.keys) {
		return
	}
	entries, keys := hugepage.Make[entry](0, 2*n+n/4), hugepage.Make[key](0, 2*n)
	p.entries, p.pieces = entries[:0:n], entries[n:n]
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

// packTightly returns a strip that begins at x = left and has no room for inserts.
// Its list0 reuses the memory of room, if that is longer than entries.
func (p *packer) packTightly(entries []entry, left int32, fill int, room []uint32) strip {
	p.divide(entries, fill)
	s := p.store(wholeBlocks)
	if len(s.buckets) < 3 {
		return s // no bucket can lie between a window's lowest and its highest
	}
	list0, n := resize(room, len(entries)+1), 0
	pieces := p.pieces
	for i := range s.buckets {
		b, bottom := &s.buckets[i], s.start(i)
		b.list0 = uint32(n)
		for j := range pieces[:b.Count] {
			e := &pieces[j]
			list0[n] = e.ID
			n += oneIf(e.MinX >= left) & oneIf(e.MinY >= bottom)
		}
		pieces = pieces[b.Count:]
	}
	s.list0 = list0[:n]
	return s
}

// packLoosely returns a strip with room for inserts.
func (p *packer) packLoosely(entries []entry, threshold int) strip {
	p.divide(entries, max(threshold/2, 1))
	return p.store(func(n int) int { return roomToGrow(n, threshold) })
}

// divide sweeps entries from the bottom up into buckets of about fill each.
func (p *packer) divide(entries []entry, fill int) {
	p.pieces, p.buckets, p.ends = p.pieces[:0], p.buckets[:0], p.ends[:0]
	if len(entries) <= fill {
		p.pieces = append(p.pieces, entries...)
		p.addBucket(p.pieces, math.MaxInt32)
		return
	}
	keys := p.byMinY(entries)
	p.pieces = slices.Grow(p.pieces, len(entries)+len(entries)/4)
	for from := 0; ; {
		// Entries that reach up from the bucket below are copies. A bucket takes at least
		// twice as many new ones, which keeps the copies to a third.
		carried := len(p.pieces) - from
		size := fill
		if 3*carried > fill {
			size = wholeBlocks(3 * carried)
		}
		own, border := takeLowest(keys, size-carried)
		p.pieces, keys = appendInOrder(p.pieces, entries, keys[:own]), keys[own:]
		contents := p.pieces[from:]
		if len(keys) == 0 {
			p.addBucket(contents, math.MaxInt32)
			return
		}
		p.addBucket(contents, border-1)
		from = len(p.pieces)
		for i := range contents {
			if contents[i].MaxY >= border {
				p.pieces = append(p.pieces, contents[i])
			}
		}
	}
}

func (p *packer) addBucket(contents []entry, end int32) {
	p.buckets = append(p.buckets, bucket{Table: kernel.Table{Bounds: boundsOf(contents), Count: uint32(len(contents))}})
	p.ends = append(p.ends, end)
}

// takeLowest chooses the top border of a bucket. It returns a round coordinate and the number
// of sorted entries that begin below it: a few short of want, unless equal coordinates force more.
func takeLowest(sorted []key, want int) (n int, border int32) {
	if len(sorted) <= want {
		return len(sorted), 0
	}
	n = want - want/8 - 1
	for n > want/2 && sorted[n].minY() == sorted[want].minY() {
		n--
	}
	for sorted[n].minY() == sorted[want].minY() {
		want++
		if want == len(sorted) {
			return want, 0
		}
	}
	border = roundest(sorted[n].minY(), sorted[want].minY())
	for sorted[n].minY() < border {
		n++
	}
	return n, border
}

// store makes a strip of the last division.
func (p *packer) store(roomFor func(count int) int) strip {
	s := strip{
		directory:  newDirectory(slices.Clone(p.ends)),
		buckets:    slices.Clone(p.buckets),
		starts:     make([]uint32, len(p.buckets)),
		splitDelay: splitDelayFor(len(p.pieces)),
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
