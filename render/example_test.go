package render_test

import (
	"context"
	"fmt"
	"log"

	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/render"
)

func Example() {
	ctx := context.Background()
	chip, err := layq.Open(ctx, "../testdata/layouts/demo.gds")
	if err != nil {
		log.Fatal(err)
	}
	window := geom.Rect{MaxX: 20_000, MaxY: 10_000}
	picture, err := render.New(chip.Cell).Image(ctx, render.Options{Window: &window, Size: 400, Bare: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(picture.Bounds())
	chip.Close()
	// Output: (0,0)-(400,200)
}
