package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/drc/internal/tiling"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A live graph stays while its layout is edited. Each of its layers may lie anywhere in the
// layout, so that no plan depends on an edit, and its tiles are small, so that an edit costs little.

// hierarchyMark stands for which cells lie where. The marks of the leaves have the other bits.
var hierarchyMark = reuse.LayerSet{1}

// A Probe looks at a layer, tile by tile.
type Probe struct {
	Node *Node
	Look func(t Tile) error // is called from many goroutines
}

// A Watch calls its probes again in the tiles where an edit may have changed what they see.
type Watch struct {
	graph  *Graph
	stages []*watchedStage // inputs first
	probes []Probe
	pass   ledger

	edited reuse.LayerSet // since the last refresh, as in [Node.layers]
}

// A ledger is a pass that is repeated. It knows what each of its jobs last read in each tile.
type ledger struct {
	plan  *plan
	cover *tiling.Cover
	tiles []int
	jobs  int

	seen  int             // how many edits it has taken in
	reads [][]reuse.Reads // by tile and job; nil before the first pass
	all   []reuse.Reads   // by tile
}

type watchedStage struct {
	ledger
	node   *Node
	chunks []*store.Chunk // by tile
	given  []flat.Hash    // likewise
	whole  bool           // it does more than add shapes tile by tile, so any edit of its inputs runs it in all tiles
}

// Watch returns a watch of a live graph, to which no node may be added afterwards. The probes look within some windows, or for
// nil everywhere.
func (g *Graph) Watch(probes []Probe, within []geom.Rect) (*Watch, error) {
	if err := cmp.Or(g.err, g.cutTiles()); err != nil {
		return nil, err
	}
	g.goLocal()
	w, roots := &Watch{graph: g, probes: probes}, make([]*Node, len(probes))
	for i, probe := range probes {
		roots[i] = probe.Node
	}
	p := newPlan(roots)
	g.storeFarInputs(p)
	leaves := 0
	for _, n := range p.nodes {
		if n.pending() {
			w.stages = append(w.stages, &watchedStage{node: n})
		}
		if n.pending() || n.drawn {
			bit := 1 + leaves%127
			n.mark[bit/64], leaves = 1<<(bit%64), leaves+1
		}
	}
	w.pass.cover = g.coverWithin(p.roots, within)
	return w, nil
}

// liveTile returns the side of tiles that each hold little work, but are neither much smaller than their halos nor too many.
func (g *Graph) liveTile() int64 {
	const weightPerTile, mostTiles = 1500, 4096
	var weight uint64
	extent := geom.Rect{}
	for _, s := range g.sources {
		weight, extent = weight+s.Weight(), cmp.Or(s.Extent().Union(extent), extent)
	}
	tiles := min(float64(weight)/weightPerTile+1, mostTiles)
	return max(int64(math.Sqrt(area(extent)/tiles)), max(extent.Width(), extent.Height())/mostTiles, 8*g.Micron)
}

// Advance makes the graph read a layout that was edited from another, with some changes. It reports whether it could. If not,
// the graph is as it was.
func (w *Watch) Advance(ctx context.Context, from, to *model.Layout, changes []model.Change) (advanced bool, err error) {
	const mostEdits = 1 << 18 // each stays in the log
	g := w.graph
	for _, s := range g.sources {
		if s.Top.Layout == from && !s.CanAdvance(to) || g.store.Edits() > mostEdits {
			return false, nil
		}
	}
	for _, s := range g.sources {
		if s.Top.Layout != from {
			continue
		}
		placed, err := model.PlacedChanges(ctx, changes, s.Top, to.Cells[s.Top.ID])
		if err != nil {
			return false, err
		}
		for _, change := range placed {
			var marks reuse.LayerSet
			if change.Placed {
				marks = hierarchyMark
			}
			for _, n := range g.drawn[drawnLayer{s, change.Layer}] {
				marks, w.edited = marks.Union(n.mark), w.edited.Union(n.layers)
			}
			if within, _ := s.Transform.Bounds(change.Bounds); marks != (reuse.LayerSet{}) {
				g.store.NoteEdit(marks, within.Grow(1))
			}
		}
		s.Advance(to)
	}
	for _, indexes := range g.indexes {
		indexes.Clear()
	}
	return true, nil
}

// Refresh brings the stages up to date, and calls the probes: the first time in all tiles. After an error the watch is of no use.
func (w *Watch) Refresh(ctx context.Context, progress func(done, total int64)) error {
	g, shown := w.graph, &meter{show: progress}
	for _, stage := range w.stages {
		if err := stage.refresh(ctx, g, w.edited, shown); err != nil {
			return err
		}
	}
	w.edited = reuse.LayerSet{}
	if w.pass.plan == nil {
		roots := make([]*Node, len(w.probes))
		for i, probe := range w.probes {
			roots[i] = probe.Node
		}
		w.pass.begin(newPlan(roots), w.pass.cover, len(roots))
	}
	return w.pass.run(ctx, g, w.pass.staleTiles(g), shown, func(s *Scope) error {
		for i, probe := range w.probes {
			if !w.pass.stale(s, i) {
				continue
			}
			if err := w.pass.trace(s, i, func() error { return probe.Look(Tile{s}) }); err != nil {
				return err
			}
		}
		return nil
	})
}

