package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// raceRepeats times the check of an array against that of the same shapes, flat.
func (t *track) raceRepeats(ctx context.Context) error {
	if err := t.buildLayq(ctx); err != nil {
		return err
	}
	const columns, rows, pitch, wires = 500, 250, 2400, 16
	wire := func(i, x, y int32) geom.Rect {
		x, y = x+i%4*600, y+i/4*600
		return geom.Rect{MinX: x, MinY: y, MaxX: x + 150 + 20*i, MaxY: y + 450 - 20*i}
	}
	var verdicts [2][]byte
	var seconds [2]float64
	for side, flat := range []bool{true, false} {
		path, err := t.generate(ctx, "array.gds", func() (*layout.Layout, error) {
			var b layout.Builder
			drawn, copies := b.Cell("top"), int32(columns*rows)
			if !flat {
				drawn, copies = b.Cell("bit"), 1
				b.Cell("top").PlaceArray(drawn, geom.Transform{}, layout.Array{
					Columns: columns, Rows: rows, Column: geom.Point{X: pitch}, Row: geom.Point{Y: pitch},
				})
			}
			for i := range copies * wires {
				drawn.Box(layout.Layer{Number: 1}, wire(i%wires, i/wires%columns*pitch, i/wires/columns*pitch))
			}
			return b.Build()
		})
		if err != nil {
			return err
		}
		printed, took, err := t.layq(ctx, "drc", path, "-e", "layer(1, 0).width(0.14)", "-e", "layer(1, 0).space(0.14)",
			"-e", "layer(1, 0).with_area(0, 0.06)")
		if err != nil {
			return err
		}
		verdicts[side], seconds[side] = printed, took
	}
	if !bytes.Equal(verdicts[0], verdicts[1]) {
		return errors.New("the array and the flat shapes have different verdicts")
	}
	t.printRatio(fmt.Sprint(columns*rows, " cells"), "flat", seconds[0], seconds[1])
	return nil
}
