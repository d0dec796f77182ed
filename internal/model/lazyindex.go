package model

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/dynbucket"
)

const (
	// Fewer rectangles than this are scanned sooner than searched.
	leastIndexed = 96
	// An index costs as much as some tens of scans, so a few windows do without one.
	scansBeforeIndex = 8
)

// A lazyIndex is built once its rectangles have been searched often enough to pay for it.
type lazyIndex struct {
	ready    atomic.Bool
	scans    atomic.Int32
	build    sync.Once
	searcher index.Searcher
	section  int // of the layout's store, which may have the index ready; or 0
}

// get returns the index of count rectangles, or nil if the caller should scan them.
func (x *lazyIndex) get(l *Layout, count int, rects func() []geom.Rect) index.Searcher {
	if count < leastIndexed {
		return nil
	}
	if x.ready.Load() {
		return x.searcher
	}
	if l.NewIndex == nil && x.scans.Add(1) <= scansBeforeIndex {
		return nil
	}
	x.build.Do(func() {
		if l.NewIndex != nil {
			x.searcher = l.NewIndex(rects())
		} else if x.section != 0 {
			x.searcher = l.store.Index(x.section, count)
		}
		if x.searcher == nil {
			x.searcher = dynbucket.Build(rects())
		}
		x.ready.Store(true)
	})
	return x.searcher
}

// appendTouching appends the position of each rectangle that touches window.
func appendTouching(dst []uint32, rects []geom.Rect, window geom.Rect) []uint32 {
	const batch = 256
	minX, minY, maxX, maxY := int64(window.MinX), int64(window.MinY), int64(window.MaxX), int64(window.MaxY)
	for first := 0; first < len(rects); first += batch {
		n := len(dst)
		dst = slices.Grow(dst, batch)[:n+batch]
		for i, r := range rects[first:min(first+batch, len(rects))] {
			// No branch: in a cell on a window's border, hits and misses are equally likely.
			apart := (maxX - int64(r.MinX)) | (maxY - int64(r.MinY)) | (int64(r.MaxX) - minX) | (int64(r.MaxY) - minY)
			dst[n] = uint32(first + i)
			n += int(^uint64(apart) >> 63)
		}
		dst = dst[:n]
	}
	return dst
}
