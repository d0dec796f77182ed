package op_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// A style says which angles a chip has.
type style int

const (
	rectilinear style = iota
	diagonal
	anyAngle
)

const (
	grid  = 50
	pitch = 5000
	side  = 8 * pitch
)

// A drawer draws random shapes, in nanometres.
type drawer struct {
	*rand.Rand
	style style
}

func (d drawer) upTo(most int32) int32 { return grid * (1 + d.Int32N(most/grid)) }

func (d drawer) outline(size int32) (points geom.Polygon) {
	w, h, wall := d.upTo(size), d.upTo(size), d.upTo(300)
	x, y := w+2*wall, h+2*wall
	forms := [][]int32{
		{0, 0, 0, h, w, h, w, 0}, {0, 0, 0, h, w, h, w, 0}, {0, 0, 0, wall, w + h, wall, w + h, 0}, {0, 0, 0, w + h, wall, w + h, wall, 0},
		{0, 0, 0, y, wall, y, wall, wall, x, wall, x, 0},
		{0, 0, 0, y, x, y, x, 0, wall, 0, wall, wall, x - wall, wall, x - wall, y - wall, wall, y - wall, wall, 0},
	}
	if d.style >= diagonal {
		forms = append(forms, []int32{0, 0, 0, h + wall, w, h + wall, w + wall, h, w + wall, 0}, []int32{0, 0, w, w, x, w, 2 * wall, 0})
	}
	if d.style == anyAngle {
		var star []int32
		for k := range 5 {
			r, angle := (0.3+0.4*d.Float64())*float64(size), 1.2*float64(k)+float64(w)
			star = append(star, int32(r*math.Cos(angle)), int32(r*math.Sin(angle)))
		}
		forms = append(forms, star, star)
	}
	for form := oneOf(d.Rand, forms...); len(form) > 0; form = form[2:] {
		points = append(points, geom.Point{X: form[0], Y: form[1]})
	}
	return points
}

func (d drawer) at(span int32) geom.Transform {
	return geom.Place(geom.R0, geom.Point{X: d.upTo(span), Y: d.upTo(span)})
}

// shapes draws the same shapes in each of some cells.
func (d drawer) shapes(count int, span, size int32, cells ...*layout.Draft) {
	for i := range count {
		layer, points := layout.Layer{Number: uint32(1 + i%3)}, d.at(span).AppendPolygon(nil, d.outline(size))
		for _, cell := range cells {
			cell.Polygon(layer, points)
			if i == 0 {
				cell.Label(layer, oneOf(d.Rand, "A1", "B"), points[0])
			}
		}
	}
}

// chip returns an array with a few near copies of its cell. Rails and stray shapes lie over one side, and edits anywhere.
func chip(t *testing.T, seed uint64, s style, edits int) *model.Cell {
	b, d := layout.Builder{Unit: 0.001}, drawer{rand.New(rand.NewPCG(seed, 1)), s}
	top, usual, near := b.Cell("top"), b.Cell("usual"), b.Cell("near")
	d.shapes(4+d.IntN(5), oneOf[int32](d.Rand, 1500, 1500, pitch), oneOf[int32](d.Rand, 600, 1500), usual, near)
	cover := geom.Rect{MaxX: oneOf[int32](d.Rand, 500, pitch), MaxY: 200}
	usual.Box(layout.Layer{Number: 1}, cover)
	near.Box(layout.Layer{Number: 1}, cover)
	near.Box(layout.Layer{Number: 1}, geom.Rect{MaxX: 100, MaxY: 200}) // it covers nothing more

	corner := geom.Point{X: oneOf[int32](d.Rand, -2*pitch, 100*pitch), Y: 100 * pitch}
	odd := 4 + d.Int32N(3)
	for row := range int32(8) {
		start := geom.Place(geom.R0, geom.Point{X: corner.X, Y: corner.Y + row*pitch})
		if row != odd {
			top.PlaceArray(usual, start, layout.Array{Columns: 8, Rows: 1, Column: geom.Point{X: pitch}})
			continue
		}
		for column := range int64(8) {
			top.Place(oneOf(d.Rand, usual, usual, near), start.Moved(column*pitch, 0))
		}
	}
	stray := b.Cell("stray")
	top.Place(stray, geom.Place(geom.R0, corner))
	stray.Box(layout.Layer{Number: 9}, geom.Rect{MinX: -pitch, MinY: -pitch, MaxX: side + 2*pitch, MaxY: side + 2*pitch}) // tiles start here
	stray.Place(usual, d.at(side/4).After(geom.Place(geom.Orientation(d.IntN(8)), geom.Point{})))
	for range d.IntN(3) {
		y := d.upTo(side / 4)
		stray.Box(layout.Layer{Number: 1 + d.Uint32N(2)}, geom.Rect{MinX: d.upTo(side / 3), MinY: y, MaxX: side, MaxY: y + d.upTo(1500)})
	}
	d.shapes(1+d.IntN(9), side/4, oneOf[int32](d.Rand, 1000, 5000), stray)
	d.shapes(edits, side, 2000, stray)
	return model.Unwrap(layouttest.Build(t, &b, "top"))
}
