package nets

import (
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/unionfind"
)

// localNets are the nets of one tile, as far as the tile shows them. All queries on a stack share them.
type localNets struct {
	layers []localLayer
	roots  []int32 // by piece: the first piece of its net. Pieces are numbered through the layers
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
	sets := unionfind.New(int(pieces))
	for _, link := range s.Links {
		a, b := &local.layers[link[0]], &local.layers[link[1]]
		if a.Labelled == nil || b.Labelled == nil || a.Empty() || b.Empty() {
			continue
		}
		key := [2]*engine.Node{s.Layers[link[0]], s.Layers[link[1]]}
		for _, contact := range engine.Shared(tile.Scope, key, func() [][2]int32 { return contacts(tile, a.Borrow(), b.Borrow(), key) }) {
			sets.Join(a.first+contact[0], b.first+contact[1])
		}
	}
	for i := range sets {
		sets[i] = sets[sets[i]] // a parent comes before its children, so it is a root by now
	}
	local.roots = sets
	return local
}

// contacts returns the labels of the pieces of two layers that touch in the tile. A pair may repeat.
func contacts(tile engine.Tile, a, b *region.Pieces, nodes [2]*engine.Node) (pairs [][2]int32) {
	window := tile.PartOf(nodes[0]).Intersect(tile.PartOf(nodes[1]))
	if window.Empty() {
		return nil
	}
	near := window.Grow(2 * engine.Guard)
	frame := region.Around(near, a.S).Union(region.Around(near, b.S)).Grow(engine.Guard)
	tile.Work.Contacts(a, b, frame, window, func(ofA, ofB int32) {
		if pair := [2]int32{ofA, ofB}; len(pairs) == 0 || pairs[len(pairs)-1] != pair {
			pairs = append(pairs, pair)
		}
	})
	return pairs
}

// labels yields the labels of the layer's pieces, but for those that lie just outside the tile.
func (l *localLayer) labels(yield func(int32) bool) {
	if l.Labelled == nil {
		return
	}
	border := l.survey.Border
	for label := range int32(len(l.List)) {
		outside := false
		if len(border) > 0 && border[0].Label == label {
			outside, border = !border[0].Crosses(), border[1:]
		}
		if !outside && !yield(label) {
			return
		}
	}
}
