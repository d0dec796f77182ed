package region

import (
	"math/bits"
	"sort"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// A slantTree finds the slanted edges near other edges. Mostly their boxes will do. But
// the box of a long edge is nearly empty, and would pair each wire of a bus with all the
// others. Those go in a tree of bundles, each of which is also bounded by two lines along it.
type slantTree struct {
	given   []geom.Edge
	bounds  geom.Rect
	compact bool // their boxes seldom overlap

	// Made at first use.
	batched [2][]batch
	sides   [2][]numberedSpan // of the batches
	boxes   *dynbucket.Index
	edges   []numberedEdge // along a Z curve through their middles
	bundles []bundle       // each before its two halves
}

type numberedEdge struct {
	geom.Edge
	number int32
	place  uint32 // on the curve
}

// A bundle is a run of a tree's edges.
type bundle struct {
	bounds     geom.Rect
	first, end int32
	after      int32 // the next bundle that is no part of this one
	lane       *lane // nil unless an edge is nearly as long as the bundle
}

// A lane is the points whose cross product with an edge lies in a range.
type lane struct {
	along       geom.Edge
	least, most int64
}

// misses reports whether e stays clear of the lane by more than reach, along both axes.
func (l *lane) misses(e geom.Edge, reach int64) bool {
	dx, dy := l.along.Delta()
	a, b, margin := cross(l.along, e.A), cross(l.along, e.B), reach*(abs(dx)+abs(dy))
	return max(a, b) < l.least-margin || min(a, b) > l.most+margin
}

// fill makes t the tree of some edges, which it numbers from 0.
func (t *slantTree) fill(edges []geom.Edge) {
	all, area := geom.Nowhere(), 0.0
	for _, e := range edges {
		box := e.Bounds()
		all, area = all.Union(box), area+float64(box.Width())*float64(box.Height())
	}
	t.given, t.bounds, t.compact = edges, all, area <= float64(all.Width())*float64(all.Height())
	t.batched, t.boxes, t.bundles = [2][]batch{t.batched[0][:0], t.batched[1][:0]}, nil, t.bundles[:0]
}

// bundle makes the bundles, unless that is done.
func (t *slantTree) bundle() {
	if len(t.bundles) > 0 || len(t.given) == 0 {
		return
	}
	all := t.bounds
	shift := max(bits.Len64(uint64(max(all.Width(), all.Height())))-15, 0) + 1
	t.edges = sized(&t.edges, len(t.given))
	for i, e := range t.given {
		x, y := uint32(e.A.X-all.MinX)+uint32(e.B.X-all.MinX), uint32(e.A.Y-all.MinY)+uint32(e.B.Y-all.MinY)
		t.edges[i] = numberedEdge{e, int32(i), spread(x>>shift) | spread(y>>shift)<<1}
	}
	if len(t.edges) > mostInLeaf {
		sortByKey(t.edges, func(e *numberedEdge) uint64 { return uint64(e.place) })
	}
	t.addBundle(0, int32(len(t.edges)))
}

// spread puts a zero bit before each of the lower 16.
func spread(v uint32) uint32 {
	v = (v | v<<8) & 0x00ff00ff
	v = (v | v<<4) & 0x0f0f0f0f
	v = (v | v<<2) & 0x33333333
	return (v | v<<1) & 0x55555555
}

const mostInLeaf = 8

// addBundle returns the bundle's bounds and its longest edge.
func (t *slantTree) addBundle(first, end int32) (bounds geom.Rect, longest geom.Edge) {
	at, edges := len(t.bundles), t.edges[first:end]
	t.bundles, bounds = append(t.bundles, bundle{}), geom.Nowhere()
	take := func(more geom.Rect, e geom.Edge) {
		bounds = bounds.Union(more)
		if girth(e.Bounds()) > girth(longest.Bounds()) {
			longest = e
		}
	}
	var narrow *lane
	if len(edges) <= mostInLeaf {
		for _, e := range edges {
			take(e.Bounds(), e.Edge)
		}
	} else {
		half := len(edges) / 2
		if differing := bits.Len32(edges[0].place ^ edges[len(edges)-1].place); differing > 0 {
			half = sort.Search(len(edges), func(i int) bool { return edges[i].place>>(differing-1)&1 == 1 })
		}
		take(t.addBundle(first, first+int32(half)))
		take(t.addBundle(first+int32(half), end))
		if 4*girth(longest.Bounds()) > girth(bounds) {
			narrow = &lane{along: longest}
			for _, e := range edges {
				a, b := cross(longest, e.A), cross(longest, e.B)
				narrow.least, narrow.most = min(narrow.least, a, b), max(narrow.most, a, b)
			}
		}
	}
	t.bundles[at] = bundle{bounds, first, end, int32(len(t.bundles)), narrow}
	return bounds, longest
}

func girth(r geom.Rect) int64 { return r.Width() + r.Height() }

// appendTouching appends the numbers of at least the edges that touch a small window, and of none whose bounds do not.
func (t *slantTree) appendTouching(hits []uint32, first uint32, window geom.Rect) []uint32 {
	if from := len(hits); t.compact && len(t.given) > 128 {
		if t.boxes == nil {
			t.boxes = NewIndex(&Region{S: t.given}).index
		}
		hits = t.boxes.AppendSearch(hits, window)
		for i := range hits[from:] {
			hits[from+i] += first
		}
		return hits
	}
	t.bundle()
	corner, size := geom.Edge{A: window.Min(), B: window.Min()}, max(window.Width(), window.Height())
	for i := int32(0); int(i) < len(t.bundles); {
		b := &t.bundles[i]
		if apart(&b.bounds, &window) < 0 || b.lane != nil && b.lane.misses(corner, size) {
			i = b.after
			continue
		}
		i++
		if i == b.after {
			for _, e := range t.edges[b.first:b.end] {
				if e.Bounds().Touches(window) {
					hits = append(hits, first+uint32(e.number))
				}
			}
		}
	}
	return hits
}

// apart is negative unless two rectangles, which are not empty, touch.
func apart(r, s *geom.Rect) int64 {
	return (int64(r.MaxX) - int64(s.MinX)) | (int64(s.MaxX) - int64(r.MinX)) |
		(int64(r.MaxY) - int64(s.MinY)) | (int64(s.MaxY) - int64(r.MinY))
}

// diagonalAcross returns the diagonal of r that slopes the other way than e.
func diagonalAcross(r geom.Rect, e geom.Edge) geom.Edge {
	if e.A.X < e.B.X == (e.A.Y < e.B.Y) {
		r.MinY, r.MaxY = r.MaxY, r.MinY
	}
	return geom.Edge{A: r.Min(), B: r.Max()}
}

// slantTree returns the tree of r's slanted edges.
func (r *Region) slantTree() *slantTree {
	if r.slants == nil {
		r.slants = new(slantTree)
		r.slants.fill(r.S)
	}
	return r.slants
}
