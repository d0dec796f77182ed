package op

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// Settings say what a session checks, and how.
type Settings struct {
	Top  *model.Cell // what a [Source] with no cell of its own reads; may be nil if all have one
	Unit float64     // micrometres in a database unit; 0 for Top's

	// Script follows KLayout where decks differ: values are rounded to the nearest
	// database unit, and results are given as they are, unmerged. It also readies
	// the session for questions.
	Script bool
	// Asks readies a deck's session for questions, after which more expressions may follow.
	Asks bool

	Threads int     // 0 for all cores
	Tile    float64 // the side of a tile in micrometres; 0 to choose by density
	Memory  int     // bytes of results to hold; 0 for a default

	Folder *diskcache.Folder // keeps results between runs; may be nil
}

// A Session computes expressions on a layout, and remembers what it has computed.
// Its methods are for one goroutine. Its answers are in database units.
type Session struct {
	Settings
	graph *engine.Graph
	built map[*Expr]*built

	innerBounds map[*Expr]*engine.Node
}

type built struct {
	node       *engine.Node
	warnings   []string
	err        error
	lacksInput *bool // once asked
}

// NewSession returns a session. Close it when its results have been used.
func NewSession(settings Settings) *Session {
	if settings.Unit == 0 {
		settings.Unit = settings.Top.Layout.Unit
	}
	graph := engine.NewGraph(engine.Settings{
		Unit: settings.Unit, Threads: settings.Threads, Tile: settings.Tile, Memory: settings.Memory, Growing: settings.Script || settings.Asks,
		Folder: settings.Folder, Dialect: fmt.Sprint("script ", settings.Script),
	})
	return &Session{settings, graph, map[*Expr]*built{}, map[*Expr]*engine.Node{}}
}

// Close frees what the session has stored.
func (s *Session) Close() { s.graph.Close() }

func (s *Session) call(e *Expr) *Call { return &Call{Graph: s.graph, Expr: e, session: s} }

func (s *Session) build(e *Expr) (*engine.Node, error) {
	b := s.built[e]
	if b == nil {
		c, outer := s.call(e), s.graph.Place
		s.graph.Place = cmp.Or(e.Place, outer)
		b = &built{node: e.Op.Build(c), warnings: c.warnings, err: cmp.Or(c.err, s.graph.Err())}
		s.graph.Place = outer
		// An input that the operation had no use for may still be wrong.
		for input := range e.Inputs {
			_, err := s.build(input)
			b.err = cmp.Or(err, b.err)
		}
		s.built[e] = b
	}
	if b.err != nil || b.node.Empty() {
		return nil, b.err
	}
	return b.node, nil
}

func (s *Session) members(e *Expr) (*engine.Node, error) {
	c := s.call(e)
	n := c.Members(e)
	return n, cmp.Or(c.err, s.graph.Err())
}

// Tiles returns a hash of the tiles that the session has cut, or taken from its cache.
func (s *Session) Tiles() flat.Hash { return s.graph.Tiling().Hash() }

// Nodes returns all that the session has built.
func (s *Session) Nodes() []*engine.Node { return s.graph.Nodes() }

// Check returns what keeps an expression from being computed, if anything. It computes nothing.
func (s *Session) Check(e *Expr) error {
	_, err := s.build(e)
	return err
}

// IsMerged reports whether e's shapes are known to be merged already.
func (s *Session) IsMerged(e *Expr) (bool, error) {
	n, err := s.build(e)
	return n.Empty() || n.Merged && e.coherence == asMade, err
}

// Count returns the number of e's shapes, unmerged.
func (s *Session) Count(ctx context.Context, e *Expr) (uint64, error) {
	n, err := s.build(e)
	if err != nil {
		return 0, err
	}
	if count, known := s.drawnCount(e, false); known {
		return count, nil
	}
	count, err := s.graph.Count(ctx, n)
	return uint64(count), err
}

// HierCount is like Count, but for a layer of the layout it counts each cell's shapes once.
func (s *Session) HierCount(ctx context.Context, e *Expr) (uint64, error) {
	if count, known := s.drawnCount(e, true); known {
		return count, s.Check(e)
	}
	return s.Count(ctx, e)
}

// IsEmpty reports whether e has no shapes.
func (s *Session) IsEmpty(ctx context.Context, e *Expr) (bool, error) {
	n, err := s.build(e)
	if err != nil {
		return false, err
	}
	if count, known := s.drawnCount(e, false); known {
		return count == 0, nil
	}
	return s.graph.IsEmpty(ctx, n)
}

// Measure returns the bounds, area and perimeter of e's shapes, merged unless it is raw.
// For edges, the perimeter is their length.
func (s *Session) Measure(ctx context.Context, e *Expr) (shape.Facts, error) {
	n, err := s.members(e)
	if err != nil {
		return shape.Facts{}, err
	}
	return s.graph.Measure(ctx, n)
}

// Bounds returns the least rectangle around e's shapes, or Nowhere.
func (s *Session) Bounds(ctx context.Context, e *Expr) (geom.Rect, error) {
	facts, err := s.Measure(ctx, e)
	return facts.Bounds, err
}

// Shapes returns e's shapes in a fixed order: as they are, or else merged unless e is raw.
func (s *Session) Shapes(ctx context.Context, e *Expr, merged bool) ([]shape.Shape, error) {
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
	Node     *engine.Node // nil if it is known to be empty
	NoInput  bool         // it is empty because the layout lacks some of its layers
	Warnings []string     // about values that are not whole database units
}

// Result readies an expression to be run.
func (s *Session) Result(e *Expr) (result Result, err error) {
	if result.Node, err = s.build(e); !s.Script && err == nil {
		result.Node, err = s.members(e)
	}
	if !s.Script && !result.Node.Empty() {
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
			lacks = lacks || needed && s.built[input].node == nil && s.lacksInput(input)
		}
		b.lacksInput = &lacks
	}
	return *b.lacksInput
}

// Run reports the shapes of some results, all in one pass once their stages have run.
func (s *Session) Run(ctx context.Context, results []*engine.Node, job engine.Job) error {
	return s.graph.Run(ctx, results, job)
}
