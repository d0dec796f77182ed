package nets

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/unionfind"
)

// finish joins the open nets across the tiles' borders, and judges them.
func (x *extraction) finish(s engine.Tile) {
	tiles, open := slices.DeleteFunc(slices.Clone(x.tiles), func(t *tileNets) bool { return t == nil }), int32(0)
	for _, t := range tiles {
		t.first, open = open, open+int32(len(t.firsts))
	}
	sets, width := x.joinOpen(s, int(open)), len(x.Measured)

	// Only whole nets that have a piece of the query's layer are summed up.
	numbers, count := make([]int32, open), int32(0) // by root: its whole net, from 1
	for _, t := range tiles {
		for net := range t.undecided {
			if root := sets.Root(t.first + net); numbers[root] == 0 {
				count++
				numbers[root] = count
			}
		}
	}
	wholeOf := func(t *tileNets, net int32) int { return int(numbers[sets.Root(t.first+net)]) - 1 }
	ids, sums := slices.Repeat([]int64{math.MaxInt64}, int(count)), make([]Sum, int(count)*width)
	labels := map[int][]Label{}
	for tile, t := range x.tiles {
		if t == nil {
			continue
		}
		for _, l := range t.labels {
			if whole := wholeOf(t, l.net); whole >= 0 {
				labels[whole] = append(labels[whole], t.label(l))
			}
		}
		for net, first := range t.firsts {
			if whole := wholeOf(t, int32(net)); whole >= 0 {
				ids[whole] = min(ids[whole], idOf(tile, first))
				for k := range width {
					sums[whole*width+k].add(t.sums[net*width+k])
				}
			}
		}
		for k, layer := range x.Measured {
			for position, net := range t.atBorder[layer] {
				if whole := wholeOf(t, net); whole >= 0 && t.surveys[layer].Border[position].Crosses() {
					sums[whole*width+k].addShare(t.surveys[layer].Share(position))
				}
			}
		}
	}

	var net Net
	props, picked := make([]shape.Props, count), make([]bool, count)
	for i, id := range ids {
		net = Net{Sums: sums[i*width:][:width], Labels: distinct(labels[i]), id: id}
		props[i], picked[i] = x.Pick(&net)
	}
	for _, t := range tiles {
		room := 0
		for net := range t.undecided {
			room += len(props[wholeOf(t, net)])
		}
		t.verdicts, t.props = slices.Clone(t.verdicts), slices.Grow(slices.Clip(t.props), room)
		for net := range t.undecided {
			whole := wholeOf(t, net)
			t.verdicts[net] = t.keep(props[whole], picked[whole])
		}
		t.dropRefused()
		*t = tileNets{members: t.members, verdicts: t.verdicts, props: t.props}
	}
}

func (x *extraction) joinOpen(s engine.Tile, count int) unionfind.Sets {
	sets, globals := unionfind.New(count), map[int32]int32{}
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
				sets.Join(t.first+nets[crossing.From], beyond.first+beyond.atBorder[layer][crossing.To])
			}
		}
		for _, global := range t.globals {
			if other, seen := globals[global[0]]; seen {
				sets.Join(other, t.first+global[1])
			}
			globals[global[0]] = t.first + global[1]
		}
	}
	return sets
}
