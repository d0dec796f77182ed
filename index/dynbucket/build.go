package dynbucket

import (
	"math"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/kernel"
	"github.com/layq/layq/internal/hugepage"
)

// A source is the input of a bulk build.
type source struct {
	rects  []geom.Rect
	ids    []uint32 // nil if ids are positions
	exempt int      // so many rects, at the end, stay in this grid even if they are too large for it
}

func (s *source) add(e entry) { s.rects, s.ids = append(s.rects, e.Rect), append(s.ids, e.ID) }

func (s *source) entry(i int) entry {
	if s.ids == nil {
		return entry{Rect: s.rects[i], ID: uint32(i)}
	}
	return entry{Rect: s.rects[i], ID: s.ids[i]}
}

// gather returns the entries at some positions, in dst's storage.
func (s *source) gather(dst []entry, positions []uint32) []entry {
	dst = resize(dst, len(positions))
	for i, at := range positions {
		dst[i].Rect, dst[i].ID = s.rects[at], at
	}
	if s.ids != nil {
		for i, at := range positions {
			dst[i].ID = s.ids[at]
		}
	}
	return dst
}

// load fills an empty index, from the main grid to the coarsest.
func (ix *Index) load(all source) {
	if ix.paper {
		for i := range all.rects {
			ix.Insert(all.rects[i], all.entry(i).ID)
		}
		return
	}
	var waiting [ranks]source
	if ix.wiresApart {
		for i, r := range all.rects {
			waiting[ix.firstRank(r)].add(all.entry(i))
		}
	} else {
		waiting[mainRank] = all
	}
	var p packer
	for at := range ranks {
		if len(waiting[at].rects) == 0 {
			continue
		}
		if g := p.buildGrid(at, &waiting, ix.limit(at)); g.count > 0 {
			ix.grids = append(ix.grids, g)
		}
		if at == mainRank && !ix.wiresApart {
			mergeSmallSources(waiting[1:1+shapes], ix.limit(1))
		}
	}
}

// mergeSmallSources adds each source of at most few rectangles to the largest source.
// A grid of their own would cost every search more than scanning them does.
func mergeSmallSources(sources []source, few int) {
	largest := &sources[0]
	for i := range sources {
		if len(sources[i].rects) > len(largest.rects) {
			largest = &sources[i]
		}
	}
	for i := range sources {
		if s := &sources[i]; s != largest && len(s.rects) <= few {
			largest.rects, largest.ids = append(largest.rects, s.rects...), append(largest.ids, s.ids...)
			largest.exempt += len(s.rects)
			*s = source{}
		}
	}
}

// buildGrid builds a grid of what is waiting for it, and passes on what is too large.
func (p *packer) buildGrid(at rank, waiting *[ranks]source, threshold int) *grid {
	src := &waiting[at]
	fill := packedFill(threshold)
	if at.isLast() {
		fill = math.MaxInt32
	}
	plan := p.planStrips(src, fill)
	g := &grid{rank: at, bounds: geom.Nowhere(), directory: newDirectory(plan.ends), strips: make([]strip, len(plan.ends))}

	members := plan.emptyLists()
	var k int
	strip := geom.Nowhere() // the range of strip k; neighbours in a file usually fall in the same strip
	for i, r := range src.rects {
		if r.Empty() {
			continue
		}
		last := k
		if r.MinX < strip.MinX || r.MaxX > strip.MaxX {
			k, last = g.span(r.MinX, r.MaxX)
			strip.MinX, strip.MaxX = g.start(k), g.ends[k]
		}
		if plan.tooLarge(r, k, last) && i < len(src.rects)-src.exempt {
			waiting[at.next(r)].add(src.entry(i))
			continue
		}
		g.count++
		for j := k; j <= last; j++ {
			members[j] = append(members[j], uint32(i))
		}
	}
	total, longest := 0, 0
	for _, list := range members {
		total, longest = total+len(list), max(longest, len(list))
	}
	if total >= leastForSlabs {
		// Strips take somewhat more than this, so none of the slab is wasted.
		lines := kernel.LinesFor(total, geom.Rect{})
		p.lines = hugepage.Make[kernel.Line](lines, lines)
		p.reserve(longest)
	}
	for k := range g.strips {
		p.entries = src.gather(p.entries, members[k])
		// Page faults are half the cost of a build, so the strip reuses the memory of its member list.
		g.strips[k] = p.packTightly(p.entries, g.start(k), fill, members[k])
		for _, b := range g.strips[k].buckets {
			g.bounds = g.bounds.Union(b.Bounds)
		}
	}
	return g
}

