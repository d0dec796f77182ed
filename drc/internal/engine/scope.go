package engine

import (
	"context"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/drc/internal/tiling"
	"github.com/layq/layq/geom"
)

// A Scope computes layers around one tile, for one goroutine. What it returns
// is valid until it turns to another tile.
type Scope struct {
	*worker
	Graph  *Graph
	Tile   geom.Rect // the part of the tile that the pass looks at; Nowhere if there is no tile
	Number int       // of the tile

	plan   *plan
	cover  *tiling.Cover
	ahead  bool      // another tile has asked for this one, whose own turn may be yet to come
	near   geom.Rect // the tile with the widest halo
	wide   *Scope    // for what is read beyond that
	stage  *Node     // whose stage is visiting the tile
	hasher *hasher   // of the tile, once needed

	// By node.
	halos, slants []int64
	memos         []memo
	used          []int // the memos that are not empty
	shared        map[any]any
}

// A worker is the scratch memory that a scope shares with its wide scope.
type worker struct {
	*region.Workspace
	shape.Arena
	lists
	stopwatch
	ctx    context.Context
	reader source.Reader
	store.Searcher

	own          *Scope      // the near one
	surroundings geom.Rect   // of the tile
	closely      geom.Rect   // its close surroundings
	reads        footprint   // of the computation in hand
	edges        []geom.Edge // scratch
	record       []byte      // scratch, for the cache
	needsHalos   *Scope      // the scope whose halos are yet to be worked out for its tile
}

// A memo is what a scope has computed of one node.
type memo struct {
	patch  *Patch
	shapes []shape.Shape
	window geom.Rect // that shapes are complete for
	listed bool
	used   bool

	patchReads, shapesRead footprint
}

func (g *Graph) takeScope(ctx context.Context) *Scope {
	g.mu.Lock()
	defer g.mu.Unlock()
	if len(g.idle) == 0 {
		w := &worker{Workspace: new(region.Workspace)}
		w.reader.Check = func(err error) {
			if err != nil {
				Abort(err)
			}
		}
		w.own = &Scope{worker: w, Graph: g, wide: &Scope{worker: w, Graph: g}}
		g.idle = append(g.idle, w.own)
	}
	s := g.idle[len(g.idle)-1]
	g.idle, s.ctx, s.reader.Context = g.idle[:len(g.idle)-1], ctx, ctx
	return s
}

func (g *Graph) returnScope(s *Scope) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.idle = append(g.idle, s)
}

// StopIfCancelled ends the pass if its context is done. Kernels call it in long loops.
func (s *Scope) StopIfCancelled() {
	if err := s.ctx.Err(); err != nil {
		Abort(err)
	}
}

// Forget frees all that the scope has computed, and leaves it with no tile. Of kernels, only a stage's Finish may call it.
func (s *Scope) Forget() {
	s.Recycle()
	s.Reset()
	s.surroundings, s.closely, s.needsHalos = geom.Everywhere(), geom.Everywhere(), nil
	s.nextTile()
	for _, scope := range [...]*Scope{s, s.wide} {
		for _, id := range scope.used {
			scope.memos[id] = memo{}
		}
		if more := len(s.Graph.nodes) - len(scope.memos); more > 0 {
			scope.memos = append(scope.memos, make([]memo, more)...)
			scope.halos, scope.slants = append(scope.halos, make([]int64, more)...), append(scope.slants, make([]int64, more)...)
		}
		clear(scope.shared)
		scope.Tile, scope.near, scope.used = geom.Nowhere(), geom.Everywhere(), scope.used[:0]
		scope.plan, scope.cover, scope.ahead, scope.hasher = nil, nil, false, nil
	}
}

