// Package layouttest makes seeded random hierarchies for tests, each with a
// flattened copy that owes nothing to the model's own walk.
package layouttest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// Options say what a hierarchy may hold. The zero value gives boxes,
// rectilinear polygons and paths, labels and arrays, in all eight orientations.
type Options struct {
	Layers     int   // 1/0, 2/0 and so on; 0 means 3
	Cells      int   // with the top cell; 0 means 5
	Shapes     int   // the most in one cell but the top; 0 means 8
	TopShapes  int   // in the top cell; 0 means 40
	Placements int   // in the top cell; 0 means 12
	Size       int32 // the rough side of a shape, in grid steps; 0 means 20
	Grid       int32 // what all that is drawn is a multiple of; 0 means 1

	Slanted    bool // polygons and paths at any angle, and round ends
	OffGrid    bool // placements that are magnified, or turned by any angle
	Degenerate bool // shapes of no area, and arrays whose elements coincide
}

// A Shape is one placed copy of a shape.
type Shape struct {
	Layer   layout.Layer
	Outline geom.Polygon
	Cells   []string // from the top down
}

// A Label is one placed copy of a label.
type Label struct {
	Layer layout.Layer
	Text  string
	At    geom.Point
	Cell  string
}

// A Sample is a hierarchy, and all that it expands to.
type Sample struct {
	Top    *layout.Cell
	Flat   *layout.Cell // of another layout: the same shapes and labels, with no placements
	Shapes []Shape
	Labels []Label
}

// Random returns the hierarchy for a seed. Its top cell is named "top".
func Random(t testing.TB, seed uint64, o Options) *Sample {
	t.Helper()
	g := generator{Options: o.withDefaults(), Rand: rand.New(rand.NewPCG(seed, 0))}
	for i := range g.Cells - 1 {
		g.addCell(fmt.Sprint("c", i), 1+g.IntN(g.Shapes), g.IntN(3), g.Size*int32(3+i))
	}
	top := g.addCell("top", g.TopShapes, g.Placements, 15*g.Size)

	s := new(Sample)
	s.flatten(top, geom.Transform{}, nil)
	s.Top, s.Flat = Build(t, &g.builder, "top"), s.flatCell(t, 0)
	return s
}

// Build returns a cell of what b has drawn, or fails the test.
func Build(t testing.TB, b *layout.Builder, name string) *layout.Cell {
	t.Helper()
	l, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	top, err := l.Top(name)
	if err != nil {
		t.Fatal(err)
	}
	return top
}

func (s *Sample) flatten(c *cell, t geom.Transform, above []string) {
	names := slices.Concat(above, []string{c.name})
	for _, shape := range c.shapes {
		s.Shapes = append(s.Shapes, Shape{shape.Layer, t.AppendPolygon(nil, shape.Outline), names})
	}
	for _, label := range c.labels {
		s.Labels = append(s.Labels, Label{label.Layer, label.Text, t.Point(label.At), c.name})
	}
	for _, p := range c.placements {
		for column := range int64(p.Columns) {
			for row := range int64(p.Rows) {
				element := p.transform.Moved(column*int64(p.Column.X)+row*int64(p.Row.X), column*int64(p.Column.Y)+row*int64(p.Row.Y))
				s.flatten(p.cell, t.After(element), names)
			}
		}
	}
}

// Window returns a window of any size on the sample. Half of them have a corner on a shape's vertex.
func (s *Sample) Window(rng *rand.Rand) geom.Rect {
	extent := s.Top.Extent().Grow(5)
	from := geom.Point{X: extent.MinX + int32(rng.Int64N(extent.Width())), Y: extent.MinY + int32(rng.Int64N(extent.Height()))}
	if rng.IntN(2) == 0 {
		outline := s.Shapes[rng.IntN(len(s.Shapes))].Outline
		from = outline[rng.IntN(len(outline))]
	}
	reach := func(side int64) int32 {
		most := side >> rng.IntN(8)
		return int32(rng.Int64N(2*most+1) - most)
	}
	return geom.RectOf(from, geom.Point{X: from.X + reach(extent.Width()), Y: from.Y + reach(extent.Height())})
}