func (l *ledger) begin(p *plan, cover *tiling.Cover, jobs int) {
	l.plan, l.cover, l.tiles, l.jobs = p, cover, cover.Deal(0, 1), jobs
	l.seen, l.reads, l.all = -1, make([][]reuse.Reads, len(cover.Parts)), make([]reuse.Reads, len(cover.Parts))
}

func (l *ledger) staleTiles(g *Graph) (tiles []int) {
	if l.seen < 0 {
		return l.tiles
	}
	news := g.store.EditsSince(l.seen)
	for i := 0; i < len(l.tiles) && news.Far(); i++ {
		if all := &l.all[l.tiles[i]]; all.Meets(&news) && g.store.Stale(all, l.seen) {
			tiles = append(tiles, l.tiles[i])
		}
	}
	return tiles
}

func (l *ledger) stale(s *Scope, job int) bool {
	return l.seen < 0 || s.graph.store.Stale(&l.reads[s.number][job], l.seen)
}

// trace does a job in the scope's tile, and notes what it reads.
func (l *ledger) trace(s *Scope, job int, do func() error) error {
	done := reuse.Trace(&s.tracer, reuse.LayerSet{}, do)
	l.reads[s.number][job] = done.Reads
	s.takeBack(0)
	s.makeRoom()
	return done.Value
}

// run visits some tiles, which must include all that are stale.
func (l *ledger) run(ctx context.Context, g *Graph, tiles []int, progress *meter, visit func(*Scope) error) (err error) {
	if len(tiles) > 0 {
		err = g.visit(ctx, l.plan, l.cover, tiles, progress, func(s *Scope) error {
			tile := s.number
			if l.reads[tile] == nil {
				l.reads[tile] = make([]reuse.Reads, l.jobs)
			}
			err := visit(s)
			l.all[tile] = reuse.Reads{}
			for i := range l.reads[tile] {
				l.all[tile].Add(&l.reads[tile][i])
			}
			return err
		})
	}
	l.seen = g.store.Edits()
	return err
}

// refresh runs a stage again where it must. What it then gives otherwise is an edit of its layer.
func (w *watchedStage) refresh(ctx context.Context, g *Graph, edited reuse.LayerSet, progress *meter) error {
	n, before := w.node, w.node.stored
	if w.plan == nil {
		w.begin(newPlan([]*Node{n}), g.coverOf([]*Node{n}), 1)
		w.chunks, w.given = make([]*store.Chunk, len(w.reads)), make([]flat.Hash, len(w.reads))
	}
	tiles := w.staleTiles(g)
	if w.whole && n.layers.Meets(edited) {
		tiles = w.tiles
	}
	if len(tiles) == 0 && before != nil {
		w.seen = g.store.Edits()
		return nil
	}
	n.stored, n.storing = nil, true
	stage, out := n.newStage()
	w.whole = stage.Visit != nil || stage.Given != nil || stage.Finish != nil
	if w.whole {
		tiles = w.tiles
	}
	if err := w.run(ctx, g, tiles, progress, func(s *Scope) error { return w.visit(s, &stage, out) }); err != nil {
		return err
	}
	for _, chunk := range w.chunks {
		if chunk != nil {
			out.AddChunk(chunk)
		}
	}
	err := g.parallel(ctx, 1, func(s *Scope, _ int) error {
		s.finishStage(&stage, out)
		return nil
	})
	n.stored, n.storing = out, false
	if before != nil {
		noteChanged(g, n, before.Chunks(), out.Chunks())
	}
	return err
}

func (w *watchedStage) visit(s *Scope, stage *Stage, out *store.Layer) error {
	n, tile := w.node, s.number
	if !n.Extent.Touches(s.tile) {
		return nil
	}
	s.stage = n
	if stage.Visit != nil {
		stage.Visit(Tile{s})
	}
	var given flat.Hash
	if stage.Given != nil {
		given = stage.Given(tile)
	}
	if stage.Shapes == nil || given == w.given[tile] && !w.stale(s, 0) {
		return nil
	}
	w.given[tile] = given
	return w.trace(s, 0, func() error {
		shapes := s.lend(stage.Shapes(Tile{s}, s.newList()))
		if len(shapes) == 0 {
			w.chunks[tile] = nil
		} else if chunk := store.NewChunk(out.Kind, shapes); w.chunks[tile] == nil || w.chunks[tile].Hash() != chunk.Hash() {
			w.chunks[tile] = chunk
		}
		return nil
	})
}

// noteChanged notes an edit of a stored layer for each chunk that only one of its states has.
func noteChanged(g *Graph, n *Node, before, after []*store.Chunk) {
	both, times := slices.Concat(before, after), map[*store.Chunk]int{}
	for _, chunk := range both {
		times[chunk]++
	}
	for _, chunk := range both {
		if times[chunk] == 1 {
			g.store.NoteEdit(n.mark, chunk.Extent)
		}
	}
}
