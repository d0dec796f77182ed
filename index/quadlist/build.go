package quadlist

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// Build returns an index of rects, whose ids are their positions.
// Empty rectangles are left out.
func Build(rects []geom.Rect, options ...Option) *Index {
	x := New(options...)
	all := make([]entry, 0, len(rects))
	extent := geom.Nowhere()
	for i, r := range rects {
		if !r.Empty() {
			all = append(all, entry{r, uint32(i)})
			extent = extent.Union(r)
		}
	}
	if x.size = len(all); x.size > 0 {
		x.reach(extent)
		b := builder{Index: x}
		b.fill(0, x.root, all)
		x.nodes = slices.Clone(x.nodes)
	}
	return x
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
	if len(entries) <= b.threshold {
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

// sinks reports whether r belongs in the quadrants of s, should s be cut.
func (c *config) sinks(r geom.Rect, s square.Square) bool {
	if s.Shift == 0 {
		return false
	}
	columns, rows := r.Width()>>(s.Shift-1)+1, r.Height()>>(s.Shift-1)+1
	return float64(columns)*float64(rows) <= float64(c.maxSpan)
}

func newBucket(s square.Square, entries []entry) bucket {
	b := bucket{rects: make([]geom.Rect, 0, len(entries)), ids: make([]uint32, 0, len(entries))}
	for _, e := range entries {
		b.add(listOf(e.rect, s), e.rect, e.id)
	}
	return b
}
