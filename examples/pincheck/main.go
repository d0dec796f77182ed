// Pincheck is a check that no deck can express. It finds the pin labels of a
// sky130 layout that lie on no metal, and so would name no net.
//
//	go run ./examples/pincheck testdata/layouts/demo.gds
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// From li1 to met5, a label on datatype 5 names the shape beneath it on datatype 20.
const (
	li1, met5     = 67, 72
	text, drawing = 5, 20
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: pincheck FILE")
		os.Exit(2)
	}
	floating, err := check(context.Background(), os.Args[1], os.Stdout)
	if err != nil {
		fmt.Fprintln(os.Stderr, "pincheck:", err)
		os.Exit(2)
	}
	os.Exit(min(floating, 1))
}

func check(ctx context.Context, path string, out io.Writer) (floating int, err error) {
	chip, err := layq.Open(ctx, path, layq.Layers(func(l layout.Layer) bool { return li1 <= l.Number && l.Number <= met5 }))
	if err != nil {
		return 0, err
	}
	defer chip.Close()
	pins, unit := 0, chip.Layout().Unit()
	for label, err := range chip.Labels(ctx, geom.Everywhere()) {
		if err != nil {
			return 0, err
		}
		if label.Layer.Datatype != text {
			continue
		}
		pins++
		metal := layout.Layer{Number: label.Layer.Number, Datatype: drawing}
		beneath, err := chip.Count(ctx, layout.Query{Window: geom.RectOf(label.At, label.At), Layers: []layout.Layer{metal}})
		if err != nil {
			return 0, err
		}
		if beneath == 0 {
			floating++
			fmt.Fprintf(out, "%q of %q at %.3f,%.3f um is not on %v\n",
				label.Text, label.Cell.Name(), float64(label.At.X)*unit, float64(label.At.Y)*unit, metal)
		}
	}
	if pins == 0 {
		return 0, errors.New(path + " has no sky130 pin labels, so nothing was checked")
	}
	fmt.Fprintf(out, "%d of %d pin labels lie on no metal\n", floating, pins)
	return floating, nil
}
