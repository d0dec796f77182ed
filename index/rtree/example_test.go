package rtree_test

import (
	"fmt"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/rtree"
)

func Example() {
	pad := geom.Rect{MinX: 0, MinY: 0, MaxX: 600, MaxY: 600}
	via := geom.Rect{MinX: 100, MinY: 100, MaxX: 130, MaxY: 130}
	ix := rtree.New(rtree.MinEntries(2), rtree.MaxEntries(4))
	ix.Insert(pad, 7)
	ix.Insert(via, 8)
	fmt.Println(ix.AppendEqual(nil, via))
	fmt.Println(ix.AppendSearch(nil, geom.Rect{MinX: 500, MinY: 500, MaxX: 700, MaxY: 700}))
	// Output:
	// [8]
	// [7]
}
