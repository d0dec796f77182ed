package polygon_test

import (
	"context"
	"fmt"
	"log"

	"github.com/layq/layq"
	"github.com/layq/layq/drc/polygon"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// Where in a window is there room for more metal, 140 units clear of what is drawn?
func Example() {
	ctx := context.Background()
	chip, err := layq.Open(ctx, "../../testdata/layouts/demo.gds")
	if err != nil {
		log.Fatal(err)
	}
	window := geom.Rect{MinX: 43000, MinY: 2000, MaxX: 46000, MaxY: 4000}
	metal := polygon.Layer(chip.Cell, layout.Layer{Number: 68, Datatype: 20})
	free, err := polygon.Boxes(window).Not(metal.Sized(140)).Polygons(ctx, window)
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range free {
		fmt.Println(p.Hull)
	}
	// Output:
	// (43000,2000;43000,2340;46000,2340;46000,2000)
	// (43000,3100;43000,4000;46000,4000;46000,3100;44900,3100;44900,3500;44020,3500;44020,3100)
}

func ExampleOf() {
	plate := polygon.Of(polygon.Polygon{Hull: geom.Polygon{{X: 0, Y: 0}, {X: 100, Y: 0}, {X: 0, Y: 100}}})
	slot := polygon.Boxes(geom.Rect{MinX: 10, MinY: 10, MaxX: 40, MaxY: 20})
	fmt.Println(plate.Not(slot).Polygons(context.Background(), geom.Everywhere()))
	// Output: [{(0,0;0,100;100,0) [(10,10;40,10;40,20;10,20)]}] <nil>
}
