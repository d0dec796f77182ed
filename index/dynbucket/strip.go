package dynbucket

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/kernel"
	"github.com/layq/layq/internal/hugepage"
)

// A strip is a vertical directory with its buckets, and their storage.
type strip struct {
	directory
	buckets []bucket
	// starts tells where each bucket's lines begin. It is small enough to stay in the cache,
	// so a search can fetch a bucket and its lines at the same time.
	starts []uint32
	lines  []kernel.Line
	// list0 is a second copy of the ids in list 0, bucket after bucket. A search copies
	// the buckets that lie inside its window from here, all at once. An edit empties it.
	list0 []uint32
	// splitDelay is how many more inserts must come before the next try at splitting the strip.
	splitDelay int
}

// A bucket holds every rectangle that meets its region. They fall into four
// lists by the borders that they cross:
//
//	    +---------+
//	[ 1 |  ]  [0] |
//	[ 3 | ] [ 2 ] |
//	[   +-]-[---]-+
//
// A search reads list 1 only in its leftmost buckets, list 2 only in its
// lowest, and list 3 only in its corner, so nothing is reported twice. The
// lists are not stored apart: a rectangle's lower left corner tells its list,
// and the scan tests that corner anyway.
type bucket struct {
	kernel.Table        // its bounds hold every entry whole; deletes do not shrink them
	room         uint32 // entries that it can hold before it must grow or split
	list0        uint32 // where its ids begin in the strip's list0
}

func (b *bucket) lineCount() int { return kernel.LinesFor(int(b.room), b.Bounds) }

func emptyBucket() bucket { return bucket{Table: kernel.Table{Bounds: geom.Nowhere()}} }

func emptyStrip() strip {
	return strip{directory: undivided(), buckets: []bucket{emptyBucket()}, starts: []uint32{0}}
}

func (s *strip) linesOf(i int) []kernel.Line { return s.lines[s.starts[i]:] }

// appendBucket appends the entries of bucket i.
func (s *strip) appendBucket(dst []entry, i int) []entry {
	return s.buckets[i].AppendEntries(dst, s.linesOf(i))
}

// appendEntries appends every entry that meets the strip, once.
func (s *strip) appendEntries(dst []entry) []entry {
	for i := range s.buckets {
		from, start := len(dst), s.start(i)
		dst = s.appendBucket(dst, i)
		own := slices.DeleteFunc(dst[from:], func(e entry) bool { return e.MinY < start })
		dst = dst[:from+len(own)]
	}
	return dst
}

// add puts e in bucket i, which must have room.
func (s *strip) add(i int, e entry) {
	b := &s.buckets[i]
	s.list0, s.splitDelay = nil, max(s.splitDelay-1, 0)
	bounds := b.Bounds.Union(e.Rect)
	if kernel.Wide(bounds) != kernel.Wide(b.Bounds) {
		s.store(i, append(s.appendBucket(nil, i), e), int(b.room))
		return
	}
	b.Bounds = bounds
	b.Add(s.linesOf(i), e)
}

func (s *strip) remove(i int, e entry) bool {
	s.buckets[i].Job(s.linesOf(i), e.Min()).Prefetch() // or the ids would arrive a line at a time
	if !s.buckets[i].Remove(s.linesOf(i), e) {
		return false
	}
	s.list0 = nil
	return true
}

// store makes entries the contents of bucket i.
func (s *strip) store(i int, entries []entry, room int) {
	b := &s.buckets[i]
	fresh := bucket{Table: kernel.Table{Bounds: boundsOf(entries)}, room: uint32(room)}
	if fresh.lineCount() > b.lineCount() {
		b.room = 0 // its old contents need not survive a compaction
		s.starts[i] = s.allocate(fresh.lineCount())
	}
	*b, s.list0 = fresh, nil
	b.Add(s.linesOf(i), entries...)
}

// grow gives bucket i more room.
func (s *strip) grow(i, room int) {
	b := &s.buckets[i]
	if need := kernel.LinesFor(room, b.Bounds); need > b.lineCount() {
		line := s.allocate(need)
		copy(s.lines[line:], s.linesOf(i)[:b.lineCount()])
		s.starts[i] = line
	}
	b.room = uint32(room)
}

// allocate returns the first of n new lines. When storage runs out it moves
// the buckets to a larger piece, leaving behind the holes that growth has made.
func (s *strip) allocate(n int) uint32 {
	if len(s.lines)+n > cap(s.lines) {
		need := n
		for i := range s.buckets {
			need += s.buckets[i].lineCount()
		}
		moved := hugepage.Make[kernel.Line](0, need+need/2)
		for i := range s.buckets {
			b := &s.buckets[i]
			old := s.linesOf(i)[:b.lineCount()]
			s.starts[i] = uint32(len(moved))
			moved = append(moved, old...)
		}
		s.lines = moved
	}
	s.lines = s.lines[:len(s.lines)+n]
	return uint32(len(s.lines) - n)
}

// roomToGrow returns the room to give a bucket of n entries. Growing moves the bucket, so
// room triples up to the threshold. Beyond that it grows by half, which spaces out
// the tries at splitting a bucket that cannot be split.
func roomToGrow(n, threshold int) int {
	if n < threshold {
		return min(wholeBlocks(3*n+1), threshold)
	}
	return wholeBlocks(n + n/2 + 1)
}

func wholeBlocks(n int) int { return (n + kernel.Lanes - 1) / kernel.Lanes * kernel.Lanes }

func boundsOf(entries []entry) geom.Rect {
	bounds := geom.Nowhere()
	for i := range entries {
		bounds = bounds.Union(entries[i].Rect)
	}
	return bounds
}
