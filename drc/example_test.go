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

// wiredGate returns a gate on layer 1 that a cut joins to a wire on layer 3, and another wire beside that.
func wiredGate() *layout.Cell {
	var b layout.Builder
	top := b.Cell("top")
	top.Box(layout.Layer{Number: 1}, geom.Rect{MaxX: 500, MaxY: 200})
	top.Box(layout.Layer{Number: 2}, geom.Rect{MaxX: 200, MaxY: 200})
	top.Box(layout.Layer{Number: 3}, geom.Rect{MaxX: 20_000, MaxY: 1000})
	top.Box(layout.Layer{Number: 3}, geom.Rect{MinY: 1500, MaxX: 5000, MaxY: 2000})
	chip, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	return chip.Tops()[0]
}

// show prints the markers of a result on that cell.
func show(result drc.Result) {
	deck := &drc.Deck{Rules: []drc.Rule{{ID: "example", Results: []drc.Result{result}}}}
	outcome, err := drc.Run(context.Background(), wiredGate(), deck, drc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range outcome.Rules[0].Markers {
		fmt.Println(m.Bounds())
	}
}

func ExampleEdgePairs_Using() {
	show(drc.Layer(3, 0).Space(0.6, drc.Projection).Using(drc.Args{"whole_edges": true}))
	// Output: (0,1000;20000,1500)
}

func ExampleApply() {
	// Corners gives polygons, unless an option asks for another form.
	show(drc.Apply[drc.Edges](drc.Layer(1, 0), "corners", drc.Args{"form": "as_dots"}))
	// Output:
	// (0,0;0,0)
	// (0,200;0,200)
	// (500,0;500,0)
	// (500,200;500,200)
}

func ExampleNetter_AntennaCheck() {
	gate, cut, metal := drc.Layer(1, 0), drc.Layer(2, 0), drc.Layer(3, 0)
	nets := drc.Netter{}.Connect(gate, cut).Connect(cut, metal)
	show(nets.AntennaCheck(gate, metal, 100))
	// Output: (0,0;20000,1000)
}

func ExamplePolygons_WithDensity() {
	show(drc.Layer(3, 0).WithDensity(0, 0.55).Using(drc.Args{"tile_size": []float64{10, 2}}))
	// Output: (10000,0;20000,2000)
}

func ExampleMeasure() {
	totals, err := drc.Measure(context.Background(), wiredGate(), drc.Layer(3, 0))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", totals)
	// Output: {Count:2 Area:22.5 Length:53 Bounds:(0,0;20000,2000)}
}
