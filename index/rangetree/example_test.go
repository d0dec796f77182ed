package rangetree_test

import (
	"fmt"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/rangetree"
)

func Example() {
	pins := []geom.Point{{X: 10, Y: 10}, {X: 40, Y: 90}, {X: 50, Y: 20}}
	ix := rangetree.Build(pins)
	fmt.Println(ix.AppendSearch(nil, geom.Rect{MinX: 30, MinY: 0, MaxX: 60, MaxY: 50}))
	// Output: [2]
}

func ExampleLine() {
	widths := rangetree.BuildLine([]float64{0.48, 0.14, 1.6, 0.26})
	fmt.Println(widths.AppendRange(nil, 0.14, 0.5))
	// Output: [1 3 0]
}