// turnTo readies the scope to compute a plan in a part of a tile.
func (s *Scope) turnTo(p *plan, number int, part geom.Rect) {
	s.Forget()
	s.plan, s.wide.plan = p, p
	s.Number, s.Tile, s.near = number, part, part.Grow(s.Graph.nearLimit()+spare)
	for src, layers := range p.layers {
		s.reader.Expect(src, layers, s.near.Grow(2*spare), s.near.Grow(s.Graph.farLimit()))
	}
	s.wide.Number, s.wide.Tile = number, part
	s.surroundings, s.closely, s.needsHalos = s.Graph.surroundings(number), s.Graph.closeSurroundings(number), s
}

// findHalos works out the halos of the tile. That waits until one is needed, since a cache may have all results.
func (s *Scope) findHalos() {
	s.needsHalos = nil
	clear(s.halos)
	clear(s.wide.halos)
	for _, n := range s.plan.nodes {
		s.slants[n.id] = s.longestSlant(n)
	}
	s.Graph.setHalos(s.plan, s.halos, s.wide.halos, s.slants)
}

// longestSlant guesses how long a node's slanted edges are near the tile. Frames grow for any that are longer.
func (s *Scope) longestSlant(n *Node) (longest int64) {
	switch {
	case !n.Slanted || n.Kind == shape.Pairs || !n.Bounds().Touches(s.Tile):
	case n.stored != nil:
		s.Chunks(n.stored, s.Tile, func(c *store.Chunk) { longest = max(longest, c.LongestSlant) })
	case n.layer != nil:
		longest = s.reader.LongestSlant(n.layer, s.Tile)
	default:
		for _, input := range n.Inputs {
			if !input.empty {
				longest = max(longest, s.slants[input.id])
			}
		}
	}
	return min(longest, s.Graph.nearLimit()/8)
}

// withHalo returns window, and as much around the tile as n's readers are likely to ask for.
func (s *Scope) withHalo(n *Node, window geom.Rect) geom.Rect {
	if s.needsHalos != nil {
		s.needsHalos.findHalos()
	}
	if s.wide == nil && s.halos[n.id] == 0 {
		return window
	}
	return window.Union(s.Tile.Grow(s.halos[n.id]))
}

func (s *Scope) memo(n *Node) *memo {
	m := &s.memos[n.id]
	if !m.used {
		m.used, s.used = true, append(s.used, n.id)
	}
	return m
}

// Shared returns what compute gave for an equal key in this tile, or calls it.
func Shared[T any](s *Scope, key any, compute func() T) T {
	if value, known := s.shared[key]; known {
		return value.(*traced[T]).in(s)
	}
	value := new(trace(s, compute))
	if s.shared == nil {
		s.shared = map[any]any{}
	}
	s.shared[key] = value
	return value.in(s)
}

// inTile returns what a function gives in a scope that is ready to compute n in a part of a tile: this one if it is, or else another.
// Its footprint holds that tile, so it serves a reader in any.
func inTile[T any](s *Scope, n *Node, tile int, part geom.Rect, do func(s *Scope) T) traced[T] {
	traceIn := func(s *Scope) traced[T] {
		return trace(s, func() T {
			s.noteTile(n, tile)
			return do(s)
		})
	}
	if s.Number == tile && s.isNear() && s.Tile.Contains(part) {
		return traceIn(s)
	}
	p := s.plan
	if p == nil {
		p = newPlan([]*Node{n})
	}
	n.geometry().followed.Store(true)
	other := s.Graph.takeScope(s.ctx)
	reader := s.charge(nil)
	other.charge(reader)
	other.turnTo(p, tile, part.Union(s.Graph.tiling.Tiles[tile].Intersect(p.extent)))
	other.ahead = true
	result := traceIn(other)
	s.charge(other.charge(nil))
	s.Graph.returnScope(other)
	return result
}

// PartOf returns the part of a tile that a node's pieces are labelled in.
func (g *Graph) PartOf(n *Node, tile int) geom.Rect {
	return g.tiling.Tiles[tile].Intersect(n.Extent.Grow(2 * Guard))
}

// Tiling returns the tiles. It is for stages, as there are none until the first pass.
func (g *Graph) Tiling() *tiling.Tiling { return g.tiling }
