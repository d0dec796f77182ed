// Package kernel stores rectangles in blocks of sixteen, and filters them with
// the widest vector instructions that the processor has.
//
// Rectangles that lie close together keep only the low 16 bits of each
// coordinate. No origin is subtracted: v lies in [low, high] just when
// high-v <= high-low in wrapping unsigned arithmetic, at either width.
package kernel

import (
	"slices"
	"unsafe"

	"github.com/layq/layq/geom"
)

// A Job asks for the entries of a table that touch the window and begin no
// lower or further left than a point. The vector kernels know this layout.
type Job struct {
	table *Table
	lines *Line
	from  pair
}

// A pair is a point packed into one word, x in the low half. Kernels load both at once.
// Stored as two halves, that load would stall until all earlier cache misses were served.
type pair uint64

func pairOf(x, y int32) pair { return pair(uint32(x)) | pair(uint32(y))<<32 }

func (p pair) point() geom.Point { return geom.Point{X: int32(p), Y: int32(p >> 32)} }

// Job returns the job of scanning t, whose lines must hold all of it.
// It reads nothing of t, so a caller that lists jobs waits for no memory.
func (t *Table) Job(lines []Line, from geom.Point) Job {
	return Job{t, unsafe.SliceData(lines), pairOf(from.X, from.Y)}
}

// Prefetch starts to load what j will scan, and does not wait for it.
func (j Job) Prefetch() { prefetch(j.table, j.lines) }

// Append appends to dst the id of each entry that a job asks for, in no
// particular order. The first job is scanned last, because it is usually the
// largest grid's, and its prefetch needs the most time.
//
// Append may overwrite dst's spare capacity beyond the result,
// and does not allocate if that is at least the tables' counts plus [Lanes].
func Append(dst []uint32, jobs []Job, window geom.Rect) []uint32 {
	if len(jobs) == 0 {
		return dst
	}
	low, high := pairOf(window.MinX, window.MinY), pairOf(window.MaxX, window.MaxY)
	var n int
	switch chosen {
	case avx512:
		n = runAVX512(dst, &jobs[0], len(jobs), low, high)
	case avx2:
		n = runAVX2(dst, &jobs[0], len(jobs), low, high)
	default:
		n = runPortable(dst, jobs, window)
	}
	if n > cap(dst) {
		return Append(slices.Grow(dst, n-len(dst)), jobs, window)
	}
	return dst[:n]
}

// Name names the kernel in use: "avx512", "avx2" or "portable".
func Name() string { return chosen.String() }

var chosen = slices.Max(kernels())

type kernel int

const (
	portable kernel = iota
	avx2
	avx512
)

func (k kernel) String() string { return [...]string{"portable", "avx2", "avx512"}[k] }

// runPortable defines what every kernel does. It writes ids after the end of dst and
// returns the new length. If dst may be too small, it stops and returns a length
// above dst's capacity, so that the caller grows dst and tries again.
func runPortable(dst []uint32, jobs []Job, window geom.Rect) int {
	out, n := dst[:cap(dst)], len(dst)
	for i := len(jobs) - 1; i >= 0; i-- {
		j := &jobs[i]
		t, all, from := j.table, j.table.Bounds, j.from.point()
		// Each corner of an entry has a rectangle to lie in. Cut to the table's
		// bounds, these are short enough to be tested in the table's width.
		lower := all.Intersect(geom.Rect{MinX: from.X, MinY: from.Y, MaxX: window.MaxX, MaxY: window.MaxY})
		upper := all.Intersect(geom.Rect{MinX: window.MinX, MinY: window.MinY, MaxX: all.MaxX, MaxY: all.MaxY})
		if t.Count == 0 || lower.Empty() || upper.Empty() {
			continue
		}
		if reach := n + int(t.Count) - 1 + Lanes; reach > len(out) { // whole vectors are stored
			return reach
		}
		lines := unsafe.Slice(j.lines, LinesFor(int(t.Count), all))
		if Wide(all) {
			n += filter(out[n:], blocksOf[uint32](lines), uint(t.Count), lower, upper)
		} else {
			n += filter(out[n:], blocksOf[uint16](lines), uint(t.Count), lower, upper)
		}
	}
	return n
}

// An interval is a range of coordinates, as stored.
type interval[C uint16 | uint32] struct{ high, span C }

func intervalOf[C uint16 | uint32](low, high int32) interval[C] {
	return interval[C]{C(high), C(high - low)}
}

// slack is negative exactly when v is outside. Several results can be ORed and tested with one branch.
func (i interval[C]) slack(v C) int64 { return int64(i.span) - int64(i.high-v) }

func filter[C uint16 | uint32](out []uint32, blocks []block[C], count uint, lower, upper geom.Rect) int {
	minX, minY := intervalOf[C](lower.MinX, lower.MaxX), intervalOf[C](lower.MinY, lower.MaxY)
	maxX, maxY := intervalOf[C](upper.MinX, upper.MaxX), intervalOf[C](upper.MinY, upper.MaxY)
	n := 0
	for first := uint(0); first < count; first += Lanes {
		b := &blocks[first/Lanes]
		for k := range b.ids[:min(count-first, Lanes)] {
			// Packed entries rise with y, so these branches are predictable, and one on x would not be.
			if minY.slack(b.minY[k]) >= 0 && maxY.slack(b.maxY[k]) >= 0 {
				out[n] = b.ids[k]
				n += 1 + int((minX.slack(b.minX[k])|maxX.slack(b.maxX[k]))>>63)
			}
		}
	}
	return n
}
