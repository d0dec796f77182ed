package model

import (
	"sync"
	"sync/atomic"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/dynbucket"
)

const (
	// leastIndexed is the fewest rectangles that get an index. Fewer are quicker to scan.
	leastIndexed = 96
	// buildCost is the cost of a full index, in scans of all its rectangles.
	buildCost = 32
)

// A lazyIndex searches the shapes, labels or placements of a large cell.
//
// A full index costs too much to build for one window, so the first searches
// use a [runIndex], which costs a sixteenth of that. The full index takes over
// once they have wasted as much time as it takes to build: after many windows,
// or soon if the runs are scattered. A saved index has the full one ready.
type lazyIndex struct {
	section int // of the layout's store, which may hold the full index; or 0

	start  sync.Once
	runs   runIndex
	wasted atomic.Int64 // rectangles that searches of the runs have scanned and not found
	full   atomic.Pointer[index.Searcher]
}

// appendSearch appends the position of each of count rectangles that touches window.
func (x *lazyIndex) appendSearch(dst []uint32, window geom.Rect, l *Layout, count int, rects func() []geom.Rect) []uint32 {
	x.start.Do(func() {
		if stored := l.storedIndex(x.section, count); stored != nil {
			x.full.Store(&stored)
		} else {
			x.runs = newRunIndex(rects(), l.buildIndex)
		}
	})
	if full := x.full.Load(); full != nil {
		return (*full).AppendSearch(dst, window)
	}
	dst, wasted := x.runs.appendSearch(dst, window)
	// Only the search that crosses the limit builds. The others go on with the runs meanwhile.
	if total, limit := x.wasted.Add(wasted), buildCost*int64(count); total >= limit && total-wasted < limit {
		x.full.Store(new(l.buildIndex(x.runs.rects)))
	}
	return dst
}

func (l *Layout) buildIndex(rects []geom.Rect) index.Searcher {
	if l.NewIndex != nil {
		return l.NewIndex(rects)
	}
	return dynbucket.Build(rects)
}

// storedIndex returns the index that the store holds for a section, or nil if there is none or another kind is wanted.
func (l *Layout) storedIndex(section, count int) index.Searcher {
	if section == 0 || l.NewIndex != nil {
		return nil
	}
	return l.store.Index(section, count)
}
