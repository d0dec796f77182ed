package engine

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// A Job says which shapes of its results a run is to report.
type Job struct {
	// Within narrows the run to shapes that touch these windows, or, if there
	// are several, may touch the space between them. Nil is everywhere.
	Within        []geom.Rect
	Shard, Shards int // do part Shard, from 0, of Shards; 0 of 0 is the whole

	Profile  bool                    // as in [Settings], from now on
	Progress func(done, total int64) // may be nil; called from one goroutine at a time
	// Report takes some of the shapes of a result, in any order, from any goroutine.
	// They are valid only until it returns.
	Report func(result int, shapes []shape.Shape) error
}

// Run reports each shape of each result once.
func (g *Graph) Run(ctx context.Context, results []*Node, job Job) error {
	progress := &meter{show: job.Progress}
	g.Profile = g.Profile || job.Profile
	p, err := g.prepare(ctx, results, job.Within, progress, false)
	if err != nil {
		return err
	}
	cover := g.coverWithin(p.roots, job.Within)
	within := flat.HashOfValues("within", job.Within)
	return g.visit(ctx, p, cover, cover.Deal(job.Shard, max(job.Shards, 1)), progress, func(s *Scope) error {
		for k := range results {
			// Each thread begins at another rule, so that they do not all wait for one to follow a rail around the chip.
			i := (k + s.rank*len(results)/g.Threads) % len(results)
			n := results[i]
			s.charge(n)
			shapes := s.reusedOwn(n, within)
			s.charge(nil)
			if len(shapes) > 0 {
				if err := job.Report(i, shapes); err != nil {
					return err
				}
			}
			s.takeBack(0)
			s.makeRoom()
		}
		return nil
	})
}

// reusedOwn is [Tile.Own] in a cover that a hash stands for, from another run or place where it can be.
func (s *Scope) reusedOwn(n *Node, cover flat.Hash) []shape.Shape {
	own := func() []shape.Shape { return Tile{s}.Own(n) }
	if s.graph.Folder == nil && !s.tracer.MayRepeat() || !n.bounds().Touches(s.tile) || n.hasStoredShapes() {
		return own()
	}
	chunk := s.reusedChunk(n, n.Kind, cover, own)
	if chunk == nil {
		return nil
	}
	return s.lend(chunk.AppendShapes(s.newList(), s.Arena))
}

// A meter counts the tiles of a run. Their total grows with each pass. A nil meter does nothing.
type meter struct {
	mu          sync.Mutex
	done, total int64
	show        func(done, total int64)
}

func (m *meter) expect(tiles int) {
	if m != nil {
		m.total += int64(tiles)
	}
}

func (m *meter) step() {
	if m == nil || m.show == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done++
	m.show(m.done, m.total)
}

// ask visits each tile in which n may have anything, for a question that others may follow.
func (g *Graph) ask(ctx context.Context, n *Node, visit func(*Scope) error) error {
	p, err := g.prepare(ctx, []*Node{n}, nil, nil, true)
	if err != nil {
		return err
	}
	cover := g.coverOf(p.roots)
	return g.visit(ctx, p, cover, cover.Deal(0, 1), nil, visit)
}

// Count returns the number of n's shapes. They are stored, so that no later pass computes them again.
func (g *Graph) Count(ctx context.Context, n *Node) (int, error) {
	layer, err := g.storeShapes(ctx, n)
	if layer == nil {
		return 0, err
	}
	return layer.Len(), nil
}

// storeShapes returns all of n's shapes, or nil.
func (g *Graph) storeShapes(ctx context.Context, n *Node) (*store.Layer, error) {
	if n.foundEmpty() {
		return nil, g.err
	}
	if n.layer != nil || n.inPortions {
		n = g.Stored(n) // the layout, or the portions, serve other readers better
	}
	n.toStore = true
	if _, err := g.prepare(ctx, []*Node{n}, nil, nil, true); err != nil || n.empty {
		return nil, err
	}
	return n.stored, nil
}

// Shapes returns all of n's shapes, in a fixed order.
func (g *Graph) Shapes(ctx context.Context, n *Node) ([]shape.Shape, error) {
	layer, err := g.storeShapes(ctx, n)
	if layer == nil {
		return nil, err
	}
	shapes := layer.AppendShapes(nil, new(shape.Arena))
	for i := range shapes {
		shapes[i] = shapes[i].Clone()
	}
	slices.SortFunc(shapes, shape.Compare)
	return shapes, err
}

var sightings = reuse.Anywhere(kind[bool]{Name: "any", Code: flat.Value[bool], Bytes: func(bool) int { return 0 }})

// IsEmpty reports whether n has no shapes. Once a tile has one, the others are passed over.
func (g *Graph) IsEmpty(ctx context.Context, n *Node) (bool, error) {
	if n.foundEmpty() {
		return true, g.err
	}
	var found atomic.Bool
	err := g.ask(ctx, n, func(s *Scope) error {
		if !found.Load() && reused(s, sightings, n, s.number, nil, func(*Scope) bool { return Tile{s}.HasAny(n) }) {
			found.Store(true)
		}
		return nil
	})
	empty := err == nil && !found.Load()
	n.empty = n.empty || empty && g.Shortcuts.Take(shortcut.LearntBounds)
	return empty, err
}

// HasAny is true in some tile if n has any shape.
func (t Tile) HasAny(n *Node) bool {
	s := t.Scope
	if n.Shapes != nil || n.hasStoredShapes() {
		return slices.ContainsFunc(s.Shapes(n, s.tile), func(some shape.Shape) bool { return some.Bounds.Touches(s.tile) })
	}
	p := s.Patch(n, s.tile)
	for i := range int32(p.Len()) {
		if p.Edge(i).Touches(s.tile) {
			return true
		}
	}
	return slices.ContainsFunc(p.Dots, s.tile.ContainsPoint)
}

// Measure returns the bounds, the area and the perimeter of all n's shapes
// together. For edges, the perimeter is their length.
func (g *Graph) Measure(ctx context.Context, n *Node) (shape.Facts, error) {
	var mu sync.Mutex
	total := shape.Facts{Bounds: geom.Nowhere()}
	err := g.ask(ctx, n, func(s *Scope) error {
		share := Tile{s}.Measure(n)
		mu.Lock()
		defer mu.Unlock()
		total.Add(&share)
		return nil
	})
	return total, err
}
