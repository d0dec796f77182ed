package nets_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/enginetest"
	"github.com/layq/layq/drc/internal/nets"
	"github.com/layq/layq/drc/internal/shape"
)

// A net is its polygons, by layer.
type net [4][]enginetest.Boxes

func bruteForce(layers []enginetest.Boxes, stack nets.Stack) (all []net) {
	connected := func(n net, layer int, polygon enginetest.Boxes) bool {
		for _, link := range stack.Links {
			if slices.Contains(link[:], layer) && slices.ContainsFunc(n[link[0]+link[1]-layer], polygon.Touches) {
				return true
			}
		}
		return slices.ContainsFunc(stack.Globals, func(global []int) bool { return global[0] == layer && len(n[layer]) > 0 })
	}
	for layer, boxes := range layers {
		for _, polygon := range boxes.Polygons() {
			var joined net
			joined[layer] = append(joined[layer], polygon)
			all = slices.DeleteFunc(all, func(n net) bool {
				if !connected(n, layer, polygon) {
					return false
				}
				for i := range n {
					joined[i] = append(joined[i], n[i]...)
				}
				return true
			})
			all = append(all, joined)
		}
	}
	return all
}

func TestNetsAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(4) {
		layers := enginetest.Random(seed, 4, 90)
		stack := nets.Stack{Links: [][2]int{{0, 1}, {2, 1}}}
		if seed%2 == 1 {
			stack.Links, stack.Globals = append(stack.Links, [2]int{2, 3}), [][]int{{3}}
		}
		want := map[nets.Sum][]enginetest.Boxes{} // the polygons of layer 0, by what their net has on layer 2
		count := 0
		for _, n := range bruteForce(layers, stack) {
			if facts := slices.Concat(n[2]...).Facts(); facts.TwiceArea > 0 && len(n[0]) > 0 {
				sum := nets.Sum{TwiceArea: facts.TwiceArea, Perimeter: facts.Perimeter}
				want[sum], count = append(want[sum], n[0]...), count+1
			}
		}
		for _, tile := range enginetest.Tiles {
			t.Run(fmt.Sprintf("seed %d, tile %g", seed, tile), func(t *testing.T) {
				g, nodes := enginetest.Graph(t, engine.Settings{Tile: tile}, layers...)
				stack.Layers = nil
				for _, n := range nodes {
					stack.Layers = append(stack.Layers, g.Merged(n))
				}
				picked := nets.Select(g, stack, nets.Query{Measured: []int{2}, Tagged: true, Pick: func(n *nets.Net) (props shape.Props, picked bool) {
					props = props.With("id", n.ID()).With("area", n.Sums[0].TwiceArea)
					return props.With("perimeter", int64(n.Sums[0].Perimeter)), n.Sums[0].TwiceArea > 0
				}})
				got, ids := map[nets.Sum][]shape.Shape{}, map[any]bool{}
				for _, s := range enginetest.Shapes(t, g, picked) {
					sum := nets.Sum{TwiceArea: s.Props.Get("area").(int64), Perimeter: shape.Length(s.Props.Get("perimeter").(int64))}
					got[sum], ids[s.Props.Get("id")] = append(got[sum], s), true
				}
				if len(ids) != count || len(got) != len(want) || count == 0 {
					t.Fatalf("%d nets with %d sums, want %d with %d", len(ids), len(got), count, len(want))
				}
				for sum, polygons := range want {
					enginetest.SamePolygons(t, got[sum], polygons)
				}
			})
		}
	}
}
