package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/drc/internal/tiling"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// prepare runs the stages that some nodes wait for, and returns the plan that is then left.
// It is for a question if other questions may follow. The nodes are wanted within some windows, or for nil everywhere.
func (g *Graph) prepare(ctx context.Context, roots []*Node, within []geom.Rect, progress *meter, question bool) (*plan, error) {
	if err := cmp.Or(g.err, g.cutTiles()); err != nil {
		return nil, err
	}
	// Storing a layer takes every tile, which does not pay for a few.
	few := within != nil && 8*len(g.tiling.Cover(within...).Deal(0, 1)) < len(g.tiling.Tiles)
	if few {
		g.goLocal()
	}
	for {
		g.learn()
		p := newPlan(roots)
		if !few {
			g.storeFarInputs(p)
		}
		if question {
			p.question, p.foreseen = true, g.foreseeHalos()
		}
		ready := p.readyStages()
		p.chooseKept(ready)
		for _, n := range p.nodes {
			if n.isLeaf() && n.contents == nil {
				n.contents = make([]atomic.Pointer[content], len(g.tiling.Tiles))
			}
		}
		if err := g.economize(p); err != nil || len(ready) == 0 {
			return p, err
		}
		if err := g.runStages(ctx, p, ready, progress); err != nil {
			return nil, err
		}
	}
}

// goLocal has the nodes that can do so be computed where they are read, unless their stages have run.
func (g *Graph) goLocal() {
	for _, n := range g.nodes {
		waits := n.pending() || n.stored == nil && slices.ContainsFunc(n.Inputs, (*Node).pending)
		if n.local != nil && waits && g.Shortcuts.Take(shortcut.SmallWindows) {
			n.Kernel, n.local = *n.local, nil
		}
	}
}

// learn narrows each node by what passes have found.
func (g *Graph) learn() {
	if g.Shortcuts.Take(shortcut.LearntBounds) {
		for _, n := range g.nodes {
			n.narrow()
		}
	}
}

// cutTiles takes the census of new sources, and cuts the tiles if that is not yet done.
func (g *Graph) cutTiles() (err error) {
	for _, s := range g.sources {
		layers := slices.Repeat(model.LayerSet{g.Growing}, len(s.Top.Layout.Layers))
		for _, n := range g.nodes {
			if n.layer != nil && n.layer.Source == s {
				layers[n.layer.ID] = true
			}
		}
		s.TakeCensus(layers, &g.Shortcuts)
	}
	switch {
	case g.tiling != nil:
		return nil
	case g.Tile > 0:
		g.tiling, err = tiling.Even(g.sources, int64(min(max(math.Round(g.Tile/g.Unit), 1), math.MaxInt32)))
		if err != nil {
			return fmt.Errorf("tiles of %g um %w", g.Tile, err)
		}
	case g.Live:
		g.tiling, err = tiling.Even(g.sources, g.liveTile())
		if err != nil {
			return err
		}
	default:
		g.tiling = tiling.ByWork(g.sources, 24*g.Micron)
	}
	var shelf *diskcache.Shelf
	if g.Folder != nil {
		shelf = g.Folder.Shelf(tiling.Size(g.sources))
	}
	if shelf != nil && g.Tile == 0 {
		g.tiling = g.tiling.OrEarlier(shelf)
	}
	reach := g.nearLimit() + 2*g.farLimit()
	settings := reuse.Settings{
		Tiling: g.tiling, Shortcuts: &g.Shortcuts, Memory: g.Memory, Reach: reach, Shelf: shelf, Audit: g.Audit, Live: g.Live,
	}
	g.store = reuse.NewStore(settings, flat.HashOfValues(g.Unit))
	return nil
}

// economize frees the stored layers that nothing will read again, and spills the others once they pass the budget.
func (g *Graph) economize(p *plan) error {
	held := 0
	for _, n := range slices.Backward(g.nodes) {
		if n.stored == nil {
			continue
		}
		switch {
		case !p.has(n) && !g.Growing:
			n.stored.Close()
			n.stored = nil
		case held+n.stored.Bytes() <= g.Memory:
			held += n.stored.Bytes()
		default:
			if err := n.stored.Spill(); err != nil {
				return err
			}
		}
	}
	return nil
}

