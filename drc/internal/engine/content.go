package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// What a node gives in a window is decided by its operations, and by what the leaves that it is computed from hold there.

// hashLeaf returns the content of a leaf in window, as it is seen from origin. It notes no read.
func (s *Scope) hashLeaf(n *Node, origin geom.Point, window geom.Rect) *shape.Content {
	return reuse.Trace(&s.tracer, n.layers, func() *shape.Content {
		c := &shape.Content{Origin: origin, Window: window}
		switch {
		case !n.bounds().Touches(window):
		case n.stored != nil && n.inPortions: // portions differ as their tiles do
			p := s.computePatch(n, window.Grow(Guard))
			c.Window = geom.Everywhere() // only edges beyond the window show that all of it is covered
			edges := slices.Clone(p.overhanging)
			for i := range int32(len(p.V) + len(p.S)) {
				edges = append(edges, p.Edge(i))
			}
			for _, e := range edges {
				c.Add(new(s.Arena.Edge(e)), shape.Edges)
			}
		case n.stored != nil:
			s.searcher.Search(n.stored, window, func(chunk *store.Chunk, i uint32) { chunk.AddTo(c, i, n.Kind) })
		case n.layer != nil && n.layer.Choice == nil && !n.Tagged:
			s.reader.Hash(c, n.layer, func(name func() flat.Hash, compute func() [2]flat.Hash) [2]flat.Hash {
				return reuse.Filed((*site)(s), name, compute)
			})
		default:
			defer s.takeBack(len(s.lent))
			for _, drawn := range s.lend(n.Shapes(s, window, s.newList())) {
				c.Add(&drawn, n.Kind)
			}
		}
		return c
	}).Value
}

// A content is the hashes of a leaf in the surroundings of a tile.
type content struct {
	cut, rest flat.Hash // as in [shape.Content], seen from the tile's corner
}

func (s *Scope) contentIn(n *Node, tile int) *content {
	if known := n.contents[tile].Load(); known != nil {
		return known
	}
	window := s.graph.surroundings(tile)
	if n.Stage != nil {
		window = s.graph.closely(tile)
	}
	c := s.hashLeaf(n, s.graph.tiling.Tiles[tile].Min(), window)
	made := &content{c.Cut, c.Rest}
	n.contents[tile].Store(made)
	return made
}

func (s *site) Content(node int) flat.Hash {
	if s.hasher == nil {
		s.hasher = newHasher(s.corner(), s.surroundings, reuse.AllLayers, func(n *Node) flat.Hash { return s.own.contentIn(n, s.number).cut })
	}
	return s.hasher.hash(s.graph.nodes[node])
}

func (w *worker) corner() (corner geom.Point) {
	if w.number != reuse.NoTile {
		corner = w.graph.tiling.Tiles[w.number].Min()
	}
	return corner
}

func (s *site) Beyond(node int, reads reuse.Reads) (h flat.Hash) {
	n := s.graph.nodes[node]
	if reads.Whole {
		h = s.own.hasherOfTiles(reuse.Reads{Layers: reuse.AllLayers, Within: s.graph.tiling.Middle(s.number), Whole: true}).hash(n)
	}
	switch {
	case reads.Far() && (reads.Tiles || reads.Whole):
		h = h.With(s.own.hasherOfTiles(reuse.Reads{Layers: reads.Layers, Within: reads.Within, Whole: reads.Whole}).hash(n))
	case reads.Far():
		h = h.With(s.own.hasherAround(reads).hash(n))
	}
	if reads.Ranked {
		h = h.With(s.own.hashEarlierTiles())
	}
	return h
}

// hasherAround returns a hasher of the surroundings and some reads near them. Its window is rounded up, so that many results share it.
func (s *Scope) hasherAround(reads reuse.Reads) *hasher {
	type view struct {
		window geom.Rect
		layers reuse.LayerSet
	}
	type leafIn struct {
		*Node
		window geom.Rect
	}
	near, far, step := s.surroundings, s.surroundings.Union(reads.Within), int32(2*s.graph.Micron)
	up := func(beyond int32) int32 { return (beyond + step - 1) / step * step }
	window := geom.Rect{
		MinX: near.MinX - up(near.MinX-far.MinX), MinY: near.MinY - up(near.MinY-far.MinY),
		MaxX: near.MaxX + up(far.MaxX-near.MaxX), MaxY: near.MaxY + up(far.MaxY-near.MaxY),
	}
	return Shared(s, view{window, reads.Layers}, func() *hasher {
		return newHasher(s.corner(), window, reads.Layers, func(n *Node) flat.Hash {
			return Shared(s, leafIn{n, window}, func() flat.Hash { return s.hashLeaf(n, s.corner(), window).Cut })
		})
	})
}

