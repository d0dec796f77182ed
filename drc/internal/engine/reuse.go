package engine

import (
	"context"
	"fmt"
	"sync"

	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/drc/internal/tiling"
	"github.com/layq/layq/geom"
)

// With a cache folder, what one node gives in one tile is kept for later runs. Its key is the
// node's operations, and the content of the leaves that it is computed from, in the tile's
// surroundings. So an edit is computed
// again only in the tiles near it, and goes no further than a stage whose result it does not change.

// A reuse is a graph's part of a cache folder.
type reuse struct {
	shelf   *diskcache.Shelf
	salt    flat.Hash                        // of all that every result depends on
	sources map[*source.Source][][]flat.Hash // by tile, then layer id

	written sync.Map // the keys of what putByContent has put
	rulings sync.Map // by key: those that were read
}

// openShelf readies the cache, and takes over the tiles of an earlier run if they suit.
func (g *Graph) openShelf() {
	shelf := g.Folder.Shelf(tiling.Outline(g.sources))
	for slot := 0; g.Tile == 0; slot++ {
		key, earlier := flat.HashOf(fmt.Append(nil, "tiling ", slot)), new(tiling.Tiling)
		record, found := shelf.Get(key, diskcache.AnyNote)
		if !found {
			var c flat.Coder
			g.tiling.Code(&c)
			shelf.Put(key, new(diskcache.Note), c.Record)
			break
		}
		if earlier.Code(&flat.Coder{Record: record, Reading: true}); earlier.Suits(g.tiling) {
			g.tiling = earlier
			break
		}
	}
	salt := g.tiling.Hash().With(flat.HashOf(fmt.Append(nil, g.Unit, g.Dialect)))
	g.reuse = &reuse{shelf: shelf, salt: salt, sources: map[*source.Source][][]flat.Hash{}}
}

// hashLeaves hashes the leaves of a plan around each tile, unless that is done.
func (g *Graph) hashLeaves(ctx context.Context, p *plan) error {
	var sources []*source.Source
	var leaves []*Node
	for _, n := range p.nodes {
		switch {
		case n.isDrawnPlainly() && g.reuse.sources[n.layer.Source] == nil:
			sources, g.reuse.sources[n.layer.Source] = append(sources, n.layer.Source), make([][]flat.Hash, len(g.tiling.Tiles))
		case n.isLeaf() && !n.isDrawnPlainly() && n.contents == nil:
			leaves, n.contents = append(leaves, n), make([]flat.Hash, len(g.tiling.Tiles))
		}
	}
	if len(sources)+len(leaves) == 0 {
		return nil
	}
	err := g.parallel(ctx, len(g.tiling.Tiles), func(s *Scope, tile int) error {
		for _, src := range sources {
			g.reuse.sources[src][tile] = s.reader.Hashes(src, g.surroundings(tile))
		}
		for _, n := range leaves {
			s.Forget()
			n.contents[tile] = s.hashShapes(n, tile)
		}
		return nil
	})
	if err != nil {
		g.reuse = nil // its hashes are not whole
	}
	return err
}

// isDrawnPlainly reports whether n is all the polygons of a layer of the layout, without properties.
func (n *Node) isDrawnPlainly() bool {
	return n.layer != nil && n.layer.Choice == nil && !n.layer.Props
}

// hashShapes returns a hash of all that decides a leaf around a tile.
func (s *Scope) hashShapes(n *Node, tile int) (h flat.Hash) {
	window := s.Graph.surroundings(tile)
	if n.Stage != nil {
		window = s.Graph.closeSurroundings(tile)
	}
	switch {
	case n.stored == nil:
		for _, whole := range s.Lent(n.Shapes(s, window, s.NewList())) {
			h.Add(whole.Hash())
		}
	case n.inPortions: // an edge counts for all that lies to its right
		s.Chunks(n.stored, window, func(c *store.Chunk) { h.Add(c.HashIn(c.Extent)) })
	default:
		s.Chunks(n.stored, window, func(c *store.Chunk) { h.Add(c.HashIn(window)) })
	}
	return h
}

