package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// Two tiles are twins for a node if all that it is computed from is the same around both, but for a
// shift. The second then takes the result of the first, moved. So a memory's array, or the copies of a pad,
// cost little more than one of each kind of tile. A result that is [footprint.pinned] serves no other tile.

// A twin is what was computed in one tile.
type twin struct {
	value   any
	bytes   int
	origin  geom.Point
	reads   footprint
	content flat.Hash // of what it read beyond the tile's surroundings
}

// mostTwins bounds the results under one key. They differ in what lies beyond the surroundings.
const mostTwins = 8

// twinLimit returns how far beyond its surroundings a result may have read, and still be worth offering to twins.
func (g *Graph) twinLimit() int64 { return 2 * g.farLimit() }

func (s *Scope) mayHaveTwins() bool { return !s.Tile.Empty() && s.Graph.tiling.Repeats[s.Number] }

// twinKey names what is computed of n in a frame, by all that decides it in the tile's surroundings.
func (s *Scope) twinKey(n *Node, frame geom.Rect, what string) flat.Hash {
	frames := [2]geom.Rect{seenFrom(s.Tile.Min(), frame), seenFrom(s.Tile.Min(), s.surroundings)}
	return s.hashFromHere(n, s.surroundings, allLayers).With(flat.HashOf(append(flat.BytesOf(&frames), what...)))
}

// findTwin returns the value that was offered under a key by a twin, and the offset from there to here; or nil.
func (s *Scope) findTwin(n *Node, key flat.Hash) (value any, by geom.Point) {
	twins, _ := s.Graph.twins.Get(key).([]twin)
	for _, other := range twins {
		by := geom.Point{X: s.Tile.MinX - other.origin.X, Y: s.Tile.MinY - other.origin.Y}
		if reads := other.reads.moved(by); s.hashFootprint(n, reads) == other.content {
			s.reads.add(reads)
			return other.value, by
		}
	}
	return nil, by
}

// offer keeps what a function gives for this tile's twins, if its footprint lets it serve any.
func (s *Scope) offer(n *Node, key flat.Hash, reads footprint, lasting func() (value any, bytes int)) {
	g := s.Graph
	twins, _ := g.twins.Get(key).([]twin)
	if reads.pinned || len(twins) >= mostTwins || !reads.empty() && !s.surroundings.Grow(g.twinLimit()).Contains(reads.within) {
		return
	}
	value, bytes := lasting()
	all := append(slices.Clip(twins), twin{value, bytes, s.Tile.Min(), reads, s.hashFootprint(n, reads)})
	for _, other := range twins {
		bytes += other.bytes
	}
	g.twins.Put(key, all, bytes)
}

// twinChunk returns the shapes that compute gives for a task, or nil for none. It takes them from a twin if it can.
func (s *Scope) twinChunk(t task, kind shape.Kind, compute func() []shape.Shape) *store.Chunk {
	if !s.mayHaveTwins() {
		return chunkOf(kind, compute())
	}
	key := s.twinKey(t.node, s.Tile, t.what)
	if found, by := s.findTwin(t.node, key); found != nil {
		return found.(*store.Chunk).Moved(by)
	}
	chunk := trace(s, func() *store.Chunk { return chunkOf(kind, compute()) })
	s.offer(t.node, key, chunk.reads, func() (any, int) {
		return chunk.value.Moved(geom.Point{}), chunk.value.Bytes() // a copy, since a layer may spill its chunks
	})
	return chunk.in(s)
}

// twinPatch is like computePatch, but takes the patch from a twin if it can. Most patches serve only
// results that twins share whole, so one is kept only when a second tile has had to compute it.
func (s *Scope) twinPatch(n *Node, frame geom.Rect) *Patch {
	if !s.mayHaveTwins() {
		return s.computePatch(n, frame)
	}
	key := s.own.twinKey(n, frame, "patch")
	if found, by := s.own.findTwin(n, key); found != nil {
		kept := *found.(*keptPatch)
		kept.packed, kept.frame, kept.overhanging = kept.packed.Moved(by), seenFrom(negated(by), kept.frame), region.MovedEdges(kept.overhanging, by)
		return s.unpack(n, &kept)
	}
	p := trace(s, func() *Patch {
		s.noteRead(n, frame)
		return s.computePatch(n, frame)
	})
	if s.Graph.twins.Get(key) == nil {
		s.Graph.twins.Put(key, []twin{}, 0)
	} else {
		s.own.offer(n, key, p.reads, func() (any, int) { return s.pack(p.value, footprint{}) })
	}
	return p.in(s)
}

