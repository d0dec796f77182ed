package dynbucket

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/scan"
)

// A strip is a vertical directory with its buckets, and their storage.
type strip struct {
	directory
	buckets []bucket
	lines   []scan.Line
	// run repeats the ids of list 0, bucket after bucket, so that the buckets
	// inside a window are one copy. An edit empties it.
	run []uint32
	// patience is how many more inserts must pay for the next try at splitting the strip.
	patience int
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
	bounds geom.Rect // holds every entry whole; deletes do not shrink it
	line   uint32    // where its storage begins in the strip's
	count  uint32
	room   uint32 // entries that it can hold before it must grow or split
	run    uint32 // where its list 0 begins in the strip's run
}

func (b *bucket) lineCount() int { return scan.LinesFor(int(b.room), b.bounds) }

func emptyStrip() strip {
	return strip{directory: undivided(), buckets: []bucket{{bounds: geom.Nowhere()}}}
}

func (s *strip) table(b *bucket) scan.Table {
	return scan.Table{Lines: s.lines[b.line:], Bounds: b.bounds}
}

// appendBucket appends the entries of bucket i.
func (s *strip) appendBucket(dst []entry, i int) []entry {
	t := s.table(&s.buckets[i])
	return t.AppendEntries(dst, int(s.buckets[i].count))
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
	s.run, s.patience = nil, max(s.patience-1, 0)
	bounds := b.bounds.Union(e.Rect)
	if scan.Wide(bounds) != scan.Wide(b.bounds) {
		s.store(i, append(s.appendBucket(nil, i), e), int(b.room))
		return
	}
	b.bounds = bounds
	t := s.table(b)
	t.Put(int(b.count), e)
	b.count++
}

func (s *strip) remove(i int, e entry) bool {
	b := &s.buckets[i]
	if t := s.table(b); !t.Remove(e, int(b.count)) {
		return false
	}
	b.count--
	s.run = nil
	return true
}

// store makes entries the contents of bucket i.
func (s *strip) store(i int, entries []entry, room int) {
	b := &s.buckets[i]
	fresh := bucket{bounds: boundsOf(entries), line: b.line, count: uint32(len(entries)), room: uint32(room)}
	if fresh.lineCount() > b.lineCount() {
		b.room = 0 // its old contents need not survive a compaction
		fresh.line = s.allocate(fresh.lineCount())
	}
	*b, s.run = fresh, nil
	t := s.table(b)
	t.Put(0, entries...)
}

// grow gives bucket i more room.
func (s *strip) grow(i, room int) {
	b := &s.buckets[i]
	if need := scan.LinesFor(room, b.bounds); need > b.lineCount() {
		line := s.allocate(need)
		copy(s.lines[line:], s.lines[b.line:][:b.lineCount()])
		b.line = line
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
		moved := slices.Grow([]scan.Line(nil), need+need/2)
		for i := range s.buckets {
			b := &s.buckets[i]
			old := s.lines[b.line:][:b.lineCount()]
			b.line = uint32(len(moved))
			moved = append(moved, old...)
		}
		s.lines = moved
	}
	s.lines = s.lines[:len(s.lines)+n]
	return uint32(len(s.lines) - n)
}

// roomToGrow returns the room for a bucket of n entries that expects more. Room
// stops at the threshold, where the bucket is due to split; past it, growing by
// half spaces out the tries at splitting a bucket that has overflowed.
func roomToGrow(n, threshold int) int {
	room := wholeBlocks(n + n/2 + 1)
	if n < threshold {
		return min(room, threshold)
	}
	return room
}

func wholeBlocks(n int) int { return (n + scan.Lanes - 1) / scan.Lanes * scan.Lanes }

func boundsOf(entries []entry) geom.Rect {
	bounds := geom.Nowhere()
	for i := range entries {
		bounds = bounds.Union(entries[i].Rect)
	}
	return bounds
}
