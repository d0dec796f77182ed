package nets

import (
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
)

// An extraction is one query at work.
type extraction struct {
	Stack
	Query
	shortcuts *shortcut.Switches
	key       flat.Hash    // equal for equal stacks
	judged    *engine.Node // its first stage
	tiles     []*tileNets  // nil where the stack has nothing
}

// tileNets are what a query remembers of a tile. An open net is one that may go on in another tile.
// The tile's open nets are numbered first, and then its others that have a piece of the query's layer.
// Tiles that repeat share all the slices, so none of those is ever changed.
type tileNets struct {
	members  []int32   // by label: the net of each piece of the query's layer, or -1. Nil if none can be picked
	verdicts []verdict // by net
	props    []byte    // of the verdicts

	firsts   []int64 // by open net: its first piece, as in [Net.ID]
	sums     []Sum   // by open net, then measured layer; without the pieces at the border, whose shares depend on their place
	labels   []openLabel
	texts    []byte     // of the labels
	atBorder [][]int32  // by layer, then position in the layer's survey: an open net
	globals  [][2]int32 // a global net, and an open net that belongs to it

	// These are the tile's own.
	surveys []*engine.Survey // by layer; nil where it has nothing
	first   int32            // the number of its first open net, among those of all tiles
}

// A verdict on a picked net says where its properties lie in tileNets.props.
type verdict struct{ from, to int32 }

var (
	undecided = verdict{-1, -1} // on an open net that has members
	refused   = verdict{-2, -2} // or on one that has none
)

func (x *extraction) code(c *flat.Coder, t *tileNets) {
	if c.Reading {
		t.atBorder = make([][]int32, len(x.Layers))
	}
	flat.Slice(c, &t.members)
	flat.Slice(c, &t.verdicts)
	flat.Slice(c, &t.props)
	flat.Slice(c, &t.firsts)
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

// dropRefused forgets the nets after the last that may be picked, and all members if there is none.
func (t *tileNets) dropRefused() {
	count := len(t.verdicts)
	for count > 0 && t.verdicts[count-1] == refused {
		count--
	}
	t.verdicts = slices.Clone(t.verdicts[:count])
	if count == 0 {
		t.members = nil
	}
}

// picked yields the labels of the pieces whose nets are picked, each with the verdict.
func (t *tileNets) picked(yield func(label int32, v verdict) bool) {
	for label, net := range t.members {
		if uint(net) < uint(len(t.verdicts)) && t.verdicts[net] != refused && !yield(int32(label), t.verdicts[net]) {
			return
		}
	}
}

func (x *extraction) visit(tile engine.Tile) {
	bytes := func(t tileNets) int { return 4*len(t.members) + 16*len(t.sums) }
	t := engine.Repeated(tile, x.code, bytes, func() (t tileNets) {
		x.judge(tile, &t)
		return t
	})
	t.surveys = make([]*engine.Survey, len(x.Layers))
	for i, n := range x.Layers {
		if len(t.atBorder[i]) > 0 {
			t.surveys[i] = tile.Survey(n)
		}
	}
	x.tiles[tile.Number()] = &t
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
	t.members, t.verdicts = slices.Repeat([]int32{-1}, of.count()), slices.Repeat([]verdict{refused}, open)
	for label := range of.labels {
		net := netOf(of.first + label)
		t.members[label] = net
		if int(net) < open {
			t.verdicts[net] = undecided
		}
	}

	sums := make([]Sum, len(roots)*width)
	for k, layer := range x.Measured {
		l := &local.layers[layer]
		for label, atBorder := range l.labels {
			if net := int(numbers[local.roots[l.first+label]]) - 1; net >= 0 && !atBorder {
				sums[net*width+k].addShare(l.Share(label))
			}
		}
	}

	t.firsts, t.sums = make([]int64, open), slices.Clone(sums[:open*width])
	var net Net
	labels, bySums := x.labelsIn(tile, local), map[string]verdict{} // the nets in the copies of a cell are alike
	for i, root := range roots {
		net = Net{Sums: sums[i*width:][:width], Labels: distinct(labels[root]), id: idOf(tile.Number(), local.name(root))}
		if i < open {
			t.firsts[i] = local.name(root)
			t.keepLabels(int32(i), net.Labels)
			continue
		}
		v, known := bySums[string(flat.Bytes(net.Sums))]
		if !known || net.Labels != nil || !x.shortcuts.Take(shortcut.Repeats) {
			v = t.keep(x.Pick(&net))
		}
		if net.named {
			tile.Pin()
		} else if !known && net.Labels == nil {
			bySums[string(flat.Bytes(net.Sums))] = v
		}
		t.verdicts = append(t.verdicts, v)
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

func (s *Sum) addShare(share shape.Facts) { s.add(Sum{share.TwiceArea, share.Perimeter}) }

// idOf names a net by a piece: its tile, and its name there.
func idOf(tile int, name int64) int64 { return int64(tile)<<40 | name }
