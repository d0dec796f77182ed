package dynbucket

import (
	"iter"
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/kernel"
)

// A grid of up to cachedCount rectangles is taken to be in the cache.
const cachedCount = 4096

// AppendSearch appends to dst the id of each rectangle that shares a point
// with window, once, in no particular order. It uses dst's spare capacity as
// scratch space, and allocates nothing once dst has grown.
func (ix *Index) AppendSearch(dst []uint32, window geom.Rect) []uint32 {
	// Buckets are listed first and scanned in batches, so that the waits for their memory overlap.
	var jobs [8]kernel.Job
	n := 0
	for _, g := range ix.grids {
		if !g.bounds.Touches(window) {
			continue
		}
		left, right := g.span(window.MinX, window.MaxX)
		for k := left; k <= right; k++ {
			s := &g.strips[k]
			bottom, top := s.span(window.MinY, window.MaxY)
			from := geom.Point{X: g.firstOwned(k, left), Y: math.MinInt32}
			for i := bottom; i <= top; i++ {
				if n == len(jobs) {
					dst, n = kernel.Append(dst, jobs[:], window), 0
				}
				jobs[n] = s.buckets[i].Job(s.linesOf(i), from)
				if g.count > cachedCount {
					jobs[n].Prefetch()
				}
				n++
				if left < k && k < right && s.canCopyList0(i, top) {
					dst, i = append(dst, s.list0Between(i, top)...), top-1
				}
				from.Y = s.ends[i] + 1
			}
		}
	}
	return kernel.Append(dst, jobs[:n], window)
}

// firstOwned selects among a bucket's four lists. A rectangle that crosses several regions
// must be reported once, so each region after the search's first reports only those that
// begin in it. firstOwned returns the least starting coordinate that region i reports.
func (d *directory) firstOwned(i, first int) int32 {
	if i == first {
		return math.MinInt32
	}
	return d.ends[i-1] + 1
}

func (s *strip) canCopyList0(bottom, top int) bool { return top-bottom > 1 && len(s.list0) > 0 }

// list0Between returns list 0 of the buckets strictly between two.
func (s *strip) list0Between(bottom, top int) []uint32 {
	return s.list0[s.buckets[bottom+1].list0:s.buckets[top].list0]
}

// Search yields what [Index.AppendSearch] would append. It scans as it goes,
// so stopping early saves the rest. The index must not change meanwhile.
func (ix *Index) Search(window geom.Rect) iter.Seq[uint32] {
	return func(yield func(uint32) bool) { ix.search(window, yield) }
}

func (ix *Index) search(window geom.Rect, yield func(uint32) bool) {
	var buffer partBuffer
	ix.visit(window, func(v visit) bool {
		return v.parts(func(p part) bool {
			for _, id := range p.ids(&buffer, window) {
				if !yield(id) {
					return false
				}
			}
			return true
		})
	})
}

// Count returns how many rectangles share a point with window.
func (ix *Index) Count(window geom.Rect) int {
	var buffer partBuffer
	n := 0
	ix.visit(window, func(v visit) bool {
		return v.parts(func(p part) bool {
			n += len(p.ids(&buffer, window))
			return true
		})
	})
	return n
}

// A part is a piece of a search: ids that need no test, or at most partBlocks of a bucket to scan.
type part struct {
	inside []uint32
	table  kernel.Table
	lines  []kernel.Line
	from   geom.Point
}

const partBlocks = 6

type partBuffer [(partBlocks + 1) * kernel.Lanes]uint32

func (p *part) ids(buffer *partBuffer, window geom.Rect) []uint32 {
	if p.table.Count == 0 {
		return p.inside
	}
	return kernel.Append(buffer[:0], []kernel.Job{p.table.Job(p.lines, p.from)}, window)
}

// A visit is a search's way through one strip.
type visit struct {
	*strip
	bottom, top int
	fromX       int32 // the strip's firstOwned
	inside      bool  // the window spans the strip from side to side
}

// visit calls f for each strip that window meets, until it returns false.
// AppendSearch repeats this loop inline, to save the calls.
func (ix *Index) visit(window geom.Rect, f func(visit) bool) {
	for _, g := range ix.grids {
		if !g.bounds.Touches(window) {
			continue
		}
		left, right := g.span(window.MinX, window.MaxX)
		for k := left; k <= right; k++ {
			bottom, top := g.strips[k].span(window.MinY, window.MaxY)
			if !f(visit{&g.strips[k], bottom, top, g.firstOwned(k, left), left < k && k < right}) {
				return
			}
		}
	}
}

func (v *visit) from(i int) geom.Point { return geom.Point{X: v.fromX, Y: v.firstOwned(i, v.bottom)} }

func (v *visit) parts(yield func(part) bool) bool {
	for i := v.bottom; i <= v.top; i++ {
		p := part{table: v.buckets[i].Table, lines: v.linesOf(i), from: v.from(i)}
		for left := p.table.Count; left > 0; left -= p.table.Count {
			p.table.Count = min(left, partBlocks*kernel.Lanes)
			if !yield(p) {
				return false
			}
			p.lines = p.lines[kernel.LinesFor(int(p.table.Count), p.table.Bounds):]
		}
		if v.inside && v.canCopyList0(i, v.top) {
			if !yield(part{inside: v.list0Between(i, v.top)}) {
				return false
			}
			i = v.top - 1
		}
	}
	return true
}
