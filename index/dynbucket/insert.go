package dynbucket

import (
	"math"
	"slices"

	"github.com/layq/layq/geom"
)

// insertInto adds e to every bucket of g that it meets, unless those are too many.
func (ix *Index) insertInto(g *grid, e entry) bool {
	most := mostBuckets
	if ix.paper {
		most = math.MaxInt
	}
	var buffer [mostBuckets + 1]place
	for {
		places := g.appendPlaces(buffer[:0], e.Rect, most)
		if len(places) > most {
			return false
		}
		if !ix.makeRoom(g, places) {
			continue
		}
		for _, p := range places {
			g.strips[p.strip].add(p.bucket, e)
		}
		g.bounds = g.bounds.Union(e.Rect)
		g.count++
		return true
	}
}

// makeRoom sees that each place can take one more entry. It returns false if
// it has split something instead, which makes the places stale.
func (ix *Index) makeRoom(g *grid, places []place) bool {
	for _, p := range places {
		s := &g.strips[p.strip]
		b := &s.buckets[p.bucket]
		if b.Count < b.room {
			continue
		}
		threshold := ix.limit(g.rank)
		if int(b.Count) >= threshold && !g.rank.isLast() && ix.split(g, p) {
			return false
		}
		s.grow(p.bucket, roomToGrow(int(b.Count), threshold))
	}
	return true
}

// split tries to relieve a full bucket, by cutting it or its whole strip,
// whichever keeps regions in the shape of their entries.
func (ix *Index) split(g *grid, p place) bool {
	if ix.scratch == nil {
		ix.scratch = &packer{}
	}
	defer ix.releaseScratch()
	s, region := &g.strips[p.strip], g.region(p)
	entries := s.appendBucket(ix.scratch.entries[:0], p.bucket)
	ix.scratch.entries = entries
	if ix.paper {
		return ix.splitAsPublished(g, p, entries)
	}
	y := propose(entries, alongY, region.MinY)
	if s.splitDelay == 0 {
		x := propose(entries, alongX, region.MinX)
		if x.spread > 0 && (!y.separates() || tooWide(x.spread, y.spread, x.length, y.length)) {
			// A failed try sets the strip's splitDelay, so next time the bucket is split instead.
			ix.splitStrip(g, p.strip)
			return true
		}
	}
	if !y.separates() {
		ix.evict(g, entries, region, y)
		return false
	}
	ix.splitBucket(g, p, entries, y.border)
	return true
}

// releaseScratch frees buffers that have grown large beside the index itself, as they
// do when one strip holds most of it.
func (ix *Index) releaseScratch() {
	if ix.scratch != nil && cap(ix.scratch.entries) > max(ix.Len()/16, 4096) {
		ix.scratch = nil
	}
}

// splitBucket cuts the bucket at p, which holds entries, below border.
func (ix *Index) splitBucket(g *grid, p place, entries []entry, border int32) {
	s, i := &g.strips[p.strip], p.bucket
	s.divide(i, border)
	s.buckets = slices.Insert(s.buckets, i+1, emptyBucket())
	s.starts = slices.Insert(s.starts, i+1, 0)
	for _, half := range [...]int{i, i + 1} {
		side := appendSide(ix.scratch.side[:0], entries, alongY, s.start(half), s.ends[half])
		s.store(half, side, ix.roomAfterSplit(g, len(side)))
		ix.scratch.side = side
	}
}

func (ix *Index) roomAfterSplit(g *grid, n int) int {
	if ix.paper && n >= ix.limit(g.rank) {
		return n // still full, and due to split again
	}
	return roomToGrow(n, ix.limit(g.rank))
}

// splitStrip cuts strip k in two if that separates its entries. Each half gets
// borders of its own: inherited ones would leave empty buckets without bound.
func (ix *Index) splitStrip(g *grid, k int) {
	p := ix.scratch
	p.entries = g.strips[k].appendEntries(p.entries[:0])
	c := propose(p.entries, alongX, g.start(k))
	if !c.separates() {
		g.strips[k].splitDelay = splitDelayFor(len(p.entries))
		region := geom.Everywhere()
		region.MinX, region.MaxX = g.start(k), g.ends[k]
		ix.evict(g, p.entries, region, c)
		return
	}
	g.divideStrip(k, c.border)
	for _, half := range [...]int{k, k + 1} {
		p.side = appendSide(p.side[:0], p.entries, alongX, g.start(half), g.ends[half])
		g.strips[half] = p.packLoosely(p.side, ix.limit(g.rank))
	}
}

// divideStrip adds a border within strip k. The caller must fill both halves.
func (g *grid) divideStrip(k int, border int32) {
	g.divide(k, border)
	g.strips = slices.Insert(g.strips, k+1, strip{})
}

// splitDelayFor returns how many inserts must pass between tries at splitting a strip of
// n entries. A try reads them all, so this keeps the mean cost of an insert constant.
func splitDelayFor(n int) int { return n/4 + 1 }

// evict moves to coarser grids those of a region's entries that block a cut.
func (ix *Index) evict(g *grid, entries []entry, region geom.Rect, c cut) {
	leaves := func(e entry) bool { return c.blockedBy(e.Rect) && e.Touches(region) }
	var leaving []entry
	var places []place
	// Each bucket is filtered once: removing one by one is quadratic in a large one.
	affected := map[place]bool{}
	for _, e := range entries {
		if leaves(e) {
			leaving = append(leaving, e)
			places = g.appendPlaces(places[:0], e.Rect, math.MaxInt)
			for _, p := range places {
				affected[p] = true
			}
		}
	}
	for p := range affected {
		s := &g.strips[p.strip]
		ix.scratch.side = slices.DeleteFunc(s.appendBucket(ix.scratch.side[:0], p.bucket), leaves)
		room := min(int(s.buckets[p.bucket].room), roomToGrow(len(ix.scratch.side), ix.limit(g.rank)))
		s.store(p.bucket, ix.scratch.side, room)
	}
	g.count -= len(leaving)
	for _, e := range leaving {
		ix.insert(e, g.rank.next(e.Rect))
	}
}
