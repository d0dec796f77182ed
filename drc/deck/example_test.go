package deck_test

import (
	"context"
	"fmt"
	"log"

	"github.com/layq/layq/drc/deck"
)

func ExampleParse() {
	const source = `
m1 = layer(68, 20, name = "m1")
rule("m1.1", "m1 too narrow", m1.width(0.14))
rule("m1.2", "m1 too close", m1.space(0.14))
`
	rules, err := deck.Parse(context.Background(), "metal.star", []byte(source), deck.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, rule := range rules.Rules {
		fmt.Println(rule.ID, rule.Description)
	}
	// Output:
	// m1.1 m1 too narrow
	// m1.2 m1 too close
}
