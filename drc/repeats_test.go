package drc_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// repeated returns a random cell in an array that lies across both axes, with a few stray shapes and a long wire.
// The array's first element starts the layout, so tiles whose side is the pitch follow it.
func repeated(t *testing.T, seed uint64, pitch int32, options layouttest.Options) *layout.Cell {
	b, rng := layout.Builder{Unit: unit}, rand.New(rand.NewPCG(seed, 2))
	element, top := b.Cell("element"), b.Cell("top")
	s := sample(t, seed, options)
	fold := func(p geom.Point) geom.Transform {
		return geom.Place(geom.R0, geom.Point{X: rng.Int32N(pitch) - p.X, Y: rng.Int32N(pitch) - p.Y})
	}
	for _, shape := range s.Shapes {
		element.Polygon(shape.Layer, fold(shape.Outline.Bounds().Min()).AppendPolygon(nil, shape.Outline))
	}
	for _, label := range s.Labels {
		element.Label(label.Layer, label.Text, fold(label.At).Point(label.At))
	}
	const columns, rows = 8, 4
	corner := geom.Point{X: -2*pitch - 1, Y: -pitch}
	top.PlaceArray(element, geom.Place(geom.R0, corner), layout.Array{Columns: columns, Rows: rows, Column: geom.Point{X: pitch}, Row: geom.Point{Y: pitch}})
	top.Box(metal, box(corner.X, rng.Int32N(pitch), columns*pitch-rng.Int32N(3*pitch), 2))
	for layer := range uint32(2) {
		top.Box(layout.Layer{Number: layer + 1}, box(corner.X+rng.Int32N(columns*pitch), corner.Y+rng.Int32N(rows*pitch), 3, 9))
	}
	return layouttest.Build(t, &b, "top")
}

func TestTilesThatRepeatGiveTheMarkersOfOneTile(t *testing.T) {
	operations := slices.Concat(wholeTable(t), farReaching())
	for _, s := range slices.Concat(relationShortcuts(), sizingShortcuts(), termShortcuts(), pairShortcuts(), netShortcuts()) {
		operations = append(operations, operation{name: "quick " + s.name, result: s.quick})
	}
	deck := deckOf(operations)
	for name, options := range map[string]layouttest.Options{
		"rectilinear": {Size: 8, Cells: 2, Shapes: 2, TopShapes: 24, Placements: 1},
		"slanted":     {Size: 8, Cells: 2, Shapes: 2, TopShapes: 8, Placements: 1, Slanted: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range seeds(1) {
				pitch := 97 + int32(seed%7)
				top := repeated(t, seed, pitch, options)
				got := run(t, top, deck, drc.Options{Tile: float64(pitch) * unit, Threads: 2})
				sameMarkers(t, fmt.Sprint("seed ", seed), got, run(t, top, deck, drc.Options{}))
			}
		})
	}
}
