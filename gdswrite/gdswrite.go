// Package gdswrite writes a layout as GDSII.
//
// The same layout always gives the same bytes. What is written covers the same
// points, but not always in the same form: a path becomes its outline, a
// polygon of over 8,190 points takes several XY records, an array that one
// record cannot hold is split, and a large OASIS repetition becomes a cell.
//
// GDSII names a property by a number up to 65,535, so an OASIS property with any
// other name is left out. Several values are joined by spaces.
package gdswrite

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// Write writes all cells of l. It fails, perhaps after writing some, on what
// GDSII cannot hold, such as a layer number over 65,535.
func Write(ctx context.Context, w io.Writer, l *layout.Layout) error {
	source := model.Unwrap(l)
	out := writer{records: records{ctx: ctx, sink: w}, names: cellNames(source)}
	out.header(source)
	for _, c := range source.Cells {
		if c.Inline || source.Cell(c.Name) == c {
			out.cell(c)
		}
		if out.err != nil {
			return fmt.Errorf("cell %.200q: %w", c.Name, out.err)
		}
	}
	out.empty(gds.EndLib)
	out.flush()
	return cmp.Or(out.err, source.Err())
}

// cellNames returns a different name for each cell. Inline ones share their owner's, so they get a suffix.
func cellNames(l *model.Layout) []string {
	names := make([]string, len(l.Cells))
	serial := 0
	for id, c := range l.Cells {
		names[id] = c.Name
		for taken := c.Inline; taken; taken = l.Cell(names[id]) != nil {
			serial++
			names[id] = fmt.Sprintf("%s$%d", c.Name, serial)
		}
	}
	return names
}

type writer struct {
	records
	names      []string
	properties []model.Property // of the current element
}

// dates are fixed, for the sake of equal bytes: made and last read on 1 January 2000.
var dates = []uint16{2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0}

func (w *writer) header(l *model.Layout) {
	const release = 600
	w.int16s(gds.Header, release)
	w.int16s(gds.BgnLib, dates...)
	w.text(gds.LibName, cmp.Or(l.Library, "LIB"))
	w.reals(gds.Units, l.Unit, l.Unit/1e6)
}

func (w *writer) cell(c *model.Cell) {
	if strings.Contains(c.Name, "\x00") {
		w.failf("a GDSII name cannot hold a zero byte; rename the cell")
	}
	w.int16s(gds.BgnStr, dates...)
	w.text(gds.StrName, w.names[c.ID])
	for i := range c.Layers {
		if own := c.Layers[i].Own(); own != nil {
			w.shapes(c.Layout.Layers[c.Layers[i].ID], own)
		}
	}
	for i := 0; i < c.Placements().Len() && w.err == nil; i++ {
		child, transform, array := c.Placement(uint32(i))
		w.properties = c.Placements().Annotation(uint32(i)).Properties()
		w.placement(w.names[child.ID], transform, array)
	}
	w.empty(gds.EndStr)
}

func (w *writer) shapes(layer model.Layer, s *model.Shapes) {
	if max(layer.Number, layer.Datatype) > math.MaxUint16 {
		w.failf("layer %v has a number over 65535, which GDSII cannot hold; leave that layer out", layer)
	}
	var ring geom.Polygon
	for i := 0; i < len(s.Bounds) && w.err == nil; i++ {
		w.properties = s.ShapeAnnotation(uint32(i)).Properties()
		_, outline := s.Outline(uint32(i))
		if path, drawn := s.Spine(uint32(i)); drawn {
			if path.Width|path.Begin|path.End == 0 { // a line, which is how GDSII holds an edge
				w.begin(gds.Path, layer, gds.Datatype)
				w.points(path.Spine...)
				w.end()
				continue
			}
		}
		if corners := s.Bounds[i].Corners(); outline == nil {
			ring = append(ring[:0], corners[:]...)
		} else {
			ring = append(ring[:0], outline...)
		}
		for len(ring) < 3 { // as a path of no width has
			ring = append(ring, ring[len(ring)-1])
		}
		ring = append(ring, ring[0])
		w.begin(gds.Boundary, layer, gds.Datatype)
		w.points(ring...)
		w.end()
	}
	for i := 0; i < s.Labels() && w.err == nil; i++ {
		text, at := s.Label(uint32(i))
		style, properties := s.LabelAnnotation(uint32(i)).CutStyle()
		w.properties = properties.Properties()
		w.begin(gds.Text, layer, gds.TextType)
		if style.Aligned {
			w.bits(gds.Presentation, style.Presentation)
		}
		w.transform(style.Mirror, style.Degrees, style.Size)
		w.points(at)
		w.text(gds.String, string(text))
		w.end()
	}
}

func (w *writer) begin(element gds.Type, layer model.Layer, datatype gds.Type) {
	w.empty(element)
	w.int16s(gds.Layer, uint16(layer.Number))
	w.int16s(datatype, uint16(layer.Datatype))
}

// end writes the properties of the current element that GDSII can hold, and closes it.
func (w *writer) end() {
	for _, p := range w.properties {
		if attribute, ok := gds.Attribute(p.Name); ok {
			w.int16s(gds.PropAttr, attribute)
			w.text(gds.PropValue, strings.TrimSuffix(fmt.Sprintln(p.Values...), "\n"))
		}
	}
	w.empty(gds.EndEl)
}
