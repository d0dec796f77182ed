// Package engine runs the operations of a deck over a layout, in tiles.
//
// A [Plan] is a graph of operations. Each tile pulls on the results, and each
// operation pulls on its inputs for just the frame that it needs, so nothing is
// computed for a tile that cannot matter there. What a frame cannot settle,
// such as the area of a net that spans the chip, an atlas finds by following
// that one polygon.
package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/expr"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Plan is the operations to run on a cell, or on two that are compared. It runs once.
type Plan struct {
	Unit   float64   // micrometres in a database unit: the finer, if there are two
	Extent geom.Rect // of the cells

	sources  []*source
	nodes    []*node // inputs first
	shared   map[operation]*node
	compiled map[*expr.Expr]*node
	results  []*node

	micron     int64 // database units, at least a few
	grid       grid  // of the atlases
	drawings   drawer
	leastHalos []int64 // by node, if no edge were slanted
}

// An operation is a node's identity: equal ones are computed once. Lengths are in database units.
type operation struct {
	expr.Params
	a, b *node
}

// A node is an operation in a plan. A nil node is empty everywhere.
type node struct {
	operation
	id      int
	layer   *layer // what a Layer reads
	slanted bool   // it may have slanted edges
	shapes  uint64 // how many it reads, as a measure of cost
	warning string

	polygons atlas // follows this node's own polygons
	picks    atlas // for a selection: follows its first input's
}

func (n *node) inputs(yield func(*node) bool) {
	if n.a != nil && yield(n.a) && n.b != nil {
		yield(n.b)
	}
}

// Operations that only plans use.
const (
	opUniverse   expr.Op = 128 + iota // a rectangle around everything
	opExterior                        // of the gaps in a layer, the one around it
	opIfSmallGap                      // b, which is empty unless a has a piece under the area High
)

// NewPlan returns an empty plan for one cell, or for two.
func NewPlan(tops ...*model.Cell) (*Plan, error) {
	p := &Plan{Unit: math.Inf(1), Extent: geom.Nowhere(), shared: map[operation]*node{}, compiled: map[*expr.Expr]*node{}}
	for _, top := range tops {
		p.Unit = min(p.Unit, top.Layout.Unit)
	}
	p.micron = int64(min(max(math.Round(1/p.Unit), 8), 1<<20))
	for _, top := range tops {
		s := &source{top: top, scale: geom.NewTransform(false, 0, top.Layout.Unit/p.Unit, geom.Point{})}
		if !top.Extent.Empty() {
			extent, _ := s.scale.Bounds(top.Extent)
			p.Extent = p.Extent.Union(extent)
		}
		if top.Vast() {
			return nil, fmt.Errorf("cell %q expands to over %.0e shapes, too many to check; choose a smaller cell", top.Name, float64(model.MaxFlat))
		}
		p.sources = append(p.sources, s)
	}
	return p, nil
}

// A Result is an expression whose markers a run finds.
type Result struct {
	// Number is as the run's markers give it, and is shared by equal expressions.
	// It is -1 if the layout lacks the layers to have any markers.
	Number   int
	Warnings []string // about values that are not whole database units

	// Layers are those whose shapes make its markers, not those that only take some away.
	Layers []model.LayerID
}

// Add adds an expression to the plan.
func (p *Plan) Add(e *expr.Expr) (Result, error) {
	n, err := p.compile(e)
	if n == nil || err != nil {
		return Result{Number: -1}, err
	}
	if !slices.Contains(p.results, n) {
		p.results = append(p.results, n)
	}
	result := Result{Number: slices.Index(p.results, n)}
	n.visit(func(*node) bool { return true }, func(n *node) {
		if n.warning != "" {
			result.Warnings = append(result.Warnings, n.warning)
		}
	})
	n.visit((*node).addsSecond, func(n *node) {
		if n.layer != nil {
			result.Layers = append(result.Layers, n.layer.id)
		}
	})
	return result, nil
}

// visit visits n and what it reads, once each. It enters the second inputs that second accepts.
func (n *node) visit(second func(*node) bool, visit func(*node)) {
	seen := map[*node]bool{}
	for stack := []*node{n}; len(stack) > 0; {
		n, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if n == nil || seen[n] {
			continue
		}
		seen[n] = true
		visit(n)
		if stack = append(stack, n.a); second(n) {
			stack = append(stack, n.b)
		}
	}
}

func (n *node) addsSecond() bool {
	cuts := n.Op == expr.Not && n.a.Op != opUniverse || n.Op == expr.EdgesNot
	return !cuts && !n.Op.IsSelection()
}

// node returns the node of an operation whose inputs are not empty.
func (p *Plan) node(params expr.Params, a, b *node) *node {
	key := operation{params, a, b}
	if n := p.shared[key]; n != nil {
		return n
	}
	n := &node{operation: key, id: len(p.nodes)}
	for input := range n.inputs {
		n.slanted, n.shapes = n.slanted || input.slanted, model.AddCopies(n.shapes, input.shapes, 1)
	}
	n.polygons.of = n
	n.picks.of, n.picks.against, n.picks.apart = a, b, n.Op == opExterior
	p.shared[key], p.nodes = n, append(p.nodes, n)
	return n
}

// errOutOfRange says that a plan would need coordinates that package region cannot take.
var errOutOfRange = fmt.Errorf("the layout, with the distances in the rules, reaches over %d database units from the origin; "+
	"move it nearer, or check that the distances are in micrometres", region.MaxCoordinate)
