package model

import (
	"sync"
	"sync/atomic"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/dynbucket"
)

const (
	// Fewer rectangles than this are scanned sooner than searched.
	leastIndexed = 96
	// Building the full index costs about as much as this many scans.
	buildPrice = 32
)

// A lazyIndex spends on its rectangles only what their searches have earned.
// Searches go through their [runs], until those have scanned as much as the
// full index costs; that is then built, and takes over.
type lazyIndex struct {
	full     atomic.Bool
	build    sync.Once
	searcher index.Searcher
	section  int // of the layout's store, which may have the index ready; or 0

	scanned atomic.Int64
	group   sync.Once
	runs    runs
}

// appendSearch appends the position of each of count rectangles that touches window.
func (x *lazyIndex) appendSearch(dst []uint32, window geom.Rect, l *Layout, count int, rects func() []geom.Rect) []uint32 {
	switch {
	case x.full.Load():
	case l.NewIndex != nil:
		x.build.Do(func() { x.use(l.NewIndex(rects())) })
	case x.section != 0:
		if x.scanned.Add(1) == 1 { // one window does not pay for checking a saved index
			return appendTouching(dst, rects(), window)
		}
		x.buildFull(l, count, rects)
	default:
		x.group.Do(func() { x.runs = newRuns(rects()) })
		dst, work := x.runs.appendSearch(dst, window)
		// Only the search that passes the price builds, and the others do not wait for it.
		if total, price := x.scanned.Add(work), buildPrice*int64(count); total >= price && total-work < price {
			x.buildFull(l, count, rects)
		}
		return dst
	}
	return x.searcher.AppendSearch(dst, window)
}

func (x *lazyIndex) buildFull(l *Layout, count int, rects func() []geom.Rect) {
	x.build.Do(func() {
		if x.section != 0 {
			if stored := l.store.Index(x.section, count); stored != nil {
				x.use(stored)
				return
			}
		}
		x.use(dynbucket.Build(rects()))
	})
}

func (x *lazyIndex) use(searcher index.Searcher) {
	x.searcher = searcher
	x.full.Store(true)
}
