// Package scan stores rectangles in blocks of sixteen, and filters them with
// the widest vector instructions that the processor has.
//
// Rectangles that lie close together keep only the low 16 bits of each
// coordinate. No origin is subtracted: v lies in [low, high] just when
// high-v <= high-low in wrapping unsigned arithmetic, at either width.
package scan

import (
	"slices"
	"unsafe"

	"github.com/layq/layq/geom"
)

// A Job asks which entries of a [Table] have each coordinate between that of
// Low and that of High, ends included. Both must lie within the table's
// bounds, and no coordinate of Low may exceed High's.
//
// The vector kernels know this layout.
type Job struct {
	First     *Line  // the table's storage, which must hold Count entries
	Count     uint32 // at least 1
	Wide      bool   // [Wide] of the table's bounds
	Low, High geom.Rect
}

// Cut moves the first blocks of j, at most that many, into a job of their own.
// When nothing is left, j.Count is 0.
func (j *Job) Cut(blocks int) Job {
	head := *j
	head.Count = min(j.Count, uint32(blocks*Lanes))
	if head.Count < j.Count {
		j.First = &j.lines()[blocks*j.blockLines()]
	}
	j.Count -= head.Count
	return head
}

func (j *Job) lines() []Line {
	return unsafe.Slice(j.First, (int(j.Count)+Lanes-1)/Lanes*j.blockLines())
}

func (j *Job) blockLines() int {
	if j.Wide {
		return wideLines
	}
	return narrowLines
}

// Append appends to dst the id of each entry that a job asks for, in order.
// It may overwrite dst's spare capacity beyond the result, and does not
// allocate if that is at least the jobs' counts plus [Lanes].
func Append(dst []uint32, jobs []Job) []uint32 { return chosen.append(dst, jobs) }

// Kernel names the kernel in use: "avx512", "avx2" or "portable".
func Kernel() string { return chosen.String() }

var chosen = slices.Max(kernels())

type kernel int

const (
	portable kernel = iota
	avx2
	avx512
)

func (k kernel) String() string { return [...]string{"portable", "avx2", "avx512"}[k] }

func (k kernel) append(dst []uint32, jobs []Job) []uint32 {
	if len(jobs) == 0 {
		return dst
	}
	room := Lanes // a kernel stores whole vectors
	for i := range jobs {
		room += int(jobs[i].Count)
	}
	dst = slices.Grow(dst, room)
	return dst[:len(dst)+k.run(dst[len(dst):cap(dst)], jobs)]
}

func runPortable(out []uint32, jobs []Job) int {
	n := 0
	for i := range jobs {
		if j := &jobs[i]; j.Wide {
			n += filter(out[n:], blocksOf[uint32](j.lines()), j)
		} else {
			n += filter(out[n:], blocksOf[uint16](j.lines()), j)
		}
	}
	return n
}

func filter[C uint16 | uint32](out []uint32, blocks []block[C], j *Job) int {
	high := j.High
	// slack is negative just when v is out of range. Signs spare the branches.
	slack := func(v C, low, high int32) int64 { return int64(C(high-low)) - int64(C(high)-v) }
	n := 0
	for i := range uint(j.Count) {
		b, k := &blocks[i/Lanes], i%Lanes
		signs := slack(b.minX[k], j.Low.MinX, high.MinX) | slack(b.minY[k], j.Low.MinY, high.MinY) |
			slack(b.maxX[k], j.Low.MaxX, high.MaxX) | slack(b.maxY[k], j.Low.MaxY, high.MaxY)
		out[n] = b.ids[k]
		n += 1 + int(signs>>63)
	}
	return n
}
