package kdtree_test

import (
	"fmt"
	"log"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/kdtree"
)

func Example() {
	ix := kdtree.Build([]geom.Rect{
		{MinX: 0, MinY: 0, MaxX: 900, MaxY: 140},
		{MinX: 0, MinY: 280, MaxX: 900, MaxY: 420},
	})
	fmt.Println(ix.AppendSearch(nil, geom.Rect{MinX: 400, MinY: 200, MaxX: 500, MaxY: 300}))
	// Output: [1]
}

func ExamplePoints_AppendNearest() {
	tree, err := kdtree.BuildPoints([][]float64{{0, 0, 0}, {3, 4, 12}, {1, 2, 2}})
	if err != nil {
		log.Fatal(err)
	}
	nearest, err := tree.AppendNearest(nil, []float64{0, 0, 0}, 2)
	fmt.Println(nearest, err)
	// Output: [{0 0} {2 3}] <nil>
}