// runStages runs some stages in one pass, so that they share their inputs.
func (g *Graph) runStages(ctx context.Context, p *plan, nodes []*Node, progress *meter) error {
	stages, results := make([]Stage, len(nodes)), make([]*store.Layer, len(nodes))
	for i, n := range nodes {
		stages[i], results[i] = n.newStage()
	}
	cover := g.coverOf(nodes)
	err := g.visit(ctx, p, cover, cover.Deal(0, 1), progress, func(s *Scope) error {
		for i, n := range nodes {
			if n.Extent.Touches(s.tile) {
				s.runStage(n, &stages[i], results[i])
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	err = g.parallel(ctx, len(nodes), func(s *Scope, i int) error {
		defer s.charge(s.charge(nodes[i]))
		s.finishStage(&stages[i], results[i])
		return nil
	})
	if err != nil {
		return err
	}
	for i, n := range nodes {
		n.stored, n.storedBytes, n.contents = results[i], results[i].Bytes(), nil
	}
	return nil
}

// newStage returns the stage that stores n, and the layer that it is to fill.
func (n *Node) newStage() (Stage, *store.Layer) {
	out := store.NewLayer(n.Kind)
	switch {
	case n.Stage != nil:
		return n.Stage(out), out
	case n.inPortions:
		return storingPortions(n), store.NewLayer(shape.Edges)
	}
	return storing(n), out
}

func (s *Scope) finishStage(stage *Stage, out *store.Layer) {
	if stage.Finish != nil {
		s.forget()
		stage.Finish(Tile{s})
	}
	out.Seal()
}

// runStage does a stage's work in the scope's tile.
func (s *Scope) runStage(n *Node, stage *Stage, out *store.Layer) {
	defer s.charge(s.charge(n))
	defer s.takeBack(len(s.lent))
	s.stage = n
	if stage.Visit != nil {
		stage.Visit(Tile{s})
	}
	if stage.Shapes == nil {
		return
	}
	var detail flat.Hash
	if stage.Given != nil && (s.graph.Folder != nil || n.Movable) {
		detail = stage.Given(s.number)
	}
	chunk := s.reusedChunk(n, out.Kind, detail, func() []shape.Shape {
		s.noteRun(n.Stage == nil || n.Movable)
		return s.lend(stage.Shapes(Tile{s}, s.newList()))
	})
	if chunk != nil {
		out.AddChunk(chunk)
	}
}

// coverOf returns the parts of tiles in which some nodes can have anything.
func (g *Graph) coverOf(nodes []*Node) *tiling.Cover {
	windows := make([]geom.Rect, len(nodes))
	for i, n := range nodes {
		windows[i] = n.Extent.Grow(spare)
	}
	return g.tiling.Cover(windows...)
}

// coverWithin is like coverOf, but keeps to some windows, unless they are nil.
func (g *Graph) coverWithin(nodes []*Node, within []geom.Rect) *tiling.Cover {
	cover := g.coverOf(nodes)
	if within != nil {
		for tile, part := range g.tiling.Cover(within...).Parts {
			cover.Parts[tile] = cover.Parts[tile].Intersect(part)
		}
	}
	return cover
}

// visit calls a function with a scope for each of some tiles.
func (g *Graph) visit(ctx context.Context, p *plan, cover *tiling.Cover, tiles []int, progress *meter, visit func(*Scope) error) error {
	progress.expect(len(tiles))
	return g.parallel(ctx, len(tiles), func(s *Scope, i int) error {
		defer progress.step()
		i = apart(i, len(tiles), g.Threads)
		s.turnTo(p, tiles[i], cover.Parts[tiles[i]])
		s.cover = cover
		return visit(s)
	})
}

// apart reorders jobs so that each thread has a run of its own. Threads then seldom need the same neighbour at once.
func apart(i, jobs, threads int) int {
	if run := jobs / threads; i < run*threads {
		return i%threads*run + i/threads
	}
	return i
}

// parallel runs some jobs on all threads, each with a scope of its own. It finishes them all, or fails.
func (g *Graph) parallel(ctx context.Context, jobs int, job func(s *Scope, i int) error) error {
	var next, done atomic.Int64
	group, groupCtx := errgroup.WithContext(ctx)
	for len(g.threads) < min(g.Threads, jobs) {
		g.threads = append(g.threads, &thread{rank: len(g.threads)})
	}
	for _, t := range g.threads[:min(g.Threads, jobs)] {
		t.work.Recycle(region.Mark{})
		t.ctx, t.timed, t.running = groupCtx, g.Profile, nil
		group.Go(func() (err error) {
			defer Recover(&err)
			if g.Profile { // the clock is the thread's
				runtime.LockOSThread()
				defer runtime.UnlockOSThread()
			}
			s := g.takeScope(t)
			for i := int(next.Add(1) - 1); i < jobs && err == nil; i = int(next.Add(1) - 1) {
				s.StopIfCancelled()
				err = job(s, i)
				done.Add(1)
			}
			s.release()
			return err
		})
	}
	err := group.Wait()
	if err == nil && int(done.Load()) != jobs {
		err = fmt.Errorf("internal error: %d of %d tiles were checked; please report this", done.Load(), jobs)
	}
	return cmp.Or(g.damage(), err, ctx.Err()) // damage reads as emptiness, which may have led to the other error
}

// damage returns the first fault that was found in a saved index.
func (g *Graph) damage() (err error) {
	for _, s := range g.sources {
		err = cmp.Or(err, s.Top.Layout.Err())
	}
	return err
}
