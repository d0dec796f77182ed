package quadtree_test

import (
	"fmt"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/quadtree"
)

func Example() {
	vias := quadtree.Build([]geom.Point{{X: 0, Y: 0}, {X: 500, Y: 0}, {X: 620, Y: 90}})
	fmt.Println(vias.AppendSearch(nil, geom.Rect{MaxX: 100, MaxY: 100}))
	for a, b := range vias.Collisions(150) {
		fmt.Println(a, "touches", b)
	}
	// Output:
	// [0]
	// 1 touches 2
}

func ExampleRegion() {
	rows := []string{
		"##..",
		"##..",
		"....",
		"...#",
	}
	region := quadtree.BuildRegion(geom.Rect{MaxX: 3, MaxY: 3}, func(p geom.Point) bool { return rows[p.Y][p.X] == '#' })
	for block := range region.Blocks(geom.Everywhere()) {
		fmt.Println(block)
	}
	// Output:
	// (0,0;1,1)
	// (3,3;3,3)
}
