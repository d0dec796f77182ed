package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// Two tiles are twins for a node if all that it is computed from is the same around both, but for a
// shift. The second then takes the result of the first, moved. So a memory's array, or the copies of a pad,
// cost little more than one of each kind of tile. A result that is [footprint.pinned] serves no other tile.

// A twin is what a task gave in one tile.
type twin struct {
	chunk   *store.Chunk // nil for no shapes
	origin  geom.Point
	reads   footprint
	content flat.Hash // of what it read beyond the tile's surroundings
}

// mostTwins bounds the results under one key. They differ in what lies beyond the surroundings.
const mostTwins = 8

// fromTwin returns the shapes that compute gives, or nil for none. It takes them from a twin of this tile if it can.
func (s *Scope) fromTwin(t task, kind shape.Kind, compute func() []shape.Shape) *store.Chunk {
	g, origin := s.Graph, s.Tile.Min()
	if !g.tiling.Repeats[s.Number] {
		return chunkOf(kind, compute())
	}
	frames := [2]geom.Rect{seenFrom(origin, s.Tile), seenFrom(origin, s.surroundings)}
	key := s.hashFromHere(t.node, s.surroundings, allLayers).With(flat.HashOf(append(flat.BytesOf(&frames), t.what...)))
	twins, _ := g.twins.Get(key).([]twin)
	for _, other := range twins {
		by := geom.Point{X: origin.X - other.origin.X, Y: origin.Y - other.origin.Y}
		if reads := other.reads.moved(by); s.hashFootprint(t.node, reads) == other.content {
			s.reads.add(reads)
			g.twinsTaken.Add(1)
			return other.chunk.Moved(by)
		}
	}

	computed := trace(s, func() *store.Chunk { return chunkOf(kind, compute()) })
	reads := computed.reads
	if reads.tiled { // a twin's neighbours may be cut in another way
		_, reads.within = g.aroundTiles(reads.within)
		reads.tiled = false
	}
	if !reads.pinned && len(twins) < mostTwins && (reads.empty() || s.surroundings.Grow(g.twinLimit()).Contains(reads.within)) {
		// A copy, since a stored layer may move its chunks to a file.
		twins = append(slices.Clip(twins), twin{computed.value.Moved(geom.Point{}), origin, reads, s.hashFootprint(t.node, reads)})
		bytes := 0
		for _, other := range twins {
			bytes += other.chunk.Bytes()
		}
		g.twins.Put(key, twins, bytes)
	}
	return computed.in(s)
}

// twinLimit returns how far beyond its surroundings a result may have read, and still be worth offering to twins.
func (g *Graph) twinLimit() int64 { return 8 * g.farLimit() }

// TwinsTaken returns how many results were taken from twins.
func (g *Graph) TwinsTaken() int64 { return g.twinsTaken.Load() }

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
				h.Add(new(s.Moved(&whole, geom.Point{X: -origin.X, Y: -origin.Y})).Hash())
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
