package layout_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// viaFarm draws a million vias, in one array.
func viaFarm() *layout.Cell {
	var b layout.Builder
	via := b.Cell("via")
	via.Box(layout.Layer{Number: 68, Datatype: 44}, geom.Rect{MaxX: 150, MaxY: 150})
	b.Cell("farm").PlaceArray(via, geom.Transform{}, layout.Array{
		Columns: 1000, Rows: 1000, Column: geom.Point{X: 400}, Row: geom.Point{Y: 400},
	})
	l, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	return l.Tops()[0]
}

func Example() {
	for shape := range viaFarm().Window(geom.Rect{MaxX: 500, MaxY: 100}) {
		fmt.Println(shape.Layer, shape.Kind, shape.Cell.Name(), shape.Bounds)
	}
	// Output:
	// 68/44 box via (0,0;150,150)
	// 68/44 box via (400,0;550,150)
}

func ExampleCell_Count() {
	query := layout.Query{Window: geom.Rect{MaxX: 200_100, MaxY: 200_100}, Mode: layout.Inside}
	fmt.Println(viaFarm().Count(context.Background(), query))
	// Output: 250000 <nil>
}

func ExampleCell_Nearest() {
	for neighbor, err := range viaFarm().Nearest(context.Background(), geom.Point{X: -30, Y: -40}) {
		if err != nil || neighbor.Distance > 100 {
			break
		}
		fmt.Println(neighbor.Bounds, neighbor.Distance)
	}
	// Output: (0,0;150,150) 50
}

func ExampleCell_Net() {
	met1, via, met2 := layout.Layer{Number: 68, Datatype: 20}, layout.Layer{Number: 68, Datatype: 44}, layout.Layer{Number: 69, Datatype: 20}
	var b layout.Builder
	b.Cell("top").Box(met1, geom.Rect{MaxX: 900, MaxY: 200})
	b.Cell("top").Box(via, geom.Rect{MinX: 700, MaxX: 850, MaxY: 150})
	b.Cell("top").Box(met2, geom.Rect{MinX: 700, MaxX: 900, MaxY: 900})
	b.Cell("top").Box(met2, geom.Rect{MinX: 300, MaxX: 500, MaxY: 900}) // crosses with no via
	l, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	top := l.Tops()[0]
	seeds := slices.Collect(top.Window(geom.Rect{MaxX: 1, MaxY: 1}, met1))
	for shape, err := range top.Net(context.Background(), l.Stack(), seeds...) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(shape.Layer, shape.Bounds)
	}
	// Output:
	// 68/20 (0,0;900,200)
	// 68/44 (700,0;850,150)
	// 69/20 (700,0;900,900)
}

func ExampleCell_Shorts() {
	var b layout.Builder
	top, metal, text := b.Cell("top"), layout.Layer{Number: 68, Datatype: 20}, layout.Layer{Number: 68, Datatype: 5}
	top.Box(metal, geom.Rect{MaxX: 900, MaxY: 200})
	top.Box(metal, geom.Rect{MinY: 500, MaxX: 900, MaxY: 700})
	top.Box(metal, geom.Rect{MinX: 700, MaxX: 900, MaxY: 700})
	top.Label(text, "vdd", geom.Point{})
	top.Label(text, "vss", geom.Point{Y: 500})
	l, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	check, err := l.Tops()[0].Shorts(context.Background(), l.Stack())
	if err != nil {
		log.Fatal(err)
	}
	for _, short := range check.Shorts {
		fmt.Println(short.Texts, "meet through", short.Path[1].Bounds)
	}
	// Output: [vdd vss] meet through (700,0;900,700)
}
