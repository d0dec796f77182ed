package quadlist

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// Build returns an index of rects, whose ids are their positions.
// Empty rectangles are left out.
func Build(rects []geom.Rect, options ...Option) *Index {
	ix := New(options...)
	all := make([]entry, 0, len(rects))
	extent := geom.Nowhere()
	for i, r := range rects {
		if !r.Empty() {
			all = append(all, entry{r, uint32(i)})
			extent = extent.Union(r)
		}
	}
	ix.size = len(all)
	if ix.size > 0 {
		ix.reach(extent)
		b := builder{Index: ix}
		b.fill(0, ix.root, all)
		ix.flatten()
	}
	return ix
}

// flatten moves all lists into one pair of arrays, where neighbours lie side
// by side. A list that grows later moves out again.
func (ix *Index) flatten() {
	stored := 0
	for i := range ix.nodes {
		stored += len(ix.nodes[i].ids)
	}
	ix.nodes = slices.Clone(ix.nodes)
	rects, ids := make([]geom.Rect, stored), make([]uint32, stored)
	for i := range ix.nodes {
		b := &ix.nodes[i].bucket
		n := len(b.ids)
		b.rects, rects = append(rects[:0:n], b.rects...), rects[n:]
		b.ids, ids = append(ids[:0:n], b.ids...), ids[n:]
	}
}

type entry struct {
	rect geom.Rect
	id   uint32
}

// A builder makes subtrees from the top down.
type builder struct {
	*Index
	scratch [][]entry // spare lists, to be reused from one quadrant to the next
}

// fill makes node n, whose square is s, the subtree of entries. It reorders them.
func (b *builder) fill(n uint32, s square.Square, entries []entry) {
	if len(entries) <= b.limit() {
		b.nodes[n] = node{bucket: newBucket(s, entries)}
		return
	}
	sinking, shared := 0, geom.Everywhere()
	for i, e := range entries {
		if b.sinks(e.rect, s) {
			entries[i], entries[sinking] = entries[sinking], e
			sinking++
			shared = shared.Intersect(e.rect)
		}
	}
	if !shared.Empty() {
		b.nodes[n] = node{bucket: newBucket(s, entries), retryAt: uint32(len(entries) + len(entries)/4)}
		return
	}
	children := uint32(len(b.nodes))
	b.nodes = append(b.nodes, node{}, node{}, node{}, node{})
	b.nodes[n] = node{bucket: newBucket(s, entries[sinking:]), children: children}

	var parts [4][]entry
	b.scratch = b.scratch[:len(b.scratch)-copy(parts[:], b.scratch[max(len(b.scratch)-4, 0):])]
	for _, e := range entries[:sinking] {
		for met := s.Met(e.rect); met != 0; met = met.Rest() {
			parts[met.First()] = append(parts[met.First()], e)
		}
	}
	for q := range uint32(4) {
		b.fill(children+q, s.Quadrant(q), parts[q])
		b.scratch = append(b.scratch, parts[q][:0])
	}
}

// maxSpan is how many squares of one size it may take to cover a rectangle
// that is stored in them. So none is stored more than 2*maxSpan+2 times.
const maxSpan = 8

// sinks reports whether r would move down into the quadrants of s if s were cut.
func (c *config) sinks(r geom.Rect, s square.Square) bool {
	if s.Shift == 0 {
		return false
	}
	columns, rows := r.Width()>>(s.Shift-1)+1, r.Height()>>(s.Shift-1)+1
	return c.paper || float64(columns)*float64(rows) <= maxSpan
}

func newBucket(s square.Square, entries []entry) bucket {
	b := bucket{rects: make([]geom.Rect, 0, len(entries)), ids: make([]uint32, 0, len(entries))}
	for _, e := range entries {
		b.add(listOf(e.rect, s), e.rect, e.id)
	}
	return b
}
