package engine

import (
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// This file joins a scope to package reuse: it says what is read, and where results are computed.

// A site is a scope, as package reuse sees it.
type site Scope

type kind[T any] = reuse.Kind[*site, T]

func (n *Node) key(tile int, detail any) reuse.Key {
	return reuse.Key{Node: n.id, Tile: tile, Layers: n.layers, Frame: geom.Nowhere(), Detail: detail, Storing: n.storing}
}

// reused is [reuse.Do], for something that is computed from n.
func reused[T any](s *Scope, of *kind[T], n *Node, tile int, detail any, compute func(*Scope) T) T {
	key := n.key(tile, detail)
	key.Frame = s.tile
	return reuse.Do((*site)(s), of, key, func(s *site) T { return compute((*Scope)(s)) })
}

// Shared returns what compute gave for an equal key in this tile, or calls it.
func Shared[T any](s *Scope, key any, compute func() T) T {
	return reuse.Do((*site)(s), &kind[T]{Life: reuse.ForTile}, reuse.Key{Detail: key}, func(*site) T { return compute() })
}

// Cached is for a stage's Visit. It calls compute, unless a cache folder has what that gave in this
// tile from the same inputs. The result may also depend on what is given, which must be plain data.
func Cached[T any](t Tile, given any, code func(*flat.Coder, *T), compute func() T) T {
	return reused(t.Scope, &kind[T]{Name: "visit", Code: code}, t.stage, t.number, given, func(*Scope) T { return compute() })
}

// Repeated is like [Cached], and also takes the result of a tile that this one repeats. So that must never change, and say
// nothing of its place unless compute calls [Tile.Pin].
func Repeated[T any](t Tile, code func(*flat.Coder, *T), bytes func(T) int, compute func() T) T {
	of := reuse.Anywhere(kind[T]{Name: "visit", Code: code, Bytes: bytes})
	return reused(t.Scope, of, t.stage, t.number, nil, func(*Scope) T { return compute() })
}

// Pin says that what is being computed depends on where the tile lies.
func (t Tile) Pin() { t.noteRun(false) }

var chunks = &kind[*store.Chunk]{
	Name: "shapes", Hash: (*store.Chunk).Hash,
	Code: func(c *flat.Coder, chunk **store.Chunk) {
		if len(c.Record) > 0 {
			*chunk = new(store.Chunk)
		}
		if *chunk != nil {
			(*chunk).Code(c)
		}
	},
	// A layer may spill its chunks, so even one that is not moved is a copy.
	Pack:   func(_ *site, chunk *store.Chunk) (any, int) { return chunk.Moved(geom.Point{}), chunk.Bytes() },
	Unpack: func(_ *site, packed any, by geom.Point) *store.Chunk { return packed.(*store.Chunk).Moved(by) },
}

// reusedChunk returns the shapes that compute gives for n in the scope's tile, or nil for none.
func (s *Scope) reusedChunk(n *Node, of shape.Kind, detail flat.Hash, compute func() []shape.Shape) *store.Chunk {
	return reused(s, chunks, n, s.number, detail, func(*Scope) *store.Chunk {
		if shapes := compute(); len(shapes) > 0 {
			return store.NewChunk(of, shapes)
		}
		return nil
	})
}

func (s *site) Tracer() *reuse.Tracer { return &s.tracer }

func (s *site) Sound() bool { return s.graph.damage() == nil }

func (s *site) At(key reuse.Key, do func(*site)) {
	g, n := s.graph, s.graph.nodes[key.Node]
	part := g.partOf(n, key.Tile)
	if s.number == key.Tile && s.tile.Contains(part) {
		do((*site)(s.own))
		return
	}
	p := s.plan
	if p == nil {
		p = newPlan([]*Node{n})
	}
	other := g.takeScope(s.thread)
	other.turnTo(p, key.Tile, part.Union(g.tiling.Tiles[key.Tile].Intersect(p.extent)))
	other.ahead = true
	do((*site)(other))
	other.release()
}

// surroundings returns what a tile reads as a rule: itself, and the widest halo.
func (g *Graph) surroundings(tile int) geom.Rect {
	return g.tiling.Tiles[tile].Grow(g.nearLimit() + 3*spare)
}

// closely returns the surroundings that count for the layer of a stage. They are narrower, since
// the shapes that an edit changes there, as those of a net, are often strewn over many tiles.
func (g *Graph) closely(tile int) geom.Rect {
	return g.tiling.Tiles[tile].Grow(min(g.nearLimit(), 3*g.Micron) + 3*spare)
}

func (s *Scope) surroundingsFor(n *Node) *geom.Rect {
	if n.Stage != nil {
		return &s.closely
	}
	return &s.surroundings
}

// noteRead notes that n is read in window, and reports whether it may have anything there.
func (s *Scope) noteRead(n *Node, window geom.Rect) (some bool) {
	if n.Empty() {
		return false
	}
	switch {
	case s.graph.Live && n.isLeaf():
		s.tracer.Note(reuse.Reads{Layers: n.mark, Within: window})
	case !s.graph.Live && !s.surroundingsFor(n).Contains(window):
		s.tracer.Note(reuse.Reads{Layers: n.layers, Within: window})
	}
	return n.bounds().Touches(window)
}

// noteWhole notes that some shapes of a leaf are read whole. Its content has rectangles only as far as the surroundings,
// so one that ends on their border looks like one that goes on.
func (s *Scope) noteWhole(n *Node, shapes []shape.Shape) {
	around := s.surroundingsFor(n).Grow(-1)
	for i := range shapes {
		if !around.Contains(shapes[i].Bounds) {
			s.tracer.Note(reuse.Reads{Whole: true})
			return
		}
	}
}

// noteRun notes that a kernel runs.
func (s *Scope) noteRun(movable bool) {
	if !movable {
		s.tracer.Note(reuse.Reads{Pinned: true})
	}
}

// noteHome notes that a shape with some bounds is asked for its home.
func (s *Scope) noteHome(bounds geom.Rect) {
	if bounds.Touches(s.tile) && !s.cover.Surrounds(s.number, bounds) {
		s.tracer.Note(reuse.Reads{Ranked: true, Pinned: !s.surroundings.Contains(bounds)})
	}
}
