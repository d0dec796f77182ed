package kdtree

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/median"
)

// An entry is a rectangle as the point MinX, MinY, MaxX, MaxY.
type entry struct {
	at [4]int32
	id uint32
}

type item = median.Item[int32, entry]

// Build returns an index of rects, whose ids are their positions.
// Empty rectangles are left out.
func Build(rects []geom.Rect, options ...Option) *Index {
	items := make([]item, 0, len(rects))
	for i, r := range rects {
		if !r.Empty() {
			items = append(items, item{Value: entry{[4]int32{r.MinX, r.MinY, r.MaxX, r.MaxY}, uint32(i)}})
		}
	}
	ix := &Index{shape: newShape(len(items), options, 32), rects: make([]geom.Rect, len(items)), ids: make([]uint32, len(items))}
	ix.bounds = make([]bounds, 2*ix.leaves)
	ix.build(items, subtree{1, 0, len(items)})
	for i := range items {
		ix.rects[i], ix.ids[i] = items[i].Value.rect(), items[i].Value.id
	}
	return ix
}

func (e *entry) rect() geom.Rect {
	return geom.Rect{MinX: e.at[0], MinY: e.at[1], MaxX: e.at[2], MaxY: e.at[3]}
}

func (ix *Index) build(all []item, t subtree) {
	items := all[t.from:t.to]
	outer, inner := geom.Nowhere(), geom.Everywhere()
	for i := range items {
		r := items[i].Value.rect()
		outer, inner = outer.Union(r), inner.Intersect(r)
	}
	ix.bounds[t.node] = bounds{outer, inner}
	if ix.isLeaf(t) {
		return
	}
	spreads := []int64{
		int64(inner.MinX) - int64(outer.MinX), int64(inner.MinY) - int64(outer.MinY),
		int64(outer.MaxX) - int64(inner.MaxX), int64(outer.MaxY) - int64(inner.MaxY),
	}
	axis := slices.Index(spreads, slices.Max(spreads))
	for i := range items {
		items[i].Key = items[i].Value.at[axis]
	}
	low, high := t.halves()
	median.Select(items, low.to-low.from)
	ix.build(all, low)
	ix.build(all, high)
}
