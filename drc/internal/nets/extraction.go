package nets

import (
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
)

// An extraction is one query at work.
type extraction struct {
	Stack
	Query
	key    flat.Hash    // equal for equal stacks
	judged *engine.Node // its first stage
	tiles  []*tileNets  // nil where the stack has nothing
}

// tileNets are what a query remembers of a tile. An open net is one that may go on in another tile.
// The tile's open nets are numbered first, and then its others that have a piece of the query's layer.
type tileNets struct {
	members  []member  // by label: the pieces of the query's layer, but for those whose net is known not to be picked
	verdicts []verdict // by net
	props    []byte    // of the verdicts

	ids      []int64 // by open net
	sums     []Sum   // by open net, then measured layer
	labels   []openLabel
	texts    []byte     // of the labels
	atBorder [][]int32  // by layer, then position in the layer's survey: an open net
	globals  [][2]int32 // a global net, and an open net that belongs to it
	first    int32      // the number of its first open net, among those of all tiles
}

type member struct{ label, net int32 }

// A verdict on a picked net says where its properties lie in tileNets.props.
type verdict struct{ from, to int32 }

var (
	undecided = verdict{-1, -1} // on an open net that has members
	unneeded  = verdict{-2, -2} // on one that has none
	refused   = verdict{-3, -3}
)

func (x *extraction) code(c *flat.Coder, t *tileNets) {
	if c.Reading {
		t.atBorder = make([][]int32, len(x.Layers))
	}
	flat.Slice(c, &t.members)
	flat.Slice(c, &t.verdicts)
	flat.Slice(c, &t.props)
	flat.Slice(c, &t.ids)
	flat.Slice(c, &t.sums)
	flat.Slice(c, &t.labels)
	flat.Slice(c, &t.texts)
	flat.Slice(c, &t.globals)
	for i := range t.atBorder {
		flat.Slice(c, &t.atBorder[i])
	}
}

// keep returns the verdict for what [Query.Pick] has said.
func (t *tileNets) keep(props shape.Props, picked bool) verdict {
	if !picked {
		return refused
	}
	t.props = append(t.props, props...)
	return verdict{int32(len(t.props) - len(props)), int32(len(t.props))}
}

// undecided yields the nets that wait for a verdict.
func (t *tileNets) undecided(yield func(net int32) bool) {
	for net, v := range t.verdicts {
		if v == undecided && !yield(int32(net)) {
			return
		}
	}
}

// dropRefused forgets the members of the nets that are not picked.
func (t *tileNets) dropRefused() {
	if !slices.Contains(t.verdicts, refused) {
		return
	}
	t.members = slices.Clone(slices.DeleteFunc(t.members, func(m member) bool { return t.verdicts[m.net] == refused }))
	if len(t.members) == 0 {
		t.members, t.verdicts = nil, nil
	}
}

func (x *extraction) visit(tile engine.Tile) {
	x.tiles[tile.Number()] = new(engine.Cached(tile, nil, x.code, func() (t tileNets) {
		x.judge(tile, &t)
		return t
	}))
}

// judge judges the nets that lie within the tile, and sums up the open ones.
func (x *extraction) judge(tile engine.Tile, t *tileNets) {
	local, width := engine.Shared(tile.Scope, x.key, func() *localNets { return x.localNets(tile) }), len(x.Measured)

	var roots []int32                          // by net
	numbers := make([]int32, len(local.roots)) // by root: its net, from 1
	netOf := func(piece int32) int32 {
		root := local.roots[piece]
		if numbers[root] == 0 {
			roots = append(roots, root)
			numbers[root] = int32(len(roots))
		}
		return numbers[root] - 1
	}
	x.findOpen(t, local, netOf)
	open, of := len(roots), &local.layers[x.Of]
	for label := range of.labels {
		t.members = append(t.members, member{label, netOf(of.first + label)})
	}

	sums := make([]Sum, len(roots)*width)
	for k, layer := range x.Measured {
		l := &local.layers[layer]
		for label := range l.labels {
			if net := int(numbers[local.roots[l.first+label]]) - 1; net >= 0 {
				sums[net*width+k].add(Sum{l.Shares[label].TwiceArea, l.Shares[label].Perimeter})
			}
		}
	}

	t.ids, t.sums, t.verdicts = make([]int64, open), slices.Clone(sums[:open*width]), make([]verdict, len(roots))
	var net Net
	labels := x.labelsIn(tile, local)
	for i, root := range roots {
		net = Net{x.id(tile.Number(), local, root), sums[i*width:][:width], distinct(labels[root])}
		if i < open {
			t.ids[i], t.verdicts[i] = net.ID, unneeded
			t.keepLabels(int32(i), net.Labels)
		} else {
			t.verdicts[i] = t.keep(x.Pick(&net))
		}
	}
	for _, m := range t.members {
		if int(m.net) < open {
			t.verdicts[m.net] = undecided
		}
	}
	t.dropRefused()
}

// findOpen notes the nets of the pieces at the tile's border, and of those that belong to a global net.
func (x *extraction) findOpen(t *tileNets, local *localNets, netOf func(piece int32) int32) {
	t.atBorder = make([][]int32, len(x.Layers))
	for i, l := range local.layers {
		if l.survey != nil {
			t.atBorder[i] = make([]int32, len(l.survey.Border))
			for position := range l.survey.Border {
				t.atBorder[i][position] = netOf(l.first + l.survey.Border[position].Label)
			}
		}
	}
	for global, layers := range x.Globals {
		for _, layer := range layers {
			for label := range local.layers[layer].labels {
				t.globals = append(t.globals, [2]int32{int32(global), netOf(local.layers[layer].first + label)})
			}
		}
	}
}

func (s *Sum) add(more Sum) { *s = Sum{s.TwiceArea + more.TwiceArea, s.Perimeter + more.Perimeter} }

// id names a net by a piece: its tile, its layer and its label. So stacks with
// the same layers give a net the same name, whichever others they leave out.
func (x *extraction) id(tile int, local *localNets, piece int32) int64 {
	for layer, l := range slices.Backward(local.layers) {
		if l.Labelled != nil && l.first <= piece {
			return int64(tile)<<40 | int64(layer)<<28 | int64(piece-l.first)
		}
	}
	return 0
}
