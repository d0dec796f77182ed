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
	key    string       // equal for equal stacks
	judged *engine.Node // its first stage
	tiles  []*tileNets  // nil where the stack has nothing
}

// tileNets are what a query remembers of a tile. An open net is one that may go on in another tile.
type tileNets struct {
	picked []pick
	props  []byte // of the picks, one after another

	ids      []int64    // by open net
	sums     []Sum      // by open net, then measured layer
	members  []member   // the pieces of the query's layer that are in open nets
	atBorder [][]int32  // by layer, then position in the layer's survey: an open net
	globals  [][2]int32 // a global net, and an open net that belongs to it
	first    int32      // the number of its first open net, among those of all tiles
}

// A pick is a piece of the query's layer, and where its properties lie in tileNets.props.
type pick struct {
	label    int32
	from, to uint32
}

type member struct{ label, net int32 }

func (t *tileNets) code(c *flat.Coder) {
	flat.Slice(c, &t.picked)
	flat.Slice(c, &t.props)
	flat.Slice(c, &t.ids)
	flat.Slice(c, &t.sums)
	flat.Slice(c, &t.members)
	flat.Slice(c, &t.globals)
	for i := range t.atBorder {
		flat.Slice(c, &t.atBorder[i])
	}
}

func (x *extraction) visit(s *engine.Scope) {
	t := &tileNets{atBorder: make([][]int32, len(x.Layers))}
	x.tiles[s.Number] = t
	s.Cached("", t.code, func() { x.judge(s, t) })
}

// judge judges the nets that lie within the tile, and sums up the open ones.
func (x *extraction) judge(s *engine.Scope, t *tileNets) {
	local, width := engine.Shared(s, x.key, func() *localNets { return x.localNets(s) }), len(x.Measured)

	sums := make([]Sum, len(local.roots)*width)
	for k, layer := range x.Measured {
		l := &local.layers[layer]
		for label := range l.labels {
			sums[int(local.roots[l.first+label])*width+k].add(Sum{l.Shares[label].TwiceArea, l.Shares[label].Perimeter})
		}
	}
	open := make([]int32, len(local.roots)) // by root: the number of its open net, from 1
	openNet := func(piece int32) int32 {
		root := local.roots[piece]
		if open[root] == 0 {
			t.ids, t.sums = append(t.ids, x.id(s.Number, local, root)), append(t.sums, sums[int(root)*width:][:width]...)
			open[root] = int32(len(t.ids))
		}
		return open[root] - 1
	}
	for i, l := range local.layers {
		if l.survey != nil {
			t.atBorder[i] = make([]int32, len(l.survey.Border))
			for position := range l.survey.Border {
				t.atBorder[i][position] = openNet(l.first + l.survey.Border[position].Label)
			}
		}
	}
	for global, layers := range x.Globals {
		for _, layer := range layers {
			for label := range local.layers[layer].labels {
				t.globals = append(t.globals, [2]int32{int32(global), openNet(local.layers[layer].first + label)})
			}
		}
	}

	of, judge := &local.layers[x.Of], x.newJudge(len(local.roots), sums, func(root int32) int64 { return x.id(s.Number, local, root) })
	for label := range of.labels {
		root := local.roots[of.first+label]
		if open[root] > 0 {
			t.members = append(t.members, member{label, open[root] - 1})
		} else {
			judge.pick(t, label, root)
		}
	}
}

// A judge gives the query's verdicts on nets, and works out each only once.
type judge struct {
	*extraction
	sums     []Sum
	idOf     func(root int32) int64
	verdicts []verdict
	numbers  []int32 // by root: the position of its verdict, from 1
	net      Net
}

type verdict struct {
	props  shape.Props
	picked bool
	in     *tileNets // the last that was given the properties
	from   uint32    // where they lie there
}

func (x *extraction) newJudge(nets int, sums []Sum, idOf func(root int32) int64) *judge {
	return &judge{extraction: x, sums: sums, idOf: idOf, numbers: make([]int32, nets)}
}

// pick adds a piece to a tile's picks, if its net is picked.
func (j *judge) pick(t *tileNets, label, root int32) {
	if j.numbers[root] == 0 {
		width := len(j.Measured)
		j.net = Net{j.idOf(root), j.sums[int(root)*width:][:width]}
		props, picked := j.Pick(&j.net)
		j.verdicts = append(j.verdicts, verdict{props: props, picked: picked})
		j.numbers[root] = int32(len(j.verdicts))
	}
	v := &j.verdicts[j.numbers[root]-1]
	if !v.picked {
		return
	}
	if v.in != t {
		v.in, v.from, t.props = t, uint32(len(t.props)), append(t.props, v.props...)
	}
	t.picked = append(t.picked, pick{label, v.from, v.from + uint32(len(v.props))})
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

// finish joins the open nets across the tiles' borders, and judges them.
func (x *extraction) finish(s *engine.Scope) {
	open := 0
	for _, t := range x.tiles {
		if t != nil {
			open += len(t.ids)
		}
	}
	ids, sums := make([]int64, 0, open), make([]Sum, 0, open*len(x.Measured))
	for _, t := range x.tiles {
		if t != nil {
			t.first, ids, sums = int32(len(ids)), append(ids, t.ids...), append(sums, t.sums...)
			t.ids, t.sums = nil, nil
		}
	}
	sets, width := x.joinOpen(s, len(ids)), len(x.Measured)
	for net := range len(ids) {
		if root := int(sets.root(int32(net))); root != net {
			ids[root] = min(ids[root], ids[net])
			for k := range width {
				sums[root*width+k].add(sums[net*width+k])
			}
		}
	}
	judge := x.newJudge(len(ids), sums, func(root int32) int64 { return ids[root] })
	for _, t := range x.tiles {
		if t == nil {
			continue
		}
		if len(x.Needs) == 0 { // most likely all are picked
			t.picked = slices.Grow(t.picked, len(t.members))
		}
		for _, m := range t.members {
			judge.pick(t, m.label, sets.root(t.first+m.net))
		}
		*t = tileNets{picked: t.picked, props: t.props}
	}
}

func (x *extraction) joinOpen(s *engine.Scope, count int) unionFind {
	sets, globals := newUnionFind(count), map[int32]int32{}
	for tile, t := range x.tiles {
		if t == nil {
			continue
		}
		s.StopIfCancelled()
		for layer, nets := range t.atBorder {
			if len(nets) == 0 {
				continue
			}
			for _, crossing := range s.Crossings(x.Layers[layer], tile) {
				beyond := x.tiles[crossing.Tile]
				sets.join(t.first+nets[crossing.From], beyond.first+beyond.atBorder[layer][crossing.To])
			}
		}
		for _, global := range t.globals {
			if other, seen := globals[global[0]]; seen {
				sets.join(other, t.first+global[1])
			}
			globals[global[0]] = t.first + global[1]
		}
	}
	return sets
}
