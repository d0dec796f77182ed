package gdsread_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/layq/layq/gdsread"
	"github.com/layq/layq/layout"
)

func ExampleRead() {
	file, err := os.Open("../testdata/layouts/demo.gds")
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	metal1 := layout.Layer{Number: 68, Datatype: 20}
	l, err := gdsread.Read(context.Background(), file, gdsread.Options{Layers: func(l layout.Layer) bool { return l == metal1 }})
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(l.Unit(), l.Layers())
	// Output: 0.001 [68/20]
}
