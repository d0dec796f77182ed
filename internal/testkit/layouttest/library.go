package layouttest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// Library returns a layout with all that a conversion could lose, and that both GDSII and OASIS can hold. Its top
// cells are "spare" and "top". That places "coil", which has paths and metadata, and at 500,0 "vendor", which is not defined.
func Library(t testing.TB) *layout.Layout {
	t.Helper()
	property := func(name string, values ...any) model.Annotation {
		return model.Annotation{}.AppendProperty(model.Property{Name: name, Values: values})
	}
	var b model.Builder
	var coil, top, spare model.Draft
	on := coil.On(model.Layer{Number: 1})
	on.Path(geom.Path{Spine: []geom.Point{{X: 40}, {}}, Width: 4})
	on.Path(geom.Path{Spine: []geom.Point{{}, {Y: 30}, {X: 20, Y: 30}}, Width: 6, Begin: 3, End: 3})
	mark := on.Mark()
	on.Path(geom.Path{Spine: []geom.Point{{X: 5, Y: 5}, {X: 12, Y: 20}}, Width: 2, Begin: -1, End: 7})
	on.Annotate(mark, property("7", "clk"))
	on.Path(geom.Path{Spine: []geom.Point{{X: 9, Y: 7}, {X: 1, Y: 2}}})
	coil.On(model.Layer{Number: 2}).Box(geom.Rect{MaxX: 3, MaxY: 3})
	top.Place(b.Ref("coil"), geom.R90, geom.Point{X: 100})
	top.Place(b.Ref("vendor"), geom.R0, geom.Point{X: 500})
	top.On(model.Layer{Number: 2}).Box(geom.Rect{MaxX: 600, MaxY: 1})
	spare.On(model.Layer{Number: 2}).Box(geom.Rect{MaxX: 5, MaxY: 5})
	b.AddProperties(b.Ref("coil"), property("5", "checked"))
	b.AddProperties(b.Ref("coil"), property(model.MetadataProperty, "LIB=Basic", "CELL=coil", "META(a)=#l1"))
	b.AddProperties(b.Ref("vendor"), property(model.MetadataProperty, "META(b)=#l2"))

	defined := errors.Join(b.Define(b.Ref("coil"), &coil), b.Define(b.Ref("top"), &top), b.Define(b.Ref("spare"), &spare))
	own := append(property("6", "draft"), property(model.MetadataProperty, "META(c)=#l3")...)
	l, err := b.Finish(model.Header{Unit: 0.001, Properties: own})
	err = errors.Join(defined, err)
	if err != nil {
		t.Fatal(err)
	}
	return (*layout.Layout)(l.Handle())
}

// Facts returns what [Dump] leaves out, in sorted lines: paths as they were drawn, undefined cells,
// and the properties of cells and of the file.
func Facts(l *layout.Layout) string {
	inner := model.Unwrap(l)
	lines := []string{"file" + spell(inner.Properties)}
	for _, c := range inner.Named() {
		lines = append(lines, "cell "+c.Name+spell(c.Properties))
		if c.Undefined {
			lines = append(lines, "undefined "+c.Name)
		}
		for i := range c.Layers {
			own := c.Layers[i].Own()
			for k := 0; own != nil && k < len(own.Bounds); k++ {
				if path, known := own.Spine(uint32(k)); known {
					lines = append(lines, fmt.Sprintf("path %s %v%s", c.Name, path, spell(own.ShapeAnnotation(uint32(k)))))
				}
			}
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}
