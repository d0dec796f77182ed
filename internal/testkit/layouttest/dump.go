package layouttest

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// Dump returns all that each cell holds, a line for each thing, as it is stored.
func Dump(l *layout.Layout) string {
	var text strings.Builder
	for _, c := range model.Unwrap(l).Cells {
		if c.Inline {
			text.WriteString("inline ")
		}
		fmt.Fprintf(&text, "cell %s\n%s", c.Name, DumpCell((*layout.Cell)(c.Handle())))
	}
	return text.String()
}

// DumpCell is [Dump] for one cell, without its name.
func DumpCell(cell *layout.Cell) string {
	var text strings.Builder
	c := model.Unwrap(cell)
	for i := range c.Layers {
		own, layer := c.Layers[i].Own(), c.Layout.Layers[c.Layers[i].ID]
		if own == nil {
			continue
		}
		for k, bounds := range own.Bounds {
			kind, points := own.Outline(uint32(k))
			var shape any = bounds
			if points != nil {
				shape = []geom.Point(points)
			}
			fmt.Fprintf(&text, "%v %s %v%s\n", layer, [...]string{"box", "polygon", "path"}[kind], shape, spell(own.ShapeAnnotation(uint32(k))))
		}
		for k := range own.Labels() {
			label, at := own.Label(uint32(k))
			fmt.Fprintf(&text, "%v label %q %v%s\n", layer, label, at, spell(own.LabelAnnotation(uint32(k))))
		}
	}
	for i := range c.Placements().Len() {
		child, t, a := c.Placement(uint32(i))
		fmt.Fprintf(&text, "place %s ", child.Name)
		if t.Mirrored() {
			text.WriteString("mirror ")
		}
		x, y := t.Map(0, 0)
		fmt.Fprintf(&text, "*%.9g r%.9g %.12g,%.12g", t.Magnification(), t.Degrees(), x, y)
		if a != nil {
			fmt.Fprintf(&text, " %dx%v %dx%v", a.Columns, a.Column, a.Rows, a.Row)
		}
		text.WriteString(spell(c.Placements().Annotation(uint32(i))) + "\n")
	}
	return text.String()
}

// spell returns the words for an annotation, each led by a space.
func spell(a model.Annotation) (words string) {
	style, _ := a.CutStyle()
	if style.Mirror {
		words += " mirror"
	}
	if style.Size != 0 || style.Degrees != 0 {
		words += fmt.Sprintf(" *%.9g r%.9g", style.Size, style.Degrees)
	}
	if style.Aligned {
		words += fmt.Sprint(" aligned ", style.Presentation)
	}
	for _, p := range a.Properties() {
		words += fmt.Sprintf(" %s=%v", p.Name, p.Values)
	}
	return words
}

// Probe queries a few cells of l briefly, to show that whatever a reader accepts can be used.
func Probe(l *layout.Layout) {
	ctx, cancel := context.WithTimeout(context.Background(), 20*time.Millisecond)
	defer cancel()
	cells := l.Cells()
	for _, c := range cells[:min(len(cells), 4)] {
		_, _ = c.Count(ctx, layout.Query{Window: geom.Rect{MinX: -50, MinY: -50, MaxX: 500, MaxY: 500}})
		some(c.Search(ctx, layout.Query{Window: c.Extent()}))
		some(c.Labels(ctx, c.Extent()))
		some(c.Nearest(ctx, geom.Point{}))
	}
}

func some[T any](results func(func(T, error) bool)) {
	left := 100
	for _, err := range results {
		left--
		if left == 0 || err != nil {
			break
		}
	}
}
