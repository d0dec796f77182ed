// Package dynbucket finds rectangles by window, by the dynamic bucketing of
// Kuo, Hwang and Hu (Academia Sinica, TR-89-001).
//
// A horizontal directory cuts the plane into strips, and each strip's vertical
// directory cuts it into buckets. A small window therefore costs two lookups
// and a scan of a bucket or two, however many rectangles there are. Rectangles
// that would meet many buckets go to coarser structures of the same kind, with
// horizontal and vertical wires apart, which keeps memory linear.
//
// An index can be built in bulk, grown from nothing, or both. Any number of
// goroutines may search it at once, but none while it is being changed.
package dynbucket

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/kernel"
)

type entry = kernel.Entry

// An Index holds rectangles under integer ids. Empty rectangles are ignored.
// The zero Index is empty and ready to use.
type Index struct {
	config
	grids   []*grid // those that hold something, in no order
	scratch *packer // buffers for splits, made at the first
}

// New returns an empty index. It needs no bounds.
func New(options ...Option) *Index {
	ix := &Index{}
	for _, set := range options {
		set(&ix.config)
	}
	return ix
}

// Build returns an index of rects, whose ids are their positions. It is
// quicker than inserting them, and gives a smaller and faster index. It keeps
// no reference to rects.
func Build(rects []geom.Rect, options ...Option) *Index {
	ix := New(options...)
	ix.load(source{rects: rects})
	return ix
}

// Pack rebuilds the index as [Build] would, keeping the ids. Edits leave spare
// room behind and slow the search of large windows; Pack undoes both.
func (ix *Index) Pack() {
	var all source
	var entries []entry
	for _, g := range ix.grids {
		for k := range g.strips {
			entries = g.strips[k].appendEntries(entries[:0])
			for _, e := range entries {
				if e.MinX >= g.start(k) {
					all.add(e)
				}
			}
		}
	}
	*ix = Index{config: ix.config}
	ix.load(all)
}

// Len returns the number of rectangles.
func (ix *Index) Len() int {
	n := 0
	for _, g := range ix.grids {
		n += g.count
	}
	return n
}

// Insert adds r under id. Ids need not be distinct.
func (ix *Index) Insert(r geom.Rect, id uint32) {
	if r.Empty() {
		return
	}
	ix.insert(entry{Rect: r, ID: id}, ix.firstRank(r))
}

// insert puts e in the finest grid, from rank at on, that it is not too large for.
func (ix *Index) insert(e entry, at rank) {
	for {
		g := ix.grid(at)
		if g == nil {
			g = &grid{rank: at, bounds: geom.Nowhere(), directory: undivided(), strips: []strip{emptyStrip()}}
			ix.grids = append(ix.grids, g)
		}
		if ix.insertInto(g, e) {
			return
		}
		at = at.next(e.Rect)
	}
}

// Delete removes one entry equal to (r, id), and reports whether there was one.
// Buckets are not merged; see [Index.Pack].
func (ix *Index) Delete(r geom.Rect, id uint32) bool {
	if r.Empty() {
		return false
	}
	for i, g := range ix.grids {
		if g.bounds.Contains(r) && g.remove(entry{Rect: r, ID: id}) {
			if g.count == 0 {
				ix.grids = slices.Delete(ix.grids, i, i+1)
			}
			return true
		}
	}
	return false
}

// grid returns the grid of a rank, or nil.
func (ix *Index) grid(at rank) *grid {
	for _, g := range ix.grids {
		if g.rank == at {
			return g
		}
	}
	return nil
}
