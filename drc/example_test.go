package drc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

func ExampleRun() {
	var b layout.Builder
	met1 := layout.Layer{Number: 68, Datatype: 20}
	b.Cell("top").Box(met1, geom.Rect{MaxX: 1000, MaxY: 200})
	b.Cell("top").Box(met1, geom.Rect{MinY: 320, MaxX: 1000, MaxY: 520})
	chip, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}

	m1 := drc.Layer(68, 20)
	deck := &drc.Deck{Rules: []drc.Rule{
		{ID: "m1.width", Results: []drc.Result{m1.Width(0.14)}},
		{ID: "m1.space", Results: []drc.Result{m1.Space(0.14)}},
	}}
	outcome, err := drc.Run(context.Background(), chip.Tops()[0], deck, drc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, rule := range outcome.Rules {
		for _, m := range rule.Markers {
			fmt.Println(rule.ID, m.Bounds(), m.Measured, "<", m.Required)
		}
	}
	// Output: m1.space (0,200;1000,320) 0.12 < 0.14
}
