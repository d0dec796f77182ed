package main

import (
	"fmt"
	"os"
	"strings"
)

func Example() {
	fmt.Println(edit(strings.NewReader(`
		draw 0 0 100 20
		draw 100 0 120 300
		draw -500 -500 -400 -400
		find 100 10 100 10
		move 0 0 5 5 0 1000
		erase -450 -450 0 0
		find -2000 -2000 2000 2000
		move 0 1000 0 1000 2147483647 0
	`), os.Stdout))
	fmt.Println(edit(strings.NewReader("draw 0 0 1.5 2"), os.Stdout))
	// Output:
	// draw 0 (0,0;100,20)
	// draw 1 (100,0;120,300)
	// draw 2 (-500,-500;-400,-400)
	// find 0 (0,0;100,20)
	// find 1 (100,0;120,300)
	// move 0 (0,1000;100,1020)
	// erase 2 (-500,-500;-400,-400)
	// find 0 (0,1000;100,1020)
	// find 1 (100,0;120,300)
	// box 0 would leave the coordinate range
	// "draw 0 0 1.5 2" is not draw, find or erase X1 Y1 X2 Y2, or move X1 Y1 X2 Y2 DX DY
}