const leastForSlabs = 1 << 16 // entries

// packedFill is how many entries packing aims to put in a bucket.
func packedFill(threshold int) int { return max(threshold*2/3, 1) }

// A plan is the strips of a grid, chosen from a sample before any is filled.
type plan struct {
	ends   []int32
	strips []plannedStrip
	step   int // rectangles for each one sampled
	fill   int
	upper  []entry // scratch
}

type plannedStrip struct {
	expected     int   // entries, with a margin
	bucketHeight int64 // of a typical bucket
}

func (p *packer) planStrips(src *source, fill int) plan {
	n := len(src.rects) - src.exempt
	if n/2 <= fill {
		return plan{ends: []int32{math.MaxInt32}, strips: []plannedStrip{{n + 1, math.MaxUint32}}}
	}
	// There will be about sqrt(n/fill) strips, so this gives each some dozens.
	pl := plan{step: max(int(math.Sqrt(float64(n*fill)))/96, fill/16, 1), fill: fill}
	sample := resize(p.entries, n/pl.step)[:0]
	for i := 0; i+pl.step <= n; i += pl.step {
		// Layouts are periodic, so a fixed stride would see one kind of shape.
		jitter := int(uint64(uint32(i)*0x9e3779b1) * uint64(pl.step) >> 32)
		if e := src.entry(i + jitter); !e.Empty() {
			sample = append(sample, e)
		}
	}
	p.entries = sample
	p.pieces = appendInOrder(p.pieces[:0], sample, p.byMinY(sample))
	pl.divide(p.pieces, math.MinInt32, math.MaxInt32)
	return pl
}

// divide adds the strips for start..end. It overwrites sample, which is sorted by MinY.
func (pl *plan) divide(sample []entry, start, end int32) {
	x := propose(sample, alongX, start)
	if !x.separates() && x.spread > 0 {
		// Long rectangles block the cut. Plan without them: they will go to a coarser grid.
		rest := slices.DeleteFunc(sample, func(e entry) bool { return x.blockedBy(e.Rect) })
		sample, x = rest, propose(rest, alongX, start)
	}
	pitch, height := pl.measure(sample)
	if len(sample) < 4 || len(sample)*pl.step <= pl.fill*3/2 || !x.separates() ||
		!tooWide(x.spread, max(pitch, 2*height), x.shortLength, height) && 2*height < pitch {
		pl.ends = append(pl.ends, end)
		pl.strips = append(pl.strips, plannedStrip{(len(sample) + len(sample)/4 + 4) * pl.step, int64(max(pitch, 2*height, 1))})
		return
	}
	mark := len(pl.upper)
	pl.upper = appendSide(pl.upper, sample, alongX, x.border, end)
	upper := pl.upper[mark:]
	pl.divide(appendSide(sample[:0], sample, alongX, start, x.border-1), start, x.border-1)
	pl.divide(upper, x.border, end)
	pl.upper = pl.upper[:mark]
}

// measure returns the height of a typical bucket (pitch) and of a typical entry.
// Both are medians, so empty stretches and huge rectangles do not skew them.
func (pl *plan) measure(sample []entry) (pitch, height float64) {
	const probes = 15
	if len(sample) < 2 {
		return math.MaxUint32, 0
	}
	reach := min(max(pl.fill/pl.step, 4), len(sample)-1)
	var rises, heights [probes]int64
	for i := range probes {
		at := (len(sample) - reach) * i / probes
		rises[i] = int64(sample[at+reach].MinY) - int64(sample[at].MinY)
		heights[i] = sample[len(sample)*i/probes].Height()
	}
	slices.Sort(rises[:])
	slices.Sort(heights[:])
	return float64(rises[probes/2]) * float64(pl.fill) / float64(reach*pl.step), float64(heights[probes/2])
}

// emptyLists returns a list for each strip, with room for what it expects.
func (pl *plan) emptyLists() [][]uint32 {
	total := 0
	for _, s := range pl.strips {
		total += s.expected
	}
	lists, memory := make([][]uint32, len(pl.strips)), slab[uint32](hugepage.Make[uint32](total, total))
	for k, s := range pl.strips {
		lists[k] = memory.take(s.expected)[:0]
	}
	return lists
}

// tooLarge reports whether r, which meets strips left to right, would meet too many buckets.
func (pl *plan) tooLarge(r geom.Rect, left, right int) bool {
	height := pl.strips[left].bucketHeight
	return int64(right-left+1)*(r.Height()+height) > mostBuckets*height
}