func negated(p geom.Point) geom.Point { return geom.Point{X: -p.X, Y: -p.Y} }

func chunkOf(kind shape.Kind, shapes []shape.Shape) *store.Chunk {
	if len(shapes) == 0 {
		return nil
	}
	return store.NewChunk(kind, shapes)
}

// hashFootprint returns a hash of all that a result depends on by its footprint, as this tile sees it.
func (s *Scope) hashFootprint(n *Node, reads footprint) (h flat.Hash) {
	if !reads.empty() {
		// Windows are rounded up, so that many results share the hashes of one.
		near, far, step := s.surroundings, s.surroundings.Union(reads.within), int32(2*s.Graph.Micron)
		up := func(beyond int32) int32 { return (beyond + step - 1) / step * step }
		h = s.hashFromHere(n, geom.Rect{
			MinX: near.MinX - up(near.MinX-far.MinX), MinY: near.MinY - up(near.MinY-far.MinY),
			MaxX: near.MaxX + up(far.MaxX-near.MaxX), MaxY: near.MaxY + up(far.MaxY-near.MaxY),
		}, reads.layers)
	}
	if !reads.ranked {
		return h
	}
	for _, tile := range s.Graph.tiling.AppendTouching(nil, s.surroundings) {
		if part := s.cover.Parts[tile]; int(tile) < s.Number && part.Touches(s.surroundings) {
			h.Add(flat.HashOf(flat.BytesOf(new(seenFrom(s.Tile.Min(), part.Intersect(s.surroundings))))))
		}
	}
	return h
}

// hashFromHere returns a hash of all that decides n in window, as it is seen from this tile's corner.
func (s *Scope) hashFromHere(n *Node, window geom.Rect, layers layerSet) flat.Hash {
	type view struct {
		window geom.Rect
		layers layerSet
	}
	type leafIn struct {
		*Node
		window geom.Rect
	}
	return Shared(s, view{window, layers}, func() *hasher {
		return newHasher(s.Tile.Min(), window, layers, func(leaf *Node) flat.Hash {
			return Shared(s, leafIn{leaf, window}, func() flat.Hash {
				return trace(s, func() flat.Hash { return s.hashLeafFromHere(leaf, window) }).value // this is no read
			})
		})
	}).hash(n)
}

// hashLeafFromHere hashes a leaf's shapes that touch window. Rectangles are cut to it, as long wires cross many tiles.
func (s *Scope) hashLeafFromHere(n *Node, window geom.Rect) (h flat.Hash) {
	defer s.takeBack(len(s.lent))
	origin := s.Tile.Min()
	switch {
	case !n.Bounds().Touches(window):
	case n.inPortions && n.stored != nil: // portions differ as their tiles do
		p := s.computePatch(n, window.Grow(Guard))
		edges := slices.Clone(p.overhanging)
		for i := range int32(len(p.V) + len(p.S)) {
			edges = append(edges, p.Edge(i))
		}
		for _, e := range edges {
			h.Add(flat.HashOf(flat.BytesOf(&[4]int32{e.A.X - origin.X, e.A.Y - origin.Y, e.B.X - origin.X, e.B.Y - origin.Y})))
		}
	case n.stored == nil && n.layer != nil && !n.Tagged:
		h = s.reader.HashFrom(origin, n.layer, window)
	default:
		for _, whole := range s.Lent(s.findShapes(s.NewList(), n, window)) {
			if n.Kind == shape.Polygons && whole.IsBox() {
				whole.Points = s.Box(whole.Bounds.Intersect(window)).Points
			}
			if whole.Bounds.Touches(window) {
				h.Add(new(s.Moved(&whole, negated(origin))).Hash())
			}
		}
	}
	return h
}

// seenFrom returns r in coordinates that start at origin.
func seenFrom(origin geom.Point, r geom.Rect) geom.Rect {
	if r.Empty() {
		return r
	}
	return geom.Rect{MinX: r.MinX - origin.X, MinY: r.MinY - origin.Y, MaxX: r.MaxX - origin.X, MaxY: r.MaxY - origin.Y}
}
