package engine

import (
	"context"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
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

	cover *tiling.Cover
	near  geom.Rect // the tile with the widest halo
	wide  *Scope    // for what is read beyond that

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
	stopwatch
	ctx    context.Context
	reader source.Reader
	hits   []uint32
	lists  [][]shape.Shape // to be used again
}

// A memo is what a scope has computed of one node.
type memo struct {
	patch  *Patch
	shapes []shape.Shape
	window geom.Rect // that shapes are complete for
	listed bool
	used   bool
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
		g.idle = append(g.idle, &Scope{worker: w, Graph: g, wide: &Scope{worker: w, Graph: g}})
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
	for _, scope := range [...]*Scope{s, s.wide} {
		for _, id := range scope.used {
			if list := scope.memos[id].shapes; cap(list) > 0 {
				s.lists = append(s.lists, list[:0])
			}
			scope.memos[id] = memo{}
		}
		if more := len(s.Graph.nodes) - len(scope.memos); more > 0 {
			scope.memos = append(scope.memos, make([]memo, more)...)
			scope.halos, scope.slants = append(scope.halos, make([]int64, more)...), append(scope.slants, make([]int64, more)...)
		}
		clear(scope.shared)
		scope.Tile, scope.near, scope.cover, scope.used = geom.Nowhere(), geom.Everywhere(), nil, scope.used[:0]
	}
}

// turnTo readies the scope to compute a plan in a part of a tile.
func (s *Scope) turnTo(p *plan, number int, part geom.Rect) {
	s.Forget()
	s.Number, s.Tile, s.near = number, part, part.Grow(s.Graph.nearLimit()+spare)
	for src, layers := range p.layers {
		s.reader.Expect(src, layers, s.near.Grow(spare))
	}
	clear(s.halos)
	for _, n := range p.nodes {
		s.slants[n.id] = s.longestSlant(n)
	}
	s.Graph.setHalos(p, s.halos, s.slants)
}

// longestSlant guesses how long a node's slanted edges are near the tile. Frames grow for any that are longer.
func (s *Scope) longestSlant(n *Node) (longest int64) {
	switch {
	case !n.Slanted || !n.Bounds().Touches(s.Tile):
	case n.stored != nil:
		longest = n.stored.LongestSlant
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
		return value.(T)
	}
	value := compute()
	if s.shared == nil {
		s.shared = map[any]any{}
	}
	s.shared[key] = value
	return value
}

// inTile calls a function with a scope that is ready to compute n in a part of a tile: this one if it is, or else another.
func (s *Scope) inTile(n *Node, tile int, part geom.Rect, do func(s *Scope)) {
	if s.Number == tile && s.Tile.Contains(part) {
		do(s)
		return
	}
	n.mu.Lock()
	if n.plan == nil {
		n.plan = newPlan([]*Node{n})
	}
	n.mu.Unlock()
	other := s.Graph.takeScope(s.ctx)
	reader := s.charge(nil)
	other.charge(reader)
	other.turnTo(n.plan, tile, part)
	do(other)
	s.charge(other.charge(nil))
	s.Graph.returnScope(other)
}

// PartOf returns the part of a tile that a node's pieces are labelled in.
func (g *Graph) PartOf(n *Node, tile int) geom.Rect {
	return g.tiling.Tiles[tile].Intersect(n.Extent.Grow(2 * Guard))
}

// Tiling returns the tiles. It is for stages, as there are none until the first pass.
func (g *Graph) Tiling() *tiling.Tiling { return g.tiling }
