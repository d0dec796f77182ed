package dynbucket

import (
	"iter"
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/scan"
)

// AppendSearch appends to dst the id of each rectangle that shares a point
// with window, once, in no particular order. It uses dst's spare capacity as
// scratch space, and allocates nothing once dst has grown.
func (ix *Index) AppendSearch(dst []uint32, window geom.Rect) []uint32 {
	// Buckets are noted first and scanned together, so that their cache misses overlap.
	var jobs [12]scan.Job
	n := 0
	for _, g := range ix.grids {
		if !g.bounds.Touches(window) {
			continue
		}
		left, right := g.span(window.MinX, window.MaxX)
		for k := left; k <= right; k++ {
			s := &g.strips[k]
			bottom, top := s.span(window.MinY, window.MaxY)
			from := geom.Point{X: g.firstOwned(k, left)}
			for i := bottom; i <= top; i++ {
				from.Y = s.firstOwned(i, bottom)
				n += oneIf(s.setJob(&jobs[n], i, &window, from))
				if n == len(jobs) {
					dst, n = scan.Append(dst, jobs[:]), 0
				}
				if left < k && k < right && s.hasRun(i, top) {
					dst, i = append(dst, s.runBetween(i, top)...), top-1
				}
			}
		}
	}
	return scan.Append(dst, jobs[:n])
}

// firstOwned returns the least coordinate at which a rectangle may begin for
// region i to report it, in a search that starts at region first. This is the
// choice among the four lists: only the first region reports what crosses into it.
func (d *directory) firstOwned(i, first int) int32 {
	if i == first {
		return math.MinInt32
	}
	return d.ends[i-1] + 1
}

// setJob makes job ask for the entries of bucket i that touch window and begin
// no lower or further left than from. It returns false if there can be none.
func (s *strip) setJob(job *scan.Job, i int, window *geom.Rect, from geom.Point) bool {
	b := &s.buckets[i]
	all := &b.bounds
	low, high := &job.Low, &job.High
	low.MinX, high.MinX = max(from.X, all.MinX), min(window.MaxX, all.MaxX)
	low.MinY, high.MinY = max(from.Y, all.MinY), min(window.MaxY, all.MaxY)
	low.MaxX, high.MaxX = max(window.MinX, all.MinX), all.MaxX
	low.MaxY, high.MaxY = max(window.MinY, all.MinY), all.MaxY
	if b.count == 0 || low.MinX > high.MinX || low.MinY > high.MinY || low.MaxX > high.MaxX || low.MaxY > high.MaxY {
		return false
	}
	job.First, job.Count, job.Wide = &s.lines[b.line], b.count, scan.Wide(*all)
	return true
}

func (s *strip) hasRun(bottom, top int) bool { return top-bottom > 1 && len(s.run) > 0 }

// runBetween returns list 0 of the buckets strictly between two.
func (s *strip) runBetween(bottom, top int) []uint32 {
	return s.run[s.buckets[bottom+1].run:s.buckets[top].run]
}

// Search yields what [Index.AppendSearch] would append. It scans as it goes,
// so stopping early saves the rest. The index must not change meanwhile.
func (ix *Index) Search(window geom.Rect) iter.Seq[uint32] {
	return func(yield func(uint32) bool) { ix.search(window, yield) }
}

func (ix *Index) search(window geom.Rect, yield func(uint32) bool) {
	var buffer partBuffer
	for part := range ix.parts(window) {
		for _, id := range part.ids(&buffer) {
			if !yield(id) {
				return
			}
		}
	}
}

// Count returns how many rectangles share a point with window.
func (ix *Index) Count(window geom.Rect) int {
	var buffer partBuffer
	n := 0
	for part := range ix.parts(window) {
		n += len(part.ids(&buffer))
	}
	return n
}

// A part is a piece of a search's result: a run, or a job of at most partBlocks.
type part struct {
	run []uint32
	job [1]scan.Job
}

const partBlocks = 6

type partBuffer [(partBlocks + 1) * scan.Lanes]uint32

func (p *part) ids(buffer *partBuffer) []uint32 {
	if p.job[0].Count == 0 {
		return p.run
	}
	return scan.Append(buffer[:0], p.job[:])
}

func (ix *Index) parts(window geom.Rect) iter.Seq[part] {
	return func(yield func(part) bool) {
		ix.visit(window, func(v visit) bool { return v.yieldParts(window, yield) })
	}
}

// A visit is a search's way through one strip.
type visit struct {
	*strip
	bottom, top int
	fromX       int32 // the strip's firstOwned
	inside      bool  // the window spans the strip from side to side
}

// visit calls f for each strip that window meets, until it returns false.
// AppendSearch has this walk written out, which saves it the calls.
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

func (v *visit) yieldParts(window geom.Rect, yield func(part) bool) bool {
	for i := v.bottom; i <= v.top; i++ {
		var job scan.Job
		v.setJob(&job, i, &window, v.from(i))
		for job.Count > 0 {
			if !yield(part{job: [1]scan.Job{job.Cut(partBlocks)}}) {
				return false
			}
		}
		if v.inside && v.hasRun(i, v.top) {
			if !yield(part{run: v.runBetween(i, v.top)}) {
				return false
			}
			i = v.top - 1
		}
	}
	return true
}
