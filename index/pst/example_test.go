package pst_test

import (
	"fmt"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/pst"
)

// An interval is the point (start, end), so those that hold 25 start at or
// before it and end at or after it.
func Example() {
	intervals := []geom.Point{{X: 0, Y: 10}, {X: 5, Y: 30}, {X: 26, Y: 40}}
	fmt.Println(pst.Build(intervals).AppendAbove(nil, 0, 25, 25))
	// Output: [1]
}
