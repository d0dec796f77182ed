package skewer_test

import (
	"fmt"
	"log"

	"github.com/layq/layq/index/skewer"
)

// The paper's application: a queue serves two classes of job at a rate whose
// formula depends on how many of each are waiting.
func Example_rateFunction() {
	regions := []skewer.Box[int]{
		{Min: []int{0, 0}, Max: []int{4, 4}},
		{Min: []int{4, 0}, Max: []int{20, 4}},
		{Min: []int{0, 4}, Max: []int{20, 20}},
	}
	rates := []func(a, b float64) float64{
		func(a, b float64) float64 { return a + b },         // a server for every job
		func(_, b float64) float64 { return 4 + b },         // the first class has run out of servers
		func(a, b float64) float64 { return 8 - (a+b)/100 }, // memory is short
	}
	ix, err := skewer.Build(regions)
	if err != nil {
		log.Fatal(err)
	}
	for _, jobs := range [][]int{{1, 2}, {10, 2}, {10, 15}, {20, 0}} {
		if region, ok := ix.Locate(jobs); ok {
			fmt.Println(jobs, rates[region](float64(jobs[0]), float64(jobs[1])))
		} else {
			fmt.Println(jobs, "is outside the model")
		}
	}
	// Output:
	// [1 2] 3
	// [10 2] 6
	// [10 15] 7.75
	// [20 0] is outside the model
}
