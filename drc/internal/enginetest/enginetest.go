// Package enginetest makes random layouts of boxes for the tests of the engine
// and its kernels, with the brute force that boxes allow.
package enginetest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// Unit is so coarse that the engine's margins are smaller than the boxes.
const Unit = 0.125

// Tiles are the sides to try, in micrometres: one tile, and then many.
var Tiles = []float64{0, 17 * Unit, 50 * Unit}

// Boxes are the shapes of one layer.
type Boxes []geom.Rect

// Random returns some layers of wires and cuts, in a square about 200 units wide.
func Random(seed uint64, layers, boxes int) []Boxes {
	rng, all := rand.New(rand.NewPCG(seed, 0)), make([]Boxes, layers)
	for i := range all {
		for range boxes {
			x, y, sides := rng.Int32N(200)-60, rng.Int32N(200)-60, [2]int32{1 + rng.Int32N(5), 1 + rng.Int32N(5)}
			if rng.IntN(2) == 0 {
				sides[rng.IntN(2)] += rng.Int32N(50)
			}
			all[i] = append(all[i], geom.Rect{MinX: x, MinY: y, MaxX: x + sides[0], MaxY: y + sides[1]})
		}
	}
	return all
}

// Graph returns a graph on a layout of some layers, and their nodes, unmerged.
func Graph(t testing.TB, settings engine.Settings, layers ...Boxes) (*engine.Graph, []*engine.Node) {
	t.Helper()
	b := layout.Builder{Unit: Unit}
	for i, boxes := range layers {
		for _, r := range boxes {
			b.Cell("top").Box(layout.Layer{Number: uint32(i)}, r)
		}
	}
	top := model.Unwrap(layouttest.Build(t, &b, "top"))
	settings.Unit = Unit
	g := engine.NewGraph(settings)
	t.Cleanup(g.Close)
	src, err := g.Source(top, geom.Transform{})
	if err != nil {
		t.Fatal(err)
	}
	nodes := make([]*engine.Node, len(layers))
	for i := range nodes {
		id, _ := top.Layout.LayerID(model.Layer{Number: uint32(i)})
		nodes[i] = g.Layer(&source.Layer{Source: src, ID: id}, shape.Polygons)
	}
	return g, nodes
}

// Shapes returns all shapes of a node.
func Shapes(t testing.TB, g *engine.Graph, n *engine.Node) []shape.Shape {
	t.Helper()
	shapes, err := g.Shapes(t.Context(), n)
	if err != nil {
		t.Fatal(err)
	}
	return shapes
}

// Touches reports whether any of the boxes shares a point with any of the others.
func (b Boxes) Touches(others Boxes) bool {
	return slices.ContainsFunc(b, func(r geom.Rect) bool { return slices.ContainsFunc(others, r.Touches) })
}

// Polygons groups the boxes that merge.
func (b Boxes) Polygons() (polygons []Boxes) {
	for _, r := range b {
		joined := Boxes{r}
		polygons = slices.DeleteFunc(polygons, func(polygon Boxes) bool {
			touches := polygon.Touches(Boxes{r})
			if touches {
				joined = append(joined, polygon...)
			}
			return touches
		})
		polygons = append(polygons, joined)
	}
	return polygons
}

// Squares returns the lower left corners of the unit squares that the boxes cover.
func (b Boxes) Squares() map[geom.Point]bool {
	squares := map[geom.Point]bool{}
	for _, r := range b {
		for x := r.MinX; x < r.MaxX; x++ {
			for y := r.MinY; y < r.MaxY; y++ {
				squares[geom.Point{X: x, Y: y}] = true
			}
		}
	}
	return squares
}

// Facts returns the bounds, area and perimeter of the boxes, merged.
func (b Boxes) Facts() shape.Facts {
	facts, squares := shape.Facts{Bounds: geom.Nowhere()}, b.Squares()
	for _, r := range b {
		facts.Bounds = facts.Bounds.Union(r)
	}
	for p := range squares {
		facts.TwiceArea += 2
		for _, beside := range [4]geom.Point{{X: p.X - 1, Y: p.Y}, {X: p.X + 1, Y: p.Y}, {X: p.X, Y: p.Y - 1}, {X: p.X, Y: p.Y + 1}} {
			if !squares[beside] {
				facts.Perimeter += shape.UnitLength
			}
		}
	}
	return facts
}

// SamePolygons fails a test unless the shapes are those that the groups of boxes merge into.
func SamePolygons(t testing.TB, got []shape.Shape, want []Boxes) {
	t.Helper()
	surplus := map[shape.Facts]int{}
	for _, polygon := range got {
		facts := polygon.Facts()
		facts.Turns = 0
		surplus[facts]++
	}
	for _, boxes := range want {
		surplus[boxes.Facts()]--
	}
	for facts, count := range surplus {
		if count != 0 {
			t.Fatalf("of %d polygons, where %d are wanted, %+d are like %+v", len(got), len(want), count, facts)
		}
	}
}
