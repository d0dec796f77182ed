package rtree

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/median"
)

type item = median.Item[int32, entry]

// Build returns a packed index of rects, whose ids are their positions.
// Empty rectangles are left out.
func Build(rects []geom.Rect, options ...Option) *Index {
	ix := New(options...)
	items := make([]item, 0, len(rects))
	for i, r := range rects {
		if !r.Empty() {
			items = append(items, item{Value: entry{r, uint32(i)}})
		}
	}
	ix.size = len(items)
	if ix.size == 0 {
		return ix
	}
	perChild := 1
	for ; perChild*ix.maxEntries < len(items); perChild *= ix.maxEntries {
		ix.height++
	}
	ix.root = ix.pack(items, perChild)
	ix.rects, ix.refs, ix.counts = slices.Clone(ix.rects), slices.Clone(ix.refs), slices.Clone(ix.counts)
	return ix
}

// pack makes a node over items, with as few children as will do if each takes
// up to perChild of them. Even shares leave every node at least half full.
func (ix *Index) pack(items []item, perChild int) uint32 {
	n := ix.newNode()
	if perChild == 1 {
		for i := range items {
			ix.put(n, items[i].Value)
		}
		return n
	}
	divide(items, (len(items)+perChild-1)/perChild, func(share []item) {
		ix.put(n, ix.entryFor(ix.pack(share, perChild/ix.maxEntries)))
	})
	return n
}

// divide cuts items into even shares, each cut across the longer side of their centres' extent.
func divide(items []item, shares int, take func([]item)) {
	if shares == 1 {
		take(items)
		return
	}
	centres := geom.Nowhere()
	for i := range items {
		c := centre(items[i].Value.rect)
		centres = centres.Union(geom.Rect{MinX: c.X, MinY: c.Y, MaxX: c.X, MaxY: c.Y})
	}
	wide := centres.Width() >= centres.Height()
	for i := range items {
		if c := centre(items[i].Value.rect); wide {
			items[i].Key = c.X
		} else {
			items[i].Key = c.Y
		}
	}
	cut := len(items) * (shares / 2) / shares
	median.Select(items, cut)
	divide(items[:cut], shares/2, take)
	divide(items[cut:], shares-shares/2, take)
}

func centre(r geom.Rect) geom.Point {
	return geom.Point{X: r.MinX>>1 + r.MaxX>>1, Y: r.MinY>>1 + r.MaxY>>1}
}