// hasherOfTiles returns a hasher of a window that holds the surroundings of some tiles.
func (g *Graph) hasherOfTiles(tiles []uint32, window geom.Rect, layers layerSet) *hasher {
	return newHasher(geom.Point{}, window, layers, func(n *Node) (content flat.Hash) {
		for _, tile := range tiles {
			if n.isDrawnPlainly() {
				content.Add(g.reuse.sources[n.layer.Source][tile][n.layer.ID])
			} else {
				content.Add(n.contents[tile])
			}
		}
		return content
	})
}

// hashBeyond returns a hash of all that decides n within the footprint of a tile.
func (g *Graph) hashBeyond(n *Node, tile int, reads footprint) flat.Hash {
	if reads.empty() {
		return flat.Hash{}
	}
	tiles, window := g.tiling.AppendTouching(nil, reads.within), g.surroundings(tile)
	for _, other := range tiles {
		window = window.Union(g.surroundings(int(other)))
	}
	return g.hasherOfTiles(tiles, window, reads.layers).hash(n)
}

// A proof is the note of a cached result: what it read beyond its tile's surroundings, and what that held.
type proof struct {
	farReads
	content flat.Hash
	rulings flat.Hash // the key of a rulingSet
}

// A task is something that is computed from a node in one tile.
type task struct {
	node *Node
	tile int
	what string // tells it from the node's other tasks, and holds all else that it depends on
}

// cached calls compute, unless the cache has the task's result. The result is the variables that code codes.
func (s *Scope) cached(t task, code func(*flat.Coder), compute func()) {
	g := s.Graph
	if g.reuse == nil {
		compute()
		return
	}
	h := s.hasher
	if h == nil || s.Number != t.tile {
		if h = g.hasherOfTiles([]uint32{uint32(t.tile)}, g.surroundings(t.tile), allLayers); s.Number == t.tile {
			s.hasher = h
		}
	}
	var p proof
	var reads footprint
	key := g.reuse.salt.With(h.hash(t.node)).With(flat.HashOf(append(flat.BytesOf(&t.tile), t.what...)))
	record, found := g.reuse.shelf.Get(key, func(note *diskcache.Note) (whole bool) {
		copy(flat.BytesOf(&p), note[:])
		if reads.farReads = p.farReads; g.hashBeyond(t.node, t.tile, reads) != p.content {
			return false
		}
		reads.rulings, whole = g.reuse.getRulings(p.rulings)
		return whole && s.allStand(t.node, reads.rulings)
	})
	if g.Folder.Count(found); found {
		code(&flat.Coder{Record: record, Reading: true})
	} else {
		reads = trace(s, func() bool { compute(); return true }).reads
		p = proof{reads.farReads, g.hashBeyond(t.node, t.tile, reads), g.reuse.putRulings(reads.rulings)}
		c := flat.Coder{Record: s.record[:0]}
		if code(&c); g.damage() == nil {
			g.reuse.shelf.Put(key, (*diskcache.Note)(flat.BytesOf(&p)), c.Record)
		}
		s.record = c.Record
	}
	s.reads.add(reads)
}

// cachedChunk is like cached, for a task that gives shapes of some kind in the scope's own tile. It returns nil for none.
func (s *Scope) cachedChunk(t task, kind shape.Kind, compute func() []shape.Shape) (chunk *store.Chunk) {
	s.cached(t, func(c *flat.Coder) {
		if len(c.Record) > 0 {
			chunk = new(store.Chunk)
		}
		if chunk != nil {
			chunk.Code(c)
		}
	}, func() { chunk = s.twinChunk(t, kind, compute) })
	return chunk
}

// Cached is for a stage's Visit. It calls compute, unless a cache has what that gave in this tile
// from the same inputs. That must be only the variables which code codes, and may also depend on what is given.
func (s *Scope) Cached(given string, code func(*flat.Coder), compute func()) {
	s.cached(task{s.stage, s.Number, "visit " + given}, code, compute)
}
