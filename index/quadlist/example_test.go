package quadlist_test

import (
	"fmt"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/quadlist"
)

func Example() {
	rail := geom.Rect{MinX: -5000, MinY: 0, MaxX: 5000, MaxY: 48}
	via := geom.Rect{MinX: 100, MinY: 10, MaxX: 130, MaxY: 40}
	ix := quadlist.New()
	ix.Insert(rail, 7)
	ix.Insert(via, 8)
	ix.Delete(rail, 7)
	fmt.Println(ix.AppendSearch(nil, geom.Rect{MaxX: 100, MaxY: 100}))
	// Output: [8]
}
