package oasiswrite_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/layq/layq"
	"github.com/layq/layq/oasiswrite"
)

func ExampleWrite() {
	chip, err := layq.Open(context.Background(), "../testdata/layouts/demo.gds")
	if err != nil {
		log.Fatal(err)
	}
	defer chip.Close()
	var file bytes.Buffer
	if err := oasiswrite.Write(context.Background(), &file, chip.Layout()); err != nil {
		log.Panic(err)
	}
	fmt.Printf("%s\n", file.Next(11))
	// Output: %SEMI-OASIS
}
