package engine

import (
	"cmp"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/geom"
)

// Guard is how far a frame reaches beyond the window that it serves, so that
// the edges made by cutting it lie clear of that window.
const Guard = 2

// spare is room for all the guards that one operation adds.
const spare = 6 * Guard

// A plan is what is left to compute for some results. One pass computes its ready stages, or if there are none, its roots.
type plan struct {
	roots   []*Node
	nodes   []*Node       // the roots and all that they read, inputs first
	readers map[*Node]int // how many of them read each, counting through those that only copy

	extent   geom.Rect // of the roots
	foreseen []int64   // by node: the halo that later questions are likely to need; nil if there will be none
	halos    sync.Map  // of *halos: by tile, and by the hash of their slants
	question bool      // rules that are not yet known may read the same nodes
}

// newPlan returns the plan for some nodes. It does not look behind those that are stored or empty.
func newPlan(roots []*Node) *plan {
	p := &plan{extent: geom.Nowhere()}
	seen := map[*Node]bool{}
	var enter func(n *Node)
	enter = func(n *Node) {
		if seen[n] || n.empty {
			return
		}
		seen[n], p.nodes = true, append(p.nodes, n)
		if n.stored != nil {
			return
		}
		for input := range n.reads {
			enter(input)
		}
	}
	for _, n := range roots {
		if !n.foundEmpty() {
			p.roots, p.extent = append(p.roots, n), p.extent.Union(n.Extent.Grow(spare))
			enter(n)
		}
	}
	slices.SortFunc(p.nodes, func(a, b *Node) int { return cmp.Compare(a.id, b.id) })
	p.countReaders()
	return p
}

func (p *plan) countReaders() {
	p.readers = make(map[*Node]int, len(p.nodes))
	for _, n := range p.roots {
		p.readers[n]++
	}
	for _, n := range slices.Backward(p.nodes) {
		if n.stored != nil {
			continue
		}
		reads := 1
		if n.Copies != nil {
			reads = min(p.readers[n], 2)
		}
		for input := range n.reads {
			p.readers[input] += reads
		}
	}
}

func (p *plan) has(n *Node) bool {
	_, found := slices.BinarySearchFunc(p.nodes, n.id, func(n *Node, id int) int { return n.id - id })
	return found
}

// hasOneReader reports whether only one node of the plan, which may be nil, reads n.
func (p *plan) hasOneReader(n *Node) bool { return p != nil && p.readers[n] == 1 }

// margin returns how far beyond a window a node's patch is read, so that most of its shapes are seen whole.
func (g *Graph) margin(n *Node) int64 {
	if n.Shapes != nil || n.Kind&(shape.Polygons|shape.Edges) == 0 || n.Stage != nil {
		return 0
	}
	return g.Micron / 2 // cuts, the most numerous polygons, are smaller
}

// nearLimit returns the widest halo. Operations that read further get frames of
// their own, so that the many small rules do not pay for the reach of a few.
func (g *Graph) nearLimit() int64 { return max(g.tiling.Side/8, 4*g.Micron) }

// farLimit returns how far beyond a tile a computed layer may be read before it is cheaper to store it.
func (g *Graph) farLimit() int64 { return max(g.tiling.Side/3, 12*g.Micron) }

// storeFarInputs marks for storing the computed layers that would be read far beyond a tile. Where
// slanted edges are made, frames often prove too small, and a long chain of those would grow again and again.
func (g *Graph) storeFarInputs(p *plan) {
	depths := make(map[*Node]int64, len(p.nodes)) // how far beyond a tile each node is read
	for _, n := range slices.Backward(p.nodes) {
		if n.stored != nil {
			continue
		}
		reach, depth := n.Reach, depths[n]
		if n.Slanted && n.SlantedReach > 0 {
			reach = max(n.SlantedReach, min(g.farLimit()/2, 20*reach))
			depth += min(reach, depth)
		}
		if !n.toStore && depth > g.farLimit() && n.hasPieces() && n.same == nil && len(n.Inputs) > 0 && g.Shortcuts.Take(shortcut.FarInputs) {
			n.toStore, n.inPortions = true, true
		}
		if depths[n] > g.farLimit() && n.Kind == shape.Edges && n.Patch != nil && n.Shapes == nil && g.Shortcuts.Take(shortcut.FarInputs) {
			n.toStore = true
		}
		if n.pending() {
			depths[n] = 0
		}
		for _, input := range n.Inputs {
			depths[input] = max(depths[input], depths[n]+reach)
		}
	}
}

// readyStages returns the pending nodes that read no other pending node. It puts
// off those that only a Seldom input needs, while their reader may yet prove empty.
func (p *plan) readyStages() (ready []*Node) {
	waits := map[*Node]bool{} // whether each node is pending, or reads one that is
	var enter func(n *Node) bool
	enterAll := func(nodes []*Node) (waiting bool) {
		for _, n := range nodes {
			waiting = enter(n) || waiting
		}
		return waiting
	}
	enter = func(n *Node) bool {
		if waiting, seen := waits[n]; seen || n.empty || n.stored != nil {
			return waiting
		}
		waiting := enterAll(n.Inputs) || enterAll(n.Seldom)
		waits[n] = waiting || n.pending()
		if n.pending() && !waiting {
			ready = append(ready, n)
		}
		return waits[n]
	}
	enterAll(p.roots)
	return ready
}

// chooseKept marks the nodes whose patches are worth keeping while some stages run: those that a later pass reads too.
func (p *plan) chooseKept(stages []*Node) {
	now := map[*Node]bool{}
	for _, n := range newPlan(stages).nodes {
		now[n] = true
	}
	for _, n := range p.nodes {
		n.keep = p.question
	}
	for _, n := range p.roots {
		n.geometry().keep = n.geometry().keep || now[n]
	}
	for _, n := range p.nodes {
		for _, input := range n.Inputs {
			if !now[n] && now[input] {
				input.geometry().keep = true
			}
		}
	}
	for _, n := range slices.Backward(p.nodes) { // shapes are not kept, but the patches that they come from are
		for _, input := range n.Inputs {
			input.geometry().keep = input.geometry().keep || n.keep && n.Patch == nil && !n.pending() && n.stored == nil
		}
	}
}
