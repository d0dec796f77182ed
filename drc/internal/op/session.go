package op

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// Settings say what a session checks, and how.
type Settings struct {
	engine.Settings // a Unit of 0 is Top's
	Dialect
	Top *model.Cell // what a [Source] with no cell of its own reads; may be nil if all have one
}

// SetPlain switches off all shortcuts and the cache, if plain is set.
func (s *Settings) SetPlain(plain bool) {
	if plain {
		s.Off, s.Folder = shortcut.All, nil
	}
}

// A Session computes expressions on a layout, and remembers what it has computed.
// Its methods are for one goroutine. Its answers are in database units.
type Session struct {
	Settings
	graph *engine.Graph
	built map[*Expr]*built

	rewrites    []rewrite
	innerBounds map[*Expr]*engine.Node
}

type built struct {
	node                *engine.Node
	warnings            []string
	err                 error
	lacksInput, hasDots *bool // once asked
}

// NewSession returns a session. Close it when its results have been used.
func NewSession(settings Settings) *Session {
	if settings.Unit == 0 {
		settings.Unit = settings.Top.Layout.Unit
	}
	return &Session{settings, engine.NewGraph(settings.Settings), map[*Expr]*built{}, rewrites, map[*Expr]*engine.Node{}}
}

// Close frees what the session has stored.
func (s *Session) Close() { s.graph.Close() }

func (s *Session) call(e *Expr) *Call { return &Call{Graph: s.graph, Expr: e, session: s} }

func (s *Session) build(e *Expr) (*engine.Node, error) {
	b := s.built[e]
	if b == nil {
		c, outer := s.call(e), s.graph.Place
		s.graph.Place = cmp.Or(e.Place, outer)
		b = &built{node: s.rewritten(c, e.Op.Build(c))}
		b.warnings, b.err = c.warnings, cmp.Or(c.err, s.graph.Err())
		s.graph.Publish(b.node)
		s.graph.Place = outer
		// An input that the operation had no use for may still be wrong.
		for input := range e.Inputs {
			_, err := s.build(input)
			b.err = cmp.Or(err, b.err)
		}
		s.built[e] = b
	}
	return b.node, b.err
}

func (s *Session) members(e *Expr) (*engine.Node, error) {
	c := s.call(e)
	n := c.Members(e)
	return n, cmp.Or(c.err, s.graph.Err())
}

// Tiles returns a hash of the tiles that the session has cut, or taken from its cache.
func (s *Session) Tiles() flat.Hash { return s.graph.Tiling().Hash() }

// Taken returns the shortcuts that the session has taken.
func (s *Session) Taken() shortcut.Set { return s.graph.Shortcuts.Taken() }

// Nodes returns all that the session has built.
func (s *Session) Nodes() []*engine.Node { return s.graph.Nodes() }

// Check returns what keeps an expression from being computed, if anything. It computes nothing.
func (s *Session) Check(e *Expr) error {
	_, err := s.build(e)
	return err
}

// Warnings returns those of e's own operation, which must have been built.
func (s *Session) Warnings(e *Expr) []string { return s.built[e].warnings }

// IsMerged reports whether e's shapes are known to be merged already, as they are if there are none.
func (s *Session) IsMerged(ctx context.Context, e *Expr) (bool, error) {
	n, err := s.build(e)
	if err != nil || n.Merged && e.coherence == asMade {
		askIfEmpty(ctx, e) // an empty layer may count as merged for that reason alone
		return true, err
	}
	return s.IsEmpty(ctx, e)
}

// Count returns the number of e's shapes, unmerged.
func (s *Session) Count(ctx context.Context, e *Expr) (uint64, error) {
	askAbout(ctx, e)
	n, err := s.build(e)
	if err != nil {
		return 0, err
	}
	if count, known := s.drawnCount(e, false); known && s.graph.Shortcuts.Take(shortcut.DrawnCounts) {
		return count, nil
	}
	count, err := s.graph.Count(ctx, n)
	return uint64(count), err
}

// HierCount is like Count, but for a layer of the layout it counts each cell's shapes once.
func (s *Session) HierCount(ctx context.Context, e *Expr) (uint64, error) {
	askAbout(ctx, e)
	if count, known := s.drawnCount(e, true); known {
		return count, s.Check(e)
	}
	return s.Count(ctx, e)
}

