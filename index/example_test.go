package index_test

import (
	"fmt"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/index/rtree"
)

// Code written for the interface works with any index.
func ExampleEditor() {
	pad, wire := geom.Rect{MaxX: 100, MaxY: 100}, geom.Rect{MinX: 100, MaxX: 900, MaxY: 20}
	for _, ix := range []index.Editor{dynbucket.New(), rtree.New()} {
		ix.Insert(pad, 1)
		ix.Insert(wire, 2)
		ix.Delete(pad, 1)
		fmt.Println(ix.AppendSearch(nil, pad))
	}
	// Output:
	// [2]
	// [2]
}
