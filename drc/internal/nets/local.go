package nets

import (
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/unionfind"
)

// localNets are the nets of one tile, as far as the tile shows them. All queries on a stack share them.
type localNets struct {
	layers []localLayer
	roots  []int32 // by piece: the first piece of its net. Pieces are numbered through the layers
	joins  []join
}

// A join is a link between two layers that both have pieces in the tile.
type join struct {
	nodes  [2]*engine.Node
	link   [2]int
	firsts [2]int32
}

type latestStack struct{}

// name names a piece by its layer and its label. So stacks with the same layers give a net the same name, whichever others they leave out.
func (l *localNets) name(piece int32) int64 {
	for layer := len(l.layers) - 1; layer >= 0; layer-- {
		if in := &l.layers[layer]; in.Labelled != nil && in.first <= piece {
			return int64(layer)<<28 | int64(piece-in.first)
		}
	}
	return 0
}

// A localLayer is one layer in a tile. It is zero if the layer's extent misses the tile.
type localLayer struct {
	*engine.Labelled
	survey *engine.Survey
	first  int32 // the number of its first piece
}

func (s *Stack) localNets(tile engine.Tile) *localNets {
	local, pieces := &localNets{layers: make([]localLayer, len(s.Layers))}, int32(0)
	for i, n := range s.Layers {
		if !n.Empty() && !tile.PartOf(n).Empty() {
			local.layers[i] = localLayer{tile.Labelled(n), tile.Survey(n), pieces}
			pieces += int32(len(local.layers[i].List))
		}
	}
	for _, link := range s.Links {
		if a, b := &local.layers[link[0]], &local.layers[link[1]]; a.count() > 0 && b.count() > 0 {
			local.joins = append(local.joins, join{[2]*engine.Node{s.Layers[link[0]], s.Layers[link[1]]}, link, [2]int32{a.first, b.first}})
		}
	}
	// An antenna deck adds one layer at a time, so most of the joins have been made for an earlier stack.
	latest := engine.Shared(tile.Scope, latestStack{}, func() *localNets { return new(localNets) })
	sets, joins := unionfind.New(int(pieces)), local.joins
	if done := len(latest.joins); done <= len(joins) && slices.Equal(latest.joins, joins[:done]) {
		copy(sets, latest.roots)
		joins = joins[done:]
	}
	for _, j := range joins {
		a, b := &local.layers[j.link[0]], &local.layers[j.link[1]]
		contacts := engine.Shared(tile.Scope, j.nodes, func() [][2]int32 {
			return tile.Contacts(a.Borrow(), b.Borrow(), tile.PartOf(j.nodes[0]).Intersect(tile.PartOf(j.nodes[1])))
		})
		for _, contact := range contacts {
			sets.Join(a.first+contact[0], b.first+contact[1])
		}
	}
	for i := range sets {
		sets[i] = sets[sets[i]] // a parent comes before its children, so it is a root by now
	}
	local.roots = sets
	*latest = *local
	return local
}

func (l *localLayer) count() int {
	if l.Labelled == nil {
		return 0
	}
	return len(l.List)
}

// labels yields the labels of the layer's pieces, but for those that lie just outside the tile, each with whether it is at the border.
func (l *localLayer) labels(yield func(label int32, atBorder bool) bool) {
	if l.Labelled == nil {
		return
	}
	border := l.survey.Border
	for label := range int32(len(l.List)) {
		atBorder, outside := len(border) > 0 && border[0].Label == label, false
		if atBorder {
			outside, border = !border[0].Crosses(), border[1:]
		}
		if !outside && !yield(label, atBorder) {
			return
		}
	}
}
