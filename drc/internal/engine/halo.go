package engine

import (
	"math/bits"
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// Halos only save time: a frame that proves too small is computed again, larger.

// halos say, by node, how far beyond a tile it is computed in the near scope and in the wide one.
type halos struct {
	near, wide []int64
	slants     []int64 // the length of the slanted edges near the tile, which frames must hold whole
}

// halos returns those of the scope's tile. That waits until one is needed, since all results may be reused.
func (s *Scope) halos() *halos {
	type place struct {
		tile int
		part geom.Rect
	}
	if s.planned == nil {
		known, found := s.plan.halos.Load(place{s.number, s.tile})
		if !found {
			known, _ = s.plan.halos.LoadOrStore(place{s.number, s.tile}, s.own.findHalos())
		}
		s.planned = known.(*halos)
	}
	return s.planned
}

func (s *Scope) findHalos() *halos {
	count := len(s.graph.nodes)
	slants := make([]int64, count)
	for _, n := range s.plan.nodes {
		slants[n.id] = s.longestSlant(n, slants)
	}
	key := flat.HashOf(flat.Bytes(slants))
	known, found := s.plan.halos.Load(key)
	if !found {
		h := &halos{make([]int64, count), make([]int64, count), slants}
		s.graph.setHalos(s.plan, h)
		known, _ = s.plan.halos.LoadOrStore(key, h)
	}
	return known.(*halos)
}

// longestSlant guesses how long a node's slanted edges are near the tile, given that for its inputs. Frames grow for any that are longer.
func (s *Scope) longestSlant(n *Node, ofInputs []int64) (longest int64) {
	most := s.graph.slantLimit()
	switch {
	case !n.Slanted || n.Kind == shape.Pairs || !n.bounds().Touches(s.tile):
	case n.stored != nil:
		s.searcher.Chunks(n.stored, s.tile, func(c *store.Chunk) { longest = max(longest, c.LongestSlant) })
	case n.layer != nil:
		longest = s.reader.LongestSlant(n.layer, s.near, most)
	default:
		for _, input := range n.Inputs {
			longest = max(longest, ofInputs[input.id])
		}
		return longest
	}
	if longest == 0 {
		return 0
	}
	return min(1<<bits.Len64(uint64(longest)), most) // so that many tiles have the same halos
}

// slantLimit returns the longest slanted edge that halos allow for.
func (g *Graph) slantLimit() int64 { return g.nearLimit() / 8 }

var longSlants = &kind[geom.Rect]{Name: "long slants", Life: reuse.ForGood}

// aroundLongSlants returns a rectangle around the tile, and the slanted edges near it that are too long for a halo. The rails
// in the corner of a pad ring lie side by side, and whoever reads one whole meets the next. A frame that grew for one at a time
// would be computed again and again.
func (s *Scope) aroundLongSlants() geom.Rect {
	const rounds = 4
	g, key := s.graph, reuse.Key{Tile: s.number, Detail: s.tile}
	return reuse.Once(&s.tracer, longSlants, key, func() geom.Rect {
		around := s.tile
		for round, before := 0, geom.Nowhere(); round < rounds && around != before; round++ {
			before = around
			for _, n := range g.nodes {
				if n.layer != nil && n.Slanted {
					around = around.Union(s.reader.SlantsAt(n.layer, before.Grow(g.nearLimit()), g.farLimit()/2))
				}
			}
		}
		return around
	})
}

// withHalo returns window, and as much around the tile as n's readers are likely to ask for.
func (s *Scope) withHalo(n *Node, window geom.Rect) geom.Rect {
	switch {
	case !s.hasTile():
		return window
	case s.wide != nil:
		return window.Union(s.tile.Grow(s.halos().near[n.id]))
	case s.halos().wide[n.id] > 0:
		return window.Union(s.tile.Grow(s.halos().wide[n.id]))
	}
	return window
}

// withLongSlants returns a frame for n that holds the long slanted edges at the tile, with room for its readers.
func (s *Scope) withLongSlants(n *Node, frame geom.Rect) geom.Rect {
	h := s.halos()
	return frame.Union(s.aroundLongSlants().Grow(max(h.near[n.id], h.wide[n.id])).Intersect(workable))
}

// aroundSlants returns a frame for a layer of the layout that is not likely to prove too small. Each reader in a
// chain asks for the whole of the slanted edges that leave its own frame, and finding those is far cheaper than merging again.
func (s *Scope) aroundSlants(n *Node, frame geom.Rect) geom.Rect {
	const readers = 3
	h := s.halos()
	if wide := s.tile.Grow(h.wide[n.id]); h.slants[n.id] > 0 && area(wide) < 1.5*area(frame) {
		frame = frame.Union(wide)
	}
	most := frame.Grow(s.graph.farLimit() / 2).Intersect(workable)
	for range readers {
		around := s.reader.SlantsAt(n.layer, frame, s.graph.Micron/4).Union(frame)
		if !most.Contains(around) {
			return s.withLongSlants(n, frame.Union(around.Intersect(most)))
		}
		if around == frame {
			break
		}
		frame = around.Grow(s.graph.Micron / 2)
	}
	return frame
}

// setHalos works out how far beyond a tile each node's readers will ask for it, so that the tile computes
// it once in each of its scopes.
func (g *Graph) setHalos(p *plan, h *halos) {
	limit, near, wide, slants := g.nearLimit(), h.near, h.wide, h.slants
	ofRoot := func(n *Node) int64 {
		if n.inPortions && slants[n.id] > 0 && n.SlantedReach > 0 { // sizing draws slanted edges out
			return spare + g.margin(n) + 2*slants[n.id] + min(n.Reach, limit/3)
		}
		return spare + g.margin(n) + 2*slants[n.id]
	}
	for _, n := range p.roots {
		near[n.id] = ofRoot(n)
	}
	for _, n := range slices.Backward(p.nodes) {
		if n.pending() {
			near[n.id], wide[n.id] = ofRoot(n), 0
		}
		if near[n.id] == 0 && wide[n.id] == 0 || n.stored != nil {
			continue
		}
		if p.foreseen != nil && near[n.id] > 0 {
			near[n.id] = max(near[n.id], p.foreseen[n.id])
		}
		reach := n.Reach
		if slants[n.id] > 0 {
			reach = max(reach, n.SlantedReach)
		}
		for _, input := range n.Inputs {
			more := reach + spare + slants[input.id]
			if n.same != nil {
				more = 0
			}
			if halo := near[n.id] + more; near[n.id] > 0 && halo-slants[input.id] <= limit {
				near[input.id] = max(near[input.id], halo)
			} else if near[n.id] > 0 && halo <= 2*g.farLimit() {
				wide[input.id] = max(wide[input.id], halo)
			}
			if halo := wide[n.id] + more; wide[n.id] > 0 && halo <= 2*g.farLimit() {
				wide[input.id] = max(wide[input.id], halo)
			}
		}
	}
}

// foreseeHalos returns the halos that would serve every published node, and a small rule on each.
func (g *Graph) foreseeHalos() []int64 {
	halos, limit := slices.Repeat([]int64{g.Micron}, len(g.nodes)), g.nearLimit()
	read := make([]bool, len(g.nodes))
	for _, n := range slices.Backward(g.nodes) {
		if n.empty || n.stored != nil || !n.published && !read[n.id] {
			continue
		}
		for input := range n.reads {
			read[input.id] = true
		}
		if n.pending() {
			halos[n.id] = spare + g.margin(n)
		}
		if n.layer != nil {
			halos[n.id] = max(halos[n.id], min(3*g.Micron, limit))
		}
		for _, input := range n.Inputs {
			if halo := halos[n.id] + n.Reach + spare; halo <= limit {
				halos[input.id] = max(halos[input.id], halo)
			}
		}
	}
	return halos
}
