package geom_test

import (
	"fmt"

	"github.com/layq/layq/geom"
)

func Example() {
	wire := geom.Path{Spine: []geom.Point{{}, {X: 100}, {X: 100, Y: 100}}, Width: 20}
	outline, _ := wire.AppendOutline(nil)
	placed := geom.Place(geom.R90, geom.Point{X: 1000}).AppendPolygon(nil, outline)

	fmt.Println(placed.Bounds(), placed.Area())
	fmt.Println(placed.Touches(geom.Rect{MinX: 900, MaxX: 950, MaxY: 50}))
	// Output:
	// (900,0;1010,110) 4000
	// false
}
