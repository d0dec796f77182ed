package layq_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// This takes a block into a new layout, places it twice, and writes that.
func Example_assembler() {
	ctx := context.Background()
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	block, err := layq.Open(ctx, "testdata/layouts/demo-clean.gds")
	check(err)

	editor := layout.NewEditor(nil)
	check(editor.Take(layout.Mapping{Name: func(name string) string { return "core_" + name }}, block.Cell))
	check(editor.AddCell("chip"))
	for i := range int32(2) {
		at := geom.Point{X: i * 100_000}
		name := layout.Property{Name: "1", Values: []any{fmt.Sprint("core", i)}}
		_, err := editor.Place("chip", "core_"+block.Name(), geom.Place(geom.R0, at), name)
		check(err)
	}

	folder, err := os.MkdirTemp("", "assembler")
	check(err)
	defer os.RemoveAll(folder)
	check(layq.Write(ctx, filepath.Join(folder, "chip.oas"), editor.Layout()))

	chip, err := layq.Open(ctx, filepath.Join(folder, "chip.oas"))
	check(err)
	for placement, err := range chip.Placements(ctx, geom.Everywhere()) {
		check(err)
		fmt.Println(placement.Cell.Name(), placement.Transform.Point(geom.Point{}), placement.Properties())
	}
	// Output:
	// core_demo 0,0 [{1 [core0]}]
	// core_demo 100000,0 [{1 [core1]}]
}
