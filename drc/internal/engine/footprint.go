package engine

import (
	"github.com/layq/layq/geom"
)

// Most of what a tile computes depends only on the layers in the tile's
// surroundings. A footprint records the rest, such as the tiles through which a
// polygon was followed, so that a cached result is used only while all that it read is unchanged.
//
// Every read notes itself. Whatever is remembered for later readers is remembered with its footprint.

// A footprint holds all that was read beyond a tile's surroundings. It may hold more. The zero footprint is empty.
type footprint struct {
	layers layerSet
	within geom.Rect
}

// A layerSet is layers of the layout, as bits. Several layers may share a bit.
type layerSet [2]uint64

func (l layerSet) union(more layerSet) layerSet { return layerSet{l[0] | more[0], l[1] | more[1]} }

func (f *footprint) empty() bool { return f.layers == layerSet{} }

func (f *footprint) add(more footprint) {
	if f.empty() {
		*f = more
	} else if !more.empty() {
		*f = footprint{f.layers.union(more.layers), f.within.Union(more.within)}
	}
}

// surroundings returns what a tile reads as a rule: itself, and the widest halo.
func (g *Graph) surroundings(tile int) geom.Rect {
	return g.tiling.Tiles[tile].Grow(g.nearLimit() + 3*spare)
}

// noteRead notes that n is read in window.
func (s *Scope) noteRead(n *Node, window geom.Rect) {
	if n != nil && !s.surroundings.Contains(window) {
		s.reads.add(footprint{n.layers, window})
	}
}

// noteTile notes that n is read in a tile and its surroundings. One point stands for them.
func (s *Scope) noteTile(n *Node, tile int) {
	r := s.Graph.tiling.Tiles[tile]
	inner := geom.Point{X: r.MinX + int32(r.Width()/2), Y: r.MinY + int32(r.Height()/2)}
	s.reads.add(footprint{n.layers, geom.RectOf(inner, inner)})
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
