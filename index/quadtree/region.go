package quadtree

import (
	"iter"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// A Region is a bitmap as a quadtree: a square is cut only where its pixels
// differ, so its size follows the outline and not the area. Any number of
// goroutines may read it.
type Region struct {
	square square.Square
	root   patch
	cuts   [][4]patch
}

// A patch is a square that is blank, or solid, or else cuts[patch-firstCut].
type patch uint32

const (
	blank patch = iota
	solid
	firstCut
)

// BuildRegion returns the pixels within bounds for which set is true.
// It calls set once for each pixel, and never outside bounds.
func BuildRegion(bounds geom.Rect, set func(geom.Point) bool) *Region {
	r := &Region{}
	if !bounds.Empty() {
		r.square = square.Around(bounds)
		r.root = r.build(r.square, bounds, set)
	}
	return r
}

func (r *Region) build(s square.Square, bounds geom.Rect, set func(geom.Point) bool) patch {
	if s.Shift == 0 {
		if set(s.Rect().Min()) {
			return solid
		}
		return blank
	}
	var parts [4]patch
	for met := s.Met(bounds); met != 0; met = met.Rest() {
		parts[met.First()] = r.build(s.Quadrant(met.First()), bounds, set)
	}
	if p := parts[0]; parts == [4]patch{p, p, p, p} {
		return p
	}
	r.cuts = append(r.cuts, parts)
	return firstCut + patch(len(r.cuts)-1)
}

// Nodes returns the number of squares in the tree, cut and uncut.
func (r *Region) Nodes() int { return 1 + 4*len(r.cuts) }

// Contains reports whether pixel p is set.
func (r *Region) Contains(p geom.Point) bool {
	for range r.Blocks(geom.RectOf(p, p)) {
		return true
	}
	return false
}

// Blocks yields the tree's solid squares that meet window, whole. They are
// disjoint, and hold every set pixel of the window.
func (r *Region) Blocks(window geom.Rect) iter.Seq[geom.Rect] {
	return func(yield func(geom.Rect) bool) {
		if r.square.Rect().Touches(window) {
			r.blocks(r.root, r.square, window, yield)
		}
	}
}

func (r *Region) blocks(p patch, s square.Square, window geom.Rect, yield func(geom.Rect) bool) bool {
	if p < firstCut {
		return p == blank || yield(s.Rect())
	}
	for met := s.Met(window); met != 0; met = met.Rest() {
		if q := met.First(); !r.blocks(r.cuts[p-firstCut][q], s.Quadrant(q), window, yield) {
			return false
		}
	}
	return true
}
