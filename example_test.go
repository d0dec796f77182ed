package layq_test

import (
	"context"
	"fmt"
	"log"

	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

func ExampleOpen() {
	chip, err := layq.Open(context.Background(), "testdata/layouts/demo.gds")
	if err != nil {
		log.Fatal(err)
	}
	defer chip.Close()
	metal1 := layout.Layer{Number: 68, Datatype: 20}
	for shape := range chip.Window(geom.Rect{MaxX: 400, MaxY: 300}, metal1) {
		fmt.Println(shape.Kind, shape.Bounds, "in", shape.Cell.Name())
	}
	// Output:
	// box (-2800,-240;75900,240) in demo
	// box (0,-240;460,240) in tap
}
