package main

import (
	"context"
	"fmt"
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// raceSlanted times checks of slanted shapes against checks of as many edges that are parallel to the axes.
func (t *track) raceSlanted(ctx context.Context) error {
	if err := t.buildLayq(ctx); err != nil {
		return err
	}
	for _, work := range []struct {
		name string
		size int
		draw func(size int, slanted bool) []geom.Polygon
	}{{"wires", 2000, longWires}, {"wires", 20_000, longWires}, {"pads", 200_000, pads}, {"points", 200_000, circle}} {
		straight, err := t.checkPolygons(ctx, work.draw(work.size, false))
		if err != nil {
			return err
		}
		slanted, err := t.checkPolygons(ctx, work.draw(work.size, true))
		if err != nil {
			return err
		}
		t.printRatio(fmt.Sprint(work.size, " ", work.name), "without slants", straight, slanted)
	}
	return nil
}

// checkPolygons returns the seconds that some checks take. The polygons must pass them.
func (t *track) checkPolygons(ctx context.Context, polygons []geom.Polygon) (seconds float64, err error) {
	path, err := t.generate(ctx, "polygons.gds", func() (*layout.Layout, error) {
		var b layout.Builder
		for _, polygon := range polygons {
			b.Cell("top").Polygon(layout.Layer{Number: 1}, polygon)
		}
		return b.Build()
	})
	if err != nil {
		return 0, err
	}
	_, seconds, err = t.layq(ctx, "drc", path, "-e", "layer(1, 0).width(0.14)", "-e", "layer(1, 0).space(0.14)")
	return seconds, err
}

// longWires returns parallel wires that are a millimetre high, upright or at 45 degrees.
func longWires(count int, slanted bool) (wires []geom.Polygon) {
	const pitch, width, height = 600, 280, 1_000_000
	lean := int32(0)
	if slanted {
		lean = height
	}
	for i := range int32(count) {
		x := i * pitch
		wires = append(wires, geom.Polygon{
			{X: x, Y: -width}, {X: x + width, Y: -width}, {X: x + width}, {X: x + width + lean, Y: height},
			{X: x + width + lean, Y: height + width}, {X: x + lean, Y: height + width}, {X: x + lean, Y: height}, {X: x},
		})
	}
	return wires
}

// pads returns a grid of polygons with eight corners: octagons, or squares with two corners notched.
func pads(count int, slanted bool) (grid []geom.Polygon) {
	const pitch, side, cut = 1500, 1000, 300
	pad := geom.Polygon{
		{X: cut}, {X: side}, {X: side, Y: side - cut}, {X: side - cut, Y: side - cut}, {X: side - cut, Y: side}, {Y: side},
		{Y: cut}, {X: cut, Y: cut},
	}
	if slanted {
		pad = geom.Polygon{
			{X: cut}, {X: side - cut}, {X: side, Y: cut}, {X: side, Y: side - cut}, {X: side - cut, Y: side}, {X: cut, Y: side},
			{Y: side - cut}, {Y: cut},
		}
	}
	across := int64(math.Sqrt(float64(count)))
	for i := range int64(count) {
		grid = append(grid, geom.Transform{}.Moved(i%across*pitch, i/across*pitch).AppendPolygon(nil, pad))
	}
	return grid
}

// circle returns a disc of a millimetre's radius, whose outline is smooth or a staircase.
func circle(points int, slanted bool) []geom.Polygon {
	const radius = 1e6
	if !slanted {
		points /= 2
	}
	at := func(i int) geom.Point {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(points))
		return geom.Point{X: int32(math.Round(radius * cos)), Y: int32(math.Round(radius * sin))}
	}
	var outline geom.Polygon
	for i := range points {
		outline = append(outline, at(i))
		if !slanted {
			outline = append(outline, geom.Point{X: at(i + 1).X, Y: at(i).Y})
		}
	}
	return []geom.Polygon{outline}
}