// IsEmpty reports whether e has no shapes.
func (s *Session) IsEmpty(ctx context.Context, e *Expr) (bool, error) {
	askIfEmpty(ctx, e)
	n, err := s.build(e)
	if err != nil {
		return false, err
	}
	if count, known := s.drawnCount(e, false); known && s.graph.Shortcuts.Take(shortcut.DrawnCounts) {
		return count == 0, nil
	}
	return s.graph.IsEmpty(ctx, n)
}

// Measure returns the bounds, area and perimeter of e's shapes, merged unless it is raw.
// For edges, the perimeter is their length.
func (s *Session) Measure(ctx context.Context, e *Expr) (shape.Facts, error) {
	askAbout(ctx, e)
	n, err := s.members(e)
	if err != nil {
		return shape.Facts{}, err
	}
	return s.graph.Measure(ctx, n)
}

// Areas returns the area that each of some layers of polygons covers, from one pass.
func (s *Session) Areas(ctx context.Context, layers []*Expr, progress func(done, total int64)) ([]float64, error) {
	twice, stages := make([]atomic.Int64, len(layers)), make([]*engine.Node, len(layers))
	for i, e := range layers {
		n, err := s.build(e)
		if err != nil {
			return nil, err
		}
		n = s.graph.Merged(n)
		stages[i] = s.visiting(engine.On(n, engine.KeyOf("area"), n.Kind), func(t engine.Tile) { twice[i].Add(t.Measure(n).TwiceArea) })
	}
	err := s.Run(ctx, stages, engine.Job{Progress: progress})
	areas := make([]float64, len(layers))
	for i := range areas {
		areas[i] = float64(twice[i].Load()) / 2
	}
	return areas, err
}

// visiting adds a node that has no shapes, and whose pass calls visit in each tile of a kernel's extent. No other node is like it.
func (s *Session) visiting(k engine.Kernel, visit func(engine.Tile)) *engine.Node {
	k.Key = engine.KeyOf("visiting", k.Key, len(s.graph.Nodes()))
	k.Stage = func(*store.Layer) engine.Stage { return engine.Stage{Visit: visit} }
	return s.graph.Add(k)
}

// Bounds returns the least rectangle around e's shapes, or Nowhere.
func (s *Session) Bounds(ctx context.Context, e *Expr) (geom.Rect, error) {
	facts, err := s.Measure(ctx, e)
	return facts.Bounds, err
}

// Shapes returns e's shapes in a fixed order: as they are, or else merged unless e is raw.
func (s *Session) Shapes(ctx context.Context, e *Expr, merged bool) ([]shape.Shape, error) {
	askAbout(ctx, e)
	n, err := s.build(e)
	if merged {
		n, err = s.members(e)
	}
	if err != nil {
		return nil, err
	}
	return s.graph.Shapes(ctx, n)
}

// A Result is an expression, readied for [Session.Run].
type Result struct {
	Node     *engine.Node
	NoInput  bool     // it is empty because the layout lacks some of its layers
	Warnings []string // about values that are not whole database units
}

// Result readies an expression to be run.
func (s *Session) Result(e *Expr) (result Result, err error) {
	result.Node, err = s.build(e)
	if !s.KeepsShapes && err == nil {
		result.Node, err = s.members(e)
	}
	if !result.Node.Empty() {
		Walk([]*Expr{e}, true, func(e *Expr) {
			if b := s.built[e]; b != nil && !b.node.Empty() {
				result.Warnings = append(result.Warnings, b.warnings...)
			}
		})
	}
	result.Warnings, result.NoInput = slices.Compact(result.Warnings), result.Node.Empty() && s.lacksInput(e)
	return result, err
}

// lacksInput reports whether e, which is empty, is so for want of a layer.
func (s *Session) lacksInput(e *Expr) bool {
	b := s.built[e]
	if b.lacksInput == nil {
		lacks := e.Op == inputOp
		for input, passive := range e.Inputs {
			needed := !passive || e.Op.Selects
			lacks = lacks || needed && s.built[input].node.Empty() && s.lacksInput(input)
		}
		b.lacksInput = &lacks
	}
	return *b.lacksInput
}

// Run reports the shapes of some results, all in one pass once their stages have run.
func (s *Session) Run(ctx context.Context, results []*engine.Node, job engine.Job) error {
	AskAnything(ctx)
	return s.graph.Run(ctx, results, job)
}
