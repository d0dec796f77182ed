package engine

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// A Job says which shapes of its results a run is to report.
type Job struct {
	// Within narrows the run to shapes that touch these windows, or, if there
	// are several, may touch the space between them. Nil is everywhere.
	Within        []geom.Rect
	Shard, Shards int // do part Shard, from 0, of Shards; 0 of 0 is the whole

	Progress func(done, total int64) // may be nil; called from one goroutine at a time
	// Report takes some of the shapes of a result, in any order, from any goroutine.
	// They are valid only until it returns.
	Report func(result int, shapes []shape.Shape) error
}

// Run reports each shape of each result once.
func (g *Graph) Run(ctx context.Context, results []*Node, job Job) error {
	progress := &meter{show: job.Progress}
	p, err := g.prepare(ctx, results, progress, false)
	if err != nil {
		return err
	}
	cover := g.coverOf(p.roots)
	if job.Within != nil {
		for tile, part := range g.tiling.Cover(job.Within...).Parts {
			cover.Parts[tile] = cover.Parts[tile].Intersect(part)
		}
	}
	what := fmt.Sprint("result ", job.Within)
	return g.visit(ctx, p, cover, cover.Deal(job.Shard, max(job.Shards, 1)), progress, func(s *Scope) error {
		for i, n := range results {
			s.charge(n)
			shapes := s.cachedOwn(n, what)
			if s.charge(nil); len(shapes) > 0 {
				if err := job.Report(i, shapes); err != nil {
					return err
				}
			}
			s.takeBack(0)
		}
		return nil
	})
}

// cachedOwn is Own, from the cache or from a twin where it can be.
func (s *Scope) cachedOwn(n *Node, what string) []shape.Shape {
	if s.Graph.reuse == nil && !s.mayHaveTwins() || !n.Bounds().Touches(s.Tile) || n.hasStoredShapes() {
		return s.Own(n)
	}
	chunk := s.cachedChunk(task{n, s.Number, what}, n.Kind, func() []shape.Shape { return s.Own(n) })
	if chunk == nil {
		return nil
	}
	return s.Lent(chunk.AppendShapes(s.NewList(), &s.Arena))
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
	p, err := g.prepare(ctx, []*Node{n}, nil, true)
	if err != nil {
		return err
	}
	cover := g.coverOf(p.roots)
	return g.visit(ctx, p, cover, cover.Deal(0, 1), nil, visit)
}

// Count returns the number of n's shapes. They are stored, so that no later pass computes them again.
func (g *Graph) Count(ctx context.Context, n *Node) (int, error) {
	if n.Empty() {
		return 0, g.err
	}
	layer, err := g.storeShapes(ctx, n)
	if layer == nil {
		return 0, err
	}
	return layer.Len(), nil
}

// storeShapes returns all of n's shapes, or nil.
func (g *Graph) storeShapes(ctx context.Context, n *Node) (*store.Layer, error) {
	if n.layer != nil || n.inPortions {
		n = g.Stored(n) // the layout, or the portions, serve other readers better
	}
	n.toStore = true
	if _, err := g.prepare(ctx, []*Node{n}, nil, true); err != nil || n.Empty() {
		return nil, err
	}
	return n.stored, nil
}

// Shapes returns all of n's shapes, in a fixed order.
func (g *Graph) Shapes(ctx context.Context, n *Node) ([]shape.Shape, error) {
	if n.Empty() {
		return nil, g.err
	}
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

// IsEmpty reports whether n has no shapes. It stops at the first that it finds.
func (g *Graph) IsEmpty(ctx context.Context, n *Node) (bool, error) {
	if n.Empty() || n.layer != nil && n.layer.Choice == nil {
		return n.Empty(), g.err
	}
	var found atomic.Bool
	err := g.ask(ctx, n, func(s *Scope) error {
		if found.Load() {
			return nil
		}
		evidence := s.cachedChunk(task{n, s.Number, "any"}, shape.Labels, func() (dot []shape.Shape) {
			if s.hasAny(n) {
				dot = append(dot, s.Of(s.Tile.Min()))
			}
			return dot
		})
		if evidence != nil {
			found.Store(true)
		}
		return nil
	})
	n.empty = err == nil && !found.Load()
	return n.empty, err
}

// hasAny is true in some tile if n has any shape.
func (s *Scope) hasAny(n *Node) bool {
	if n.Shapes != nil || n.hasStoredShapes() {
		return len(s.Shapes(n, s.Tile)) > 0
	}
	p := s.Patch(n, s.Tile)
	for i := range int32(p.Len()) {
		if p.Edge(i).Touches(s.Tile) {
			return true
		}
	}
	return slices.ContainsFunc(p.Dots, s.Tile.ContainsPoint)
}

// Measure returns the bounds, the area and the perimeter of all n's shapes
// together. For edges, the perimeter is their length.
func (g *Graph) Measure(ctx context.Context, n *Node) (shape.Facts, error) {
	var mu sync.Mutex
	total := shape.Facts{Bounds: geom.Nowhere()}
	err := g.ask(ctx, n, func(s *Scope) error {
		share := s.Measure(n)
		mu.Lock()
		defer mu.Unlock()
		total.Add(&share)
		return nil
	})
	return total, err
}

// Measure returns this tile's share of what [Graph.Measure] does.
func (s *Scope) Measure(n *Node) (share shape.Facts) {
	s.cached(task{n, s.Number, "measure"}, func(c *flat.Coder) { flat.Value(c, &share) }, func() { share = s.measure(n) })
	return share
}

func (s *Scope) measure(n *Node) shape.Facts {
	sum := shape.Facts{Bounds: geom.Nowhere()}
	add := func(e geom.Edge) {
		sum.Add(&shape.Facts{Bounds: e.Bounds(), TwiceArea: shape.TwiceArea(e), Perimeter: shape.LengthOf(e)})
	}
	if !n.Merged || n.Tagged {
		for _, own := range s.Own(n) {
			if sum.Bounds = sum.Bounds.Union(own.Bounds); n.Kind == shape.Edges {
				add(own.First())
			} else if n.Kind == shape.Polygons {
				facts := own.Facts()
				sum.Add(&facts)
			}
		}
		return sum
	}
	p := s.Patch(n, s.Tile)
	for i := range int32(p.Len()) {
		if part, some := region.Share(p.Edge(i), s.Tile); some {
			add(part)
		}
	}
	for _, dot := range p.Dots {
		if s.Tile.ContainsPoint(dot) {
			add(geom.Edge{A: dot, B: dot})
		}
	}
	return sum
}
