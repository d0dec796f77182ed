package nets

import (
	"iter"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
)

// picksOfTile yields the labels of the pieces that are picked in a tile, with their properties.
type picksOfTile func(tile int) iter.Seq2[int32, shape.Props]

// pickedKernel returns the stage that gives out the polygons which some queries on one layer have picked.
func pickedKernel(name string, queries []*extraction, picks picksOfTile) engine.Kernel {
	of := queries[0].layer()
	k := engine.Kernel{Key: engine.KeyOf(name), Needs: []*engine.Node{of}, Extent: of.Extent.Grow(2 * engine.Guard), Reach: 4 * engine.Guard}
	k.Form = engine.Form{Kind: shape.Polygons, Merged: true}
	for _, x := range queries {
		k.Inputs, k.Tagged = append(k.Inputs, x.judged), k.Tagged || x.Tagged
	}
	k.Inputs = append(k.Inputs, of)
	given := func(tile int) (h flat.Hash) {
		for _, x := range queries {
			t := x.in(tile)
			h = h.With(flat.HashOf(flat.Bytes(t.members))).With(flat.HashOf(flat.Bytes(t.verdicts))).With(flat.HashOf(t.props))
		}
		return h
	}
	shapes := func(t engine.Tile, polygons []shape.Shape) []shape.Shape {
		if !slices.ContainsFunc(queries, func(x *extraction) bool { return len(x.in(t.Number()).members) > 0 }) {
			return polygons
		}
		build := t.Polygons(of)
		for label, props := range picks(t.Number()) {
			if polygon, first := build(label); first {
				polygon.Props = props
				polygons = append(polygons, polygon)
			}
		}
		return polygons
	}
	k.Stage = func(*store.Layer) engine.Stage { return engine.Stage{Shapes: shapes, Given: given} }
	return k
}

func (x *extraction) layer() *engine.Node { return x.Layers[x.Of] }

// in returns what the query has found in a tile.
func (x *extraction) in(tile int) *tileNets {
	if x.tiles == nil || x.tiles[tile] == nil {
		return new(tileNets)
	}
	return x.tiles[tile]
}

func (x *extraction) picks(tile int) iter.Seq2[int32, shape.Props] {
	return func(yield func(int32, shape.Props) bool) {
		t := x.in(tile)
		props := shape.Props(t.props)
		for label, v := range t.picked {
			if !yield(label, props[v.from:v.to]) {
				return
			}
		}
	}
}

// MergeSelected merges a bag, not empty, that holds only the results of [Select] on one layer. It returns nil for any
// other bag. A polygon's properties are what a function, which name identifies, makes of those
// of its copies. That function must not mind their order, repeats, or empty ones.
//
// A cumulative antenna rule has a copy of each gate for each metal. This way, none of the copies is built.
func MergeSelected(g *engine.Graph, bag *engine.Node, name string, merge func([]shape.Props) shape.Props) *engine.Node {
	var queries []*extraction
	for nodes, i := []*engine.Node{bag}, 0; i < len(nodes); i++ {
		x, selected := nodes[i].Maker.(*extraction)
		switch {
		case nodes[i].Empty() || slices.Contains(nodes[:i], nodes[i]):
		case nodes[i].Copies != nil:
			nodes = append(nodes, nodes[i].Copies...)
		case selected && (queries == nil || x.layer() == queries[0].layer()):
			queries = append(queries, x)
		default:
			return nil
		}
	}
	return g.Add(pickedKernel("merged nets "+name, queries, mergedPicks(queries, merge)))
}

func mergedPicks(queries []*extraction, merge func([]shape.Props) shape.Props) picksOfTile {
	return func(tile int) iter.Seq2[int32, shape.Props] {
		labels, width := 0, len(queries)
		for _, x := range queries {
			labels = max(labels, len(x.in(tile).members))
		}
		picked, verdicts, texts := make([]bool, labels), make([]verdict, labels*width), make([]shape.Props, width)
		for k, x := range queries {
			t := x.in(tile)
			texts[k] = shape.Props(t.props)
			for label, v := range t.picked {
				picked[label], verdicts[int(label)*width+k] = true, v
			}
		}
		return func(yield func(int32, shape.Props) bool) {
			known, sets := map[string]shape.Props{}, make([]shape.Props, width) // the pieces of a net have equal verdicts
			for label := range labels {
				if !picked[label] {
					continue
				}
				row := verdicts[label*width:][:width]
				props, found := known[string(flat.Bytes(row))]
				if !found {
					for k, v := range row {
						sets[k] = texts[k][v.from:v.to]
					}
					props = merge(sets)
					known[string(flat.Bytes(row))] = props
				}
				if !yield(int32(label), props) {
					return
				}
			}
		}
	}
}
