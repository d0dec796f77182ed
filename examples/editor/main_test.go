package main

import (
	"context"
	"fmt"
	"os"
	"strings"
)

func Example() {
	const file = "../../testdata/layouts/demo-clean.gds"
	fmt.Println(edit(context.Background(), file, "sky130", strings.NewReader(`
		check
		draw 72/20 9000 9000 9100 9100
		erase 72/20 9000 9000 9000 9000
		undo
		undo
		shift 9000 9000 9000 9000 35 -20
		undo
	`), os.Stdout))
	fmt.Println(edit(context.Background(), file, "sky130", strings.NewReader("draw 68/20 0 0 1.5 2"), os.Stdout))
	// Output:
	// 0
	// 3
	// 0
	// 3
	// 0
	// 47
	// 0
	// <nil>
	// "draw 68/20 0 0 1.5 2": draw takes L/D X1 Y1 X2 Y2: expected space in input to match format
}
