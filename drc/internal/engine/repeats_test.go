package engine_test

import (
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/enginetest"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// cuts draws a grid of small squares, 8 units apart.
func cuts(d *layout.Draft, columns, rows int32) *layout.Draft {
	for i := range columns * rows {
		d.Box(layout.Layer{}, geom.Rect{MinX: i % columns * 8, MinY: i / columns * 8, MaxX: i%columns*8 + 3, MaxY: i/columns*8 + 3})
	}
	return d
}

func TestRepeatsAreComputedOnce(t *testing.T) {
	for name, c := range map[string]struct {
		draw   func(b *layout.Builder, top *layout.Draft)
		shapes int
	}{
		"an array": {func(b *layout.Builder, top *layout.Draft) {
			top.PlaceArray(cuts(b.Cell("bit"), 5, 4), geom.Transform{}, layout.Array{
				Columns: 400, Rows: 100, Column: geom.Point{X: 40}, Row: geom.Point{Y: 32},
			})
		}, 400 * 100 * 20},
		"single placements, every other one mirrored": {func(b *layout.Builder, top *layout.Draft) {
			bit := cuts(b.Cell("bit"), 5, 4)
			for i := range int32(400 * 100) {
				x, y := i%400*40, i/400*32
				if i/400%2 == 0 {
					top.Place(bit, geom.Place(geom.R0, geom.Point{X: x, Y: y}))
				} else {
					top.Place(bit, geom.NewTransform(true, 0, 1, geom.Point{X: x, Y: y + 28}))
				}
			}
		}, 400 * 100 * 20},
		"copies of a large cell": {func(b *layout.Builder, top *layout.Draft) {
			pad := cuts(b.Cell("pad"), 200, 340)
			for i := range int32(12) {
				top.Place(pad, geom.Place(geom.R0, geom.Point{X: i*2000 + i*i*7}))
			}
		}, 12 * 200 * 340},
	} {
		for _, movable := range []bool{true, false} {
			t.Run(fmt.Sprint(name, ", movable ", movable), func(t *testing.T) {
				b := layout.Builder{Unit: enginetest.Unit}
				c.draw(&b, b.Cell("top"))
				g := engine.NewGraph(engine.Settings{Unit: enginetest.Unit, Threads: 1})
				src, err := g.Source(model.Unwrap(layouttest.Build(t, &b, "top")), geom.Transform{})
				if err != nil {
					t.Fatal(err)
				}
				var computed atomic.Int64
				n := copyOf(g, "copy", g.Layer(&source.Layer{Source: src}, shape.Polygons), 0, &computed)
				n.Movable = movable
				if count, err := g.Count(t.Context(), n); count != c.shapes || err != nil {
					t.Errorf("got %d shapes, %v; want %d", count, err, c.shapes)
				}
				if tiles := int64(len(g.Tiling().Tiles)); (2*computed.Load() < tiles) != movable {
					t.Errorf("%d of %d tiles were computed", computed.Load(), tiles)
				}
			})
		}
	}
}

// Two rails run through a row of fillers, and a tap at the far end touches one. No filler's own surroundings tell which.
func TestTilesRepeatThoughTheirPolygonsLeaveThem(t *testing.T) {
	const fillers, width = 1200, 80
	b, metal, tap := layout.Builder{Unit: enginetest.Unit}, layout.Layer{Number: 1}, layout.Layer{Number: 2}
	filler, top := cuts(b.Cell("filler"), 10, 250), b.Cell("top")
	rails := enginetest.Boxes{{MinY: 100, MaxX: width, MaxY: 140}, {MinY: 300, MaxX: width, MaxY: 340}}
	filler.Box(metal, rails[0])
	filler.Box(metal, rails[1])
	for i := range int32(fillers) {
		top.Place(filler, geom.Place(geom.R0, geom.Point{X: i * width}))
	}
	top.Box(tap, geom.Rect{MinX: fillers*width - 9, MinY: 310, MaxX: fillers*width - 5, MaxY: 320})

	g := engine.NewGraph(engine.Settings{Unit: enginetest.Unit, Threads: 1, Growing: true})
	src, err := g.Source(model.Unwrap(layouttest.Build(t, &b, "top")), geom.Transform{})
	if err != nil {
		t.Fatal(err)
	}
	layer := func(l layout.Layer) *engine.Node {
		id, _ := src.Top.Layout.LayerID(model.Layer(l))
		return g.Merged(g.Layer(&source.Layer{Source: src, ID: id}, shape.Polygons))
	}
	tapped := g.Select(engine.Selection{Key: engine.KeyOf("tapped"), Of: layer(metal), Against: layer(tap),
		Picks: func(_ *shape.Facts, relation region.Relation) (picked, settled bool) {
			return relation&region.Overlaps != 0, relation&region.Overlaps != 0
		}})
	var computed atomic.Int64
	k := engine.On(tapped, engine.KeyOf("marks"), shape.Labels)
	k.Shapes = func(s *engine.Scope, window geom.Rect, marks []shape.Shape) []shape.Shape {
		computed.Add(1)
		for _, e := range s.Patch(tapped, window).H {
			if e.At < 300 {
				marks = append(marks, s.Arena.Of(window.Min()))
			}
		}
		return marks
	}
	marks, err := run(t, g, g.Add(k), engine.Job{})
	if tiles := int64(len(g.Tiling().Tiles)); len(marks) > 0 || err != nil || computed.Load() == 0 || 8*computed.Load() > tiles {
		t.Errorf("%d of %d tiles were computed, with %d marks on the wrong rail; %v", computed.Load(), tiles, len(marks), err)
	}
}

// firstCorners returns how many of a layer's polygons pass a test, by marks that lie at their lower left corners.
func firstCorners(t *testing.T, g *engine.Graph, of *engine.Node, movable bool, passes func(geom.Rect) bool) int {
	marks, err := run(t, g, g.Each(engine.Each{
		Key: engine.KeyOf("first corners"), Kind: shape.Labels, Subject: of, Movable: movable,
		Do: func(v *engine.Visit, s *shape.Shape) {
			if passes(s.Bounds) {
				v.Emit(v.Arena.Of(s.Bounds.Min()))
			}
		},
	}), engine.Job{})
	if err != nil {
		t.Fatal(err)
	}
	return len(marks)
}

// Each comb has so many points that the tiles share what it gives.
func TestWhatMindsItsPlaceDoesNotRepeatOnLargePolygons(t *testing.T) {
	const combs, pitch = 8, 500
	var boxes enginetest.Boxes
	for y := int32(10); y < combs*pitch; y += pitch {
		boxes = append(boxes, geom.Rect{MinX: 10, MinY: y, MaxX: 160, MaxY: y + 4})
		for x := int32(10); x < 160; x += 6 {
			boxes = append(boxes, geom.Rect{MinX: x, MinY: y, MaxX: x + 3, MaxY: y + 9})
		}
	}
	g, nodes := enginetest.Graph(t, engine.Settings{Tile: 50 * enginetest.Unit, Threads: 1}, boxes)
	if count := firstCorners(t, g, g.Merged(nodes[0]), false, func(r geom.Rect) bool { return r.MinY/pitch%2 == 0 }); count != combs/2 {
		t.Errorf("%d combs are marked, want %d", count, combs/2)
	}
}

// One of the wires ends just where the surroundings of its first tile do, and there it looks like all the longer ones.
func TestAWireThatEndsWithTheSurroundingsIsNotTakenForALongerOne(t *testing.T) {
	const wires, pitch = 160, 200
	var boxes enginetest.Boxes
	for i := range int32(wires) {
		boxes = append(boxes, geom.Rect{MinX: 110, MinY: i*pitch + 10, MaxX: 150 + i, MaxY: i*pitch + 14})
	}
	boxes = append(boxes, geom.Rect{MinY: -pitch, MaxX: 1, MaxY: 1 - pitch})
	g, nodes := enginetest.Graph(t, engine.Settings{Tile: 50 * enginetest.Unit, Threads: 1}, boxes)
	if count := firstCorners(t, g, nodes[0], true, func(r geom.Rect) bool { return r.Width()%2 == 0 }); count != wires/2 {
		t.Errorf("%d wires are marked, want %d", count, wires/2)
	}
}
