package gdswrite_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

func ExampleWrite() {
	var b layout.Builder
	b.Cell("top").Box(layout.Layer{Number: 68, Datatype: 20}, geom.Rect{MaxX: 1000, MaxY: 140})
	l, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := gdswrite.Write(context.Background(), &file, l); err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Len(), "bytes")
	// Output: 170 bytes
}
