// Package nets finds which polygons of several layers are connected, and picks
// polygons by what their net holds. No net is ever built.
//
// One stage joins the labelled pieces of each tile into local nets. Those that
// lie within the tile are judged at once. The others are joined across the tiles'
// borders by union-find, and judged by their sums. A second stage gives out the
// polygons of the nets that were picked.
package nets

import (
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/drc/internal/unionfind"
	"github.com/layq/layq/geom"
)

// A Stack is layers, and which of them conduct to which. Each layer conducts within itself.
type Stack struct {
	Layers []*engine.Node // merged polygons; some may be empty, and one node may stand for several layers
	Links  [][2]int       // pairs of layers that are connected where they touch
	// Globals are, for each net that is connected everywhere, the layers that belong to it.
	Globals [][]int
}

// A Net is what one net holds on the layers that a query measures.
type Net struct {
	Sums   []Sum
	Labels []Label // each once, in the order of their texts

	id    int64
	named bool // its id has been asked for
}

// ID tells the net from the stack's others.
func (n *Net) ID() int64 {
	n.named = true
	return n.id
}

// A Sum is the polygons of one layer in a net.
type Sum struct {
	TwiceArea int64
	Perimeter shape.Length
}

// A Query picks polygons of one layer of a stack, net by net.
type Query struct {
	Key      engine.Key // tells it from other queries on the same layers
	Of       int        // the layer
	Measured []int      // the layers of a net's Sums
	Namings  []Naming   // what gives a net's Labels
	Needs    []int      // layers without which no net is picked
	Tagged   bool       // Pick may give properties
	// Pick is called from many goroutines, for each net that has a polygon on the layer. It must not keep the net.
	Pick func(net *Net) (props shape.Props, picked bool)
}

// Select adds a query.
func Select(g *engine.Graph, stack Stack, query Query) *engine.Node {
	of := stack.Layers[query.Of]
	x := &extraction{Stack: stack.reachedFrom(query.Of), Query: query, shortcuts: &g.Shortcuts}
	x.key = flat.HashOfValues(x.Links, x.Globals)
	k := engine.Kernel{Inputs: x.Layers, Needs: []*engine.Node{of}, Extent: geom.Nowhere(), Reach: 4 * engine.Guard}
	for _, layer := range x.Layers {
		x.key = x.key.With(layer.Digest())
		if !layer.Empty() {
			k.Extent = k.Extent.Union(layer.Extent.Grow(2 * engine.Guard))
		}
	}
	for _, layer := range query.Needs {
		k.Needs = append(k.Needs, x.Layers[layer])
	}
	k.Key = engine.KeyOf("nets", query.Key, query.Of, query.Measured, x.Links, x.Globals)
	for _, naming := range query.Namings {
		k.Key, k.Inputs = engine.KeyOf("named", k.Key, naming.Layer), append(slices.Clip(k.Inputs), naming.Labels)
	}
	k.Stage = func(*store.Layer) engine.Stage {
		x.tiles = make([]*tileNets, len(g.Tiling().Tiles))
		return engine.Stage{Visit: x.visit, Finish: x.finish}
	}
	x.judged = g.Add(k)
	picked := pickedKernel("picked nets", []*extraction{x}, x.picks)
	picked.Maker, picked.Needs = x, picked.Inputs
	return g.Add(picked)
}

// reachedFrom returns the stack with only the layers that a net on one layer can reach.
func (s Stack) reachedFrom(layer int) Stack {
	sets := unionfind.New(len(s.Layers))
	links := slices.DeleteFunc(slices.Clone(s.Links), func(link [2]int) bool {
		return s.Layers[link[0]].Empty() || s.Layers[link[1]].Empty() || link[0] == link[1]
	})
	for _, link := range links {
		sets.Join(int32(link[0]), int32(link[1]))
	}
	for _, layers := range s.Globals {
		for _, other := range layers {
			sets.Join(int32(layers[0]), int32(other))
		}
	}
	apart := func(other int) bool { return sets.Root(int32(other)) != sets.Root(int32(layer)) }
	reached := Stack{slices.Clone(s.Layers), slices.DeleteFunc(links, func(link [2]int) bool { return apart(link[0]) }), s.Globals}
	for other := range reached.Layers {
		if apart(other) {
			reached.Layers[other] = nil
		}
	}
	return reached
}
