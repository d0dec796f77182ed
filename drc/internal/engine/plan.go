package engine

import (
	"cmp"
	"slices"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/internal/model"
)

// Guard is how far a frame reaches beyond the window that it serves, so that
// the edges made by cutting it lie clear of that window.
const Guard = 2

// spare is room for all the guards that one operation adds.
const spare = 6 * Guard

// A plan is what one pass computes in each tile.
type plan struct {
	roots  []*Node
	nodes  []*Node // the roots and all that they read, inputs first
	layers map[*source.Source]model.LayerSet
}

// newPlan returns the plan for some nodes. It does not look behind those that are stored or empty.
func newPlan(roots []*Node) *plan {
	p := &plan{layers: map[*source.Source]model.LayerSet{}}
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
		if l := n.layer; l != nil {
			if p.layers[l.Source] == nil {
				p.layers[l.Source] = make(model.LayerSet, len(l.Top.Layout.Layers))
			}
			p.layers[l.Source][l.ID] = true
		}
		for _, inputs := range [...][]*Node{n.Inputs, n.Seldom} {
			for _, input := range inputs {
				enter(input)
			}
		}
	}
	for _, n := range roots {
		if !n.Empty() {
			p.roots = append(p.roots, n)
			enter(n)
		}
	}
	slices.SortFunc(p.nodes, func(a, b *Node) int { return cmp.Compare(a.id, b.id) })
	return p
}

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
func (g *Graph) farLimit() int64 { return max(g.tiling.Side/2, 12*g.Micron) }

// setHalos works out how far beyond a tile each node's readers will ask for it,
// so that the tile computes it once. slants gives, by node, the length of
// the slanted edges near the tile, which frames must hold whole.
func (g *Graph) setHalos(p *plan, halos, slants []int64) {
	limit := g.nearLimit()
	for _, n := range p.nodes {
		halos[n.id] = 0
	}
	for _, n := range p.roots {
		halos[n.id] = spare + g.margin(n) + 2*slants[n.id]
	}
	for _, n := range slices.Backward(p.nodes) {
		if halos[n.id] == 0 || n.stored != nil {
			continue
		}
		if n.keep && n.layer != nil {
			halos[n.id] = max(halos[n.id], 2*g.Micron) // for rules that are still to come
		}
		reach := n.Reach
		if slants[n.id] > 0 {
			reach = max(reach, n.SlantedReach)
		}
		for _, input := range n.Inputs {
			halo := halos[n.id]
			if n.same == nil {
				halo += reach + spare + slants[input.id]
			}
			if halo <= limit {
				halos[input.id] = max(halos[input.id], halo)
			}
		}
	}
}

// storeFarInputs marks for storing the computed layers that would be read far beyond a tile.
func (g *Graph) storeFarInputs(p *plan) {
	depths := make(map[*Node]int64, len(p.nodes)) // how far beyond a tile each node is read
	for _, n := range slices.Backward(p.nodes) {
		if n.stored != nil {
			continue
		}
		if n.toStore = n.toStore || depths[n] > g.farLimit() && n.Drawn() == nil && n.Stage == nil && len(n.Inputs) > 0; n.pending() {
			depths[n] = 0
		}
		for _, input := range n.Inputs {
			depths[input] = max(depths[input], depths[n]+n.Reach)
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
		if waits[n] = waiting || n.pending(); n.pending() && !waiting {
			ready = append(ready, n)
		}
		return waits[n]
	}
	enterAll(p.roots)
	return ready
}

// chooseKept marks the nodes whose patches are worth keeping, in a pass that
// others may follow: the layout's layers, and those that a second pass reads.
func (p *plan) chooseKept() {
	for _, n := range p.nodes {
		if n.layer != nil {
			n.keep = true
		}
		for _, input := range n.Inputs {
			if input = input.geometry(); input.read && !n.read {
				input.keep = true
			}
		}
	}
	for _, n := range p.nodes {
		n.read = true
	}
}
