package oasisread_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/layq/layq/oasisread"
)

func ExampleRead() {
	file := strings.NewReader("%SEMI-OASIS\r\n" +
		"\x01\x031.0\x00\xe8\x07\x01" + // START: 1000 units a micrometre
		"\x0e\x03top" + // CELL
		"\x14\x67\x44\x14\x0a\x05\x02\x62\x14" + // RECTANGLE on 68/20, 10 by 5, and 100 of them 20 apart
		"\x02" + strings.Repeat("\x00", 14)) // END
	l, err := oasisread.Read(context.Background(), file, oasisread.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", l.Tops()[0].Summaries())
	// Output: [{Layer:68/20 Shapes:100 Labels:0 Extent:(0,0;1990,5)}]
}
