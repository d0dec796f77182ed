package dynbucket_test

import (
	"fmt"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

func Example() {
	shapes := []geom.Rect{
		{MinX: 0, MinY: 0, MaxX: 90_000, MaxY: 480},    // a rail
		{MinX: 500, MinY: 155, MaxX: 670, MaxY: 325},   // a via on it
		{MinX: 500, MinY: 900, MaxX: 640, MaxY: 4_000}, // a wire
	}
	ix := dynbucket.Build(shapes)

	ids := ix.AppendSearch(nil, geom.Rect{MinX: 400, MinY: 100, MaxX: 800, MaxY: 600})
	slices.Sort(ids)
	fmt.Println(ids)
	// Output: [0 1]
}

func ExampleIndex_Insert() {
	ix := dynbucket.New()
	before := geom.Rect{MinX: -70, MinY: -70, MaxX: 70, MaxY: 70}
	after := geom.Rect{MinX: 930, MinY: -70, MaxX: 1070, MaxY: 70}
	ix.Insert(before, 42)

	// To move a shape, delete it and insert it again.
	ix.Delete(before, 42)
	ix.Insert(after, 42)
	fmt.Println(ix.Count(before), ix.Count(after))
	// Output: 0 1
}

func ExampleIndex_Search() {
	ix := dynbucket.Build([]geom.Rect{{MaxX: 100, MaxY: 100}, {MinX: 300, MaxX: 400, MaxY: 100}})
	for id := range ix.Search(geom.Rect{MinX: 250, MaxX: 300, MaxY: 50}) {
		fmt.Println("blocked by", id)
		break // the rest is never scanned
	}
	// Output: blocked by 1
}
