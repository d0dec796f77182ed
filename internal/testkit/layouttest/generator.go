package layouttest

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

func (o Options) withDefaults() Options {
	o.Layers, o.Cells, o.Shapes = cmp.Or(o.Layers, 3), cmp.Or(o.Cells, 5), cmp.Or(o.Shapes, 8)
	o.TopShapes, o.Placements = cmp.Or(o.TopShapes, 40), cmp.Or(o.Placements, 12)
	o.Size, o.Grid = cmp.Or(o.Size, 20), cmp.Or(o.Grid, 1)
	return o
}

// A cell is a plain record of what was drawn in a draft.
type cell struct {
	name       string
	draft      *layout.Draft
	shapes     []Shape
	labels     []Label
	placements []placement
}

type placement struct {
	layout.Array
	cell      *cell
	transform geom.Transform
}

type generator struct {
	Options
	*rand.Rand
	builder layout.Builder
	cells   []*cell
}

// addCell draws a cell whose content starts within reach of its origin, and places earlier cells in it.
func (g *generator) addCell(name string, shapes, placements int, reach int32) *cell {
	c := &cell{name: name, draft: g.builder.Cell(name)}
	for range shapes {
		layer := g.layer()
		c.shapes = append(c.shapes, Shape{Layer: layer, Outline: g.draw(c.draft, layer, g.point(reach))})
	}
	for i := range g.IntN(2 + shapes/2) {
		label := Label{Layer: g.layer(), Text: fmt.Sprint(name, "_", i), At: g.point(reach)}
		c.draft.Label(label.Layer, label.Text, label.At)
		c.labels = append(c.labels, label)
	}
	for i := 0; i < placements && len(g.cells) > 0; i++ {
		p := placement{g.array(), g.cells[g.IntN(len(g.cells))], g.transform(g.point(reach))}
		c.draft.PlaceArray(p.cell.draft, p.transform, p.Array)
		c.placements = append(c.placements, p)
	}
	g.cells = append(g.cells, c)
	return c
}

func (g *generator) layer() layout.Layer { return layout.Layer{Number: uint32(1 + g.IntN(g.Layers))} }

func (g *generator) point(reach int32) geom.Point {
	return geom.Point{X: (g.Int32N(2*reach+1) - reach) * g.Grid, Y: (g.Int32N(2*reach+1) - reach) * g.Grid}
}

func (g *generator) length() int32 {
	if g.Degenerate && g.IntN(12) == 0 {
		return 0
	}
	return (1 + g.Int32N(g.Size)) * g.Grid
}

// draw adds one shape, and returns its outline.
func (g *generator) draw(d *layout.Draft, layer layout.Layer, at geom.Point) geom.Polygon {
	var outline geom.Polygon
	switch kind := g.IntN(6); {
	case kind == 0:
		path := g.path(at)
		d.Path(layer, path)
		outline, _ = path.AppendOutline(nil)
		return outline
	case kind == 1:
		outline = g.comb(at)
	case kind == 2 && g.Slanted:
		outline = g.star(at)
	default:
		corners := geom.RectOf(at, geom.Point{X: at.X + g.length(), Y: at.Y + g.length()}).Corners()
		outline = corners[:]
	}
	d.Polygon(layer, outline)
	return outline
}

func (g *generator) path(at geom.Point) geom.Path {
	p := geom.Path{Spine: []geom.Point{at}, Width: 2 * g.Grid * (1 + g.Int32N(1+g.Size/6)), Round: g.Slanted && g.IntN(4) == 0}
	if p.Round || g.IntN(2) == 0 {
		p.Begin, p.End = p.Width/2, p.Width/2
	}
	first := g.IntN(2)
	for i := range 1 + g.IntN(3) {
		step := (p.Width + g.length()) * int32(1-2*g.IntN(2))
		switch {
		case g.Slanted && g.IntN(2) == 0:
			at.X, at.Y = at.X+step, at.Y+g.length()
		case i%2 == first:
			at.X += step
		default:
			at.Y += step
		}
		p.Spine = append(p.Spine, at)
	}
	return p
}

// comb returns teeth of different heights on one base.
func (g *generator) comb(at geom.Point) geom.Polygon {
	outline, x := geom.Polygon{{}}, int32(0)
	for range 2 + g.IntN(3) {
		y, next := g.length(), x+g.length()
		outline, x = append(outline, geom.Point{X: x, Y: y}, geom.Point{X: next, Y: y}), next
	}
	return geom.Place(geom.Orientation(g.IntN(8)), at).AppendPolygon(nil, append(outline, geom.Point{X: x}))
}

func (g *generator) star(at geom.Point) (outline geom.Polygon) {
	corners := 3 + g.IntN(5)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
		radius := float64(2 + g.Int32N(g.Size))
		outline = append(outline, geom.Point{X: at.X + int32(radius*cos)*g.Grid, Y: at.Y + int32(radius*sin)*g.Grid})
	}
	return outline
}

func (g *generator) transform(at geom.Point) geom.Transform {
	if !g.OffGrid || g.IntN(3) > 0 {
		return geom.Place(geom.Orientation(g.IntN(8)), at)
	}
	degrees, magnifications := []float64{0, 90, 45, 30, 200.5}, []float64{1, 1, 0.5, 2, 1.3}
	return geom.NewTransform(g.IntN(2) == 0, degrees[g.IntN(len(degrees))], magnifications[g.IntN(len(magnifications))], at)
}

func (g *generator) array() layout.Array {
	if g.IntN(3) > 0 {
		return layout.Array{Columns: 1, Rows: 1}
	}
	a := layout.Array{Columns: 1 + g.Uint32N(5), Rows: 1 + g.Uint32N(4)}
	a.Column.X, a.Row.Y = 3*g.length(), 3*g.length()
	switch g.IntN(4) {
	case 0:
		a.Column.Y, a.Row.X = g.length(), -g.length()
	case 1:
		a.Column, a.Row = geom.Point{Y: -a.Row.Y}, a.Column
	}
	return a
}
