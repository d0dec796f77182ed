package engine

import (
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// Most of what a tile computes depends only on the layers in the tile's
// surroundings. A footprint records the rest, such as the tiles through which a
// polygon was followed, so that a cached result is used only while all that it read is unchanged.
//
// Every read notes itself. Whatever is remembered for later readers is remembered with its footprint.

// A footprint holds all that was read beyond a tile's surroundings. It may hold more. The zero footprint is empty.
type footprint struct {
	farReads
	rulings rulingSet // only with a cache
}

// FarReads are the part of a footprint that holds no pointers.
type farReads struct {
	layers layerSet
	within geom.Rect

	pinned bool // the result depends on where the tile lies, so it serves no twin
	ranked bool // it depends on which of the tile's neighbours come before it
}

// A layerSet is layers of the layout, as bits. Several layers may share a bit.
type layerSet [2]uint64

var allLayers = layerSet{^uint64(0), ^uint64(0)}

func (l layerSet) union(more layerSet) layerSet { return layerSet{l[0] | more[0], l[1] | more[1]} }

func (f *footprint) empty() bool { return f.layers == layerSet{} }

func (f *footprint) add(more footprint) {
	if f.empty() {
		f.layers, f.within = more.layers, more.within
	} else if !more.empty() {
		f.layers, f.within = f.layers.union(more.layers), f.within.Union(more.within)
	}
	f.pinned, f.ranked = f.pinned || more.pinned, f.ranked || more.ranked
	if more.rulings != nil {
		f.rulings = f.rulings.union(more.rulings)
	}
}

func (f footprint) moved(by geom.Point) footprint {
	f.within = seenFrom(negated(by), f.within)
	return f
}

// surroundings returns what a tile reads as a rule: itself, and the widest halo.
func (g *Graph) surroundings(tile int) geom.Rect {
	return g.tiling.Tiles[tile].Grow(g.nearLimit() + 3*spare)
}

// closeSurroundings are the surroundings that count for the layer of a stage. They are narrower, since
// the shapes that an edit changes there, as those of a net, are often strewn over many tiles.
func (g *Graph) closeSurroundings(tile int) geom.Rect {
	return g.tiling.Tiles[tile].Grow(min(g.nearLimit(), 3*g.Micron) + 3*spare)
}

// noteRead notes that n is read in window.
func (s *Scope) noteRead(n *Node, window geom.Rect) {
	if n != nil && (!s.surroundings.Contains(window) || n.Stage != nil && !s.closely.Contains(window)) {
		s.reads.add(footprint{farReads: farReads{layers: n.layers, within: window}})
	}
}

// noteTile notes that n is read in a tile and its surroundings.
func (s *Scope) noteTile(n *Node, tile int) {
	s.reads.add(footprint{farReads: farReads{layers: n.layers, within: s.Graph.tiling.Middle(tile), pinned: true}})
}

// noteInOwnTile adds the footprint of something that was computed for the scope's own tile. That tile itself need not be noted.
func (s *Scope) noteInOwnTile(reads footprint) {
	if reads.within == s.Graph.tiling.Middle(s.Number) {
		reads.farReads = farReads{pinned: true}
	}
	s.reads.add(reads)
}

// noteWhole notes that some shapes of a leaf are read whole. Twins agree on them only within their surroundings.
func (s *Scope) noteWhole(shapes []shape.Shape) {
	for i := 0; i < len(shapes) && !s.reads.pinned; i++ {
		s.reads.pinned = !s.surroundings.Contains(shapes[i].Bounds)
	}
}

// noteRun notes that a kernel runs.
func (s *Scope) noteRun(movable bool) { s.reads.pinned = s.reads.pinned || !movable }

// noteHome notes that a shape with some bounds is asked for its home.
func (s *Scope) noteHome(bounds geom.Rect) {
	if bounds.Touches(s.Tile) && !s.cover.Surrounds(s.Number, bounds) {
		s.reads.ranked, s.reads.pinned = true, s.reads.pinned || !s.surroundings.Contains(bounds)
	}
}

// A traced is a result with its footprint.
type traced[T any] struct {
	value T
	reads footprint
}

// trace returns what compute gives, with its footprint.
func trace[T any](s *Scope, compute func() T) traced[T] {
	before := s.reads
	s.reads = footprint{}
	t := traced[T]{compute(), footprint{}}
	t.reads, s.reads = s.reads, before
	return t
}

// in returns the result, and notes that a scope has read all that it was made from.
func (t traced[T]) in(s *Scope) T {
	s.reads.add(t.reads)
	return t.value
}
