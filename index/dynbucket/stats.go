package dynbucket

import (
	"unsafe"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/kernel"
)

// Stats describes the shape of an index.
type Stats struct {
	Rects           int     // rectangles held
	Structures      int     // horizontal directories: the main one, and those for wires and large shapes
	Strips          int     // vertical directories
	Buckets         int     // in all strips
	DirectorySize   int     // entries of all directories
	Bytes           int     // memory held
	LoadFactor      float64 // rectangles in the mean bucket, over the threshold
	DuplicateFactor float64 // buckets that the mean rectangle is in
}

// Stats measures the index, in time proportional to its buckets.
func (ix *Index) Stats() Stats {
	st := Stats{Rects: ix.Len(), Structures: len(ix.grids), Bytes: sizeOf[Index]() + held(ix.grids)}
	stored, thresholds := 0, 0
	for _, g := range ix.grids {
		st.Strips += len(g.strips)
		st.DirectorySize += len(g.slots)
		st.Bytes += sizeOf[grid]() + held(g.ends) + held(g.slots) + held(g.strips)
		for k := range g.strips {
			s := &g.strips[k]
			st.Buckets += len(s.buckets)
			st.DirectorySize += len(s.slots)
			st.Bytes += held(s.ends) + held(s.slots) + held(s.buckets) + held(s.starts) + held(s.lines) + held(s.list0)
			thresholds += len(s.buckets) * ix.limit(g.rank)
			for _, b := range s.buckets {
				stored += int(b.Count)
			}
		}
	}
	if p := ix.scratch; p != nil {
		st.Bytes += held(p.entries) + held(p.side) + held(p.pieces) +
			held(p.keys) + held(p.spare) + held(p.buckets) + held(p.ends)
	}
	if st.Rects > 0 {
		st.LoadFactor = float64(stored) / float64(thresholds)
		st.DuplicateFactor = float64(stored) / float64(st.Rects)
	}
	return st
}

func held[T any](s []T) int { return cap(s) * sizeOf[T]() }

func sizeOf[T any]() int {
	var element T
	return int(unsafe.Sizeof(element))
}

// Cost is the work of one search, as the paper counts it.
type Cost struct {
	Found            int // rectangles that touch the window
	Examined         int // rectangles in the lists that the search must read
	DirectoryEntries int // one for each strip and each bucket that the window meets
}

// Cost counts the work of searching window. It is a slow walk of its own, so
// that searches count nothing.
func (ix *Index) Cost(window geom.Rect) Cost {
	var cost Cost
	var entries []entry
	ix.visit(window, func(v visit) bool {
		cost.DirectoryEntries += 1 + (v.top - v.bottom + 1)
		for i := v.bottom; i <= v.top; i++ {
			from := v.from(i)
			entries = v.appendBucket(entries[:0], i)
			for _, e := range entries {
				if e.MinX >= from.X && e.MinY >= from.Y {
					cost.Examined++
					cost.Found += oneIf(e.Touches(window))
				}
			}
		}
		return true
	})
	return cost
}

// Kernel names the vector instructions that searches use on this processor.
func Kernel() string { return kernel.Name() }
