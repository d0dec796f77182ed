package engine_test

import (
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/enginetest"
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