// hasherOfTiles returns a hasher of the tiles that some reads touch: of where they lie, and of their surroundings.
func (s *Scope) hasherOfTiles(reads reuse.Reads) *hasher {
	return Shared(s, reads, func() *hasher {
		tiles, window := s.graph.tiling.AppendTouching(nil, reads.Within), s.surroundings
		for _, tile := range tiles {
			window = window.Union(s.graph.surroundings(int(tile)))
		}
		return newHasher(s.corner(), window, reads.Layers, func(n *Node) (all flat.Hash) {
			for _, tile := range tiles {
				seen := struct {
					content
					tile geom.Rect
				}{*s.contentIn(n, int(tile)), reuse.SeenFrom(s.corner(), s.graph.tiling.Tiles[tile])}
				if !reads.Whole {
					seen.rest = flat.Hash{}
				}
				all.Add(flat.HashOf(flat.BytesOf(&seen)))
			}
			return all
		})
	})
}

// hashEarlierTiles hashes where, in the surroundings, a shape has its home in another tile.
func (s *Scope) hashEarlierTiles() (h flat.Hash) {
	for _, tile := range s.graph.tiling.AppendTouching(nil, s.surroundings) {
		if part := s.cover.Parts[tile]; int(tile) < s.number && part.Touches(s.surroundings) {
			h.Add(flat.HashOf(flat.BytesOf(new(reuse.SeenFrom(s.corner(), part.Intersect(s.surroundings))))))
		}
	}
	return h
}

// A hasher hashes all that decides nodes in a window.
type hasher struct {
	origin geom.Point // from which all is seen
	window geom.Rect
	layers reuse.LayerSet // a leaf that draws on other layers was not read
	ofLeaf func(*Node) flat.Hash
	known  map[*Node]flat.Hash
}

func newHasher(origin geom.Point, window geom.Rect, layers reuse.LayerSet, ofLeaf func(*Node) flat.Hash) *hasher {
	return &hasher{origin, window, layers, ofLeaf, map[*Node]flat.Hash{}}
}

func (h *hasher) hash(n *Node) flat.Hash {
	if known, is := h.known[n]; is {
		return known
	}
	// Kernels skip a node where its bounds say that it has nothing, so those count too.
	seen := struct {
		digest, content flat.Hash
		bounds, extent  geom.Rect
		phase, axes     geom.Point
		flags           [8]bool
	}{
		digest: n.digest, bounds: h.seen(n.bounds()), extent: h.seen(n.Extent),
		flags: [8]bool{n.empty, n.Slanted, n.stored != nil, n.inPortions},
	}
	if n.Grid != (geom.Point{}) {
		seen.phase = geom.Point{X: h.origin.X % n.Grid.X, Y: h.origin.Y % n.Grid.Y}
	}
	if w := h.window; n.Slanted { // halves are rounded away from the axes
		seen.axes = geom.Point{X: min(max(0, w.MinX), w.MaxX) - h.origin.X, Y: min(max(0, w.MinY), w.MaxY) - h.origin.Y}
	}
	switch {
	case n.empty || n.isLeaf() && n.layers.Union(h.layers) != h.layers:
	case n.isLeaf():
		seen.content = h.ofLeaf(n)
	default:
		for input := range n.reads {
			seen.content.Add(h.hash(input))
		}
	}
	h.known[n] = flat.HashOf(flat.BytesOf(&seen))
	return h.known[n]
}

// seen returns what the window shows of r.
func (h *hasher) seen(r geom.Rect) geom.Rect {
	if !r.Touches(h.window) {
		return geom.Nowhere()
	}
	return reuse.SeenFrom(h.origin, r.Intersect(h.window))
}
