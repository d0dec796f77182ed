package engine

import (
	"context"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/drc/internal/tiling"
	"github.com/layq/layq/geom"
)

// A Scope is all that a kernel sees of the engine. It reads layers around one tile, for one
// goroutine, and notes each read. What it returns is valid until it turns to another tile.
//
// Its Work and Arena are scratch memory, which lasts as long.
type Scope struct {
	*worker
	near geom.Rect // the tile with the widest halo
	wide *Scope    // for what is read beyond that

	// By node.
	memos []memo
	used  []int // the memos that are not empty
}

// A worker is what a scope shares with its wide scope.
type worker struct {
	Work  *region.Workspace // the thread's. A scope that another has called on takes only what it adds to that
	base  region.Mark
	Arena *shape.Arena
	lists
	*thread
	graph    *Graph
	own      *Scope // the near one
	reader   source.Reader
	searcher store.Searcher
	tracer   reuse.Tracer
	edges    []geom.Edge // scratch

	turn
}

// A turn is a worker's stay in one tile.
type turn struct {
	number int       // of the tile, or [reuse.NoTile]
	tile   geom.Rect // the part of it that the pass looks at
	plan   *plan
	cover  *tiling.Cover
	ahead  bool  // another tile has asked for this one, whose own turn may be yet to come
	stage  *Node // whose stage is visiting the tile

	surroundings, closely geom.Rect
	hasher                *hasher // of the surroundings, once needed
	planned               *halos  // likewise
}

// A memo is what a scope has computed of one node.
type memo struct {
	patch  reuse.Result[*Patch]
	shapes reuse.Result[[]shape.Shape]
	window geom.Rect // that shapes are complete for
	listed bool
	used   bool
}

// A thread is one goroutine of a pass, with what it keeps for the next.
type thread struct {
	ctx  context.Context
	rank int
	work region.Workspace
	idle []*Scope // it needs one more each time that a tile calls on another
	clock
}

func (g *Graph) takeScope(t *thread) *Scope {
	if len(t.idle) == 0 {
		w := &worker{Work: &t.work, Arena: new(shape.Arena), thread: t, graph: g}
		w.reader.Check = func(err error) {
			if err != nil {
				Abort(err)
			}
		}
		w.own = &Scope{worker: w, wide: &Scope{worker: w}}
		w.reader.Nearby = w.own.instances
		t.idle = append(t.idle, w.own)
	}
	s := t.idle[len(t.idle)-1]
	t.idle, s.base, s.reader.Context = t.idle[:len(t.idle)-1], t.work.Mark(), t.ctx
	return s
}

func (s *Scope) release() {
	s.forget()
	s.thread.idle = append(s.thread.idle, s)
}

// StopIfCancelled ends the pass if its context is done. Kernels call it in long loops.
func (s *Scope) StopIfCancelled() {
	if err := s.ctx.Err(); err != nil {
		Abort(err)
	}
}

// forget frees all that the scope has computed, and leaves it with no tile.
func (s *Scope) forget() {
	s.Work.Recycle(s.base)
	s.Arena.Reset()
	s.nextTile()
	s.turn = turn{number: reuse.NoTile, tile: geom.Nowhere(), surroundings: geom.Everywhere(), closely: geom.Everywhere()}
	s.tracer.Turn(s.graph.store, s.number)
	for _, scope := range [...]*Scope{s, s.wide} {
		for _, id := range scope.used {
			scope.memos[id] = memo{}
		}
		if more := len(s.graph.nodes) - len(scope.memos); more > 0 {
			scope.memos = append(scope.memos, make([]memo, more)...)
		}
		scope.near, scope.used = geom.Everywhere(), scope.used[:0]
	}
}

// turnTo readies the scope to compute a plan in a part of a tile.
func (s *Scope) turnTo(p *plan, number int, part geom.Rect) {
	s.forget()
	g := s.graph
	s.turn = turn{number: number, tile: part, plan: p, surroundings: g.surroundings(number), closely: g.closely(number)}
	s.tracer.Turn(g.store, number)
	s.near = part.Grow(g.nearLimit() + spare)
}

// makeRoom begins the turn afresh if the scope holds much. A deck seldom comes back to a layer once it has gone on to others.
func (s *Scope) makeRoom() {
	if cover := s.cover; s.Work.Bytes() > max(s.graph.Memory/s.graph.Threads/3, 8<<20) {
		s.turnTo(s.plan, s.number, s.tile)
		s.cover = cover
	}
}

func (s *Scope) hasTile() bool { return s.number != reuse.NoTile }

func (s *Scope) memo(n *Node) *memo {
	m := &s.memos[n.id]
	if !m.used {
		m.used, s.used = true, append(s.used, n.id)
	}
	return m
}
