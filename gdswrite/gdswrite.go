// Package gdswrite writes a layout as GDSII.
//
// The same layout always gives the same bytes. What is written covers the same
// points, but not always in the same form: a polygon of over 8,190 points is cut
// into pieces, an array that one record cannot hold is split, and a large OASIS
// repetition becomes a cell.
//
// Paths, properties and KLayout's metadata are kept, and a cell that is only placed stays
// undefined. GDSII names a property by a number up to 65,535, so an OASIS property with
// any other name is left out. Several values are joined by spaces.
package gdswrite

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// Write writes all cells of l. It fails, perhaps after writing some, on what
// GDSII cannot hold, such as a layer number over 65,535.
func Write(ctx context.Context, w io.Writer, l *layout.Layout) error {
	source, err := model.Unwrap(l).Packed()
	if err != nil {
		return err
	}
	out := writer{records: records{ctx: ctx, sink: w}, names: cellNames(source)}
	out.header(source)
	out.context(source)
	if out.err != nil {
		return out.err
	}
	for _, c := range source.Cells {
		if strings.Contains(c.Name, "\x00") {
			out.failf("a GDSII name cannot hold a zero byte; rename the cell")
		}
		if c.Inline || source.Cell(c.Name) == c && !c.Undefined {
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
	ring       geom.Polygon     // scratch memory
}

// dates are fixed, for the sake of equal bytes: made and last read on 1 January 2000.
var dates = []uint16{2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0}

func (w *writer) header(l *model.Layout) {
	const release = 600
	w.int16s(gds.Header, release)
	w.int16s(gds.BgnLib, dates...)
	w.text(gds.LibName, cmp.Or(l.Library, "LIB"))
	w.reals(gds.Units, l.Unit, l.Unit/1e6)
	w.numbered(l.Properties.Properties())
}

func (w *writer) cell(c *model.Cell) {
	w.int16s(gds.BgnStr, dates...)
	w.text(gds.StrName, w.names[c.ID])
	w.numbered(c.Properties.Properties())
	for i := range c.Layers {
		if own := c.Layers[i].Own(); own != nil {
			w.shapes(c.Layout.Layers[c.Layers[i].ID], own)
		}
	}
	for i := 0; i < c.Placements().Len() && w.err == nil; i++ {
		child, transform, array := c.Placement(uint32(i))
		w.properties = c.Placements().Annotation(uint32(i)).Properties()
		if child.Name != model.ContextCell {
			w.placement(w.names[child.ID], transform, array)
		}
	}
	w.empty(gds.EndStr)
}

// context writes the cell that holds KLayout's metadata, if there is any. It has to be the first.
func (w *writer) context(l *model.Layout) {
	hasMetadata := func(c *model.Cell) bool { return len(c.Properties.ContextProperties()) > 0 }
	w.properties = l.Properties.ContextProperties()
	if len(w.properties) == 0 && !slices.ContainsFunc(l.Named(), hasMetadata) {
		return
	}
	w.int16s(gds.BgnStr, dates...)
	w.text(gds.StrName, model.ContextCell)
	if len(w.properties) > 0 {
		w.boundary(model.Layer{}, make(geom.Polygon, 4))
	}
	for _, c := range l.Named() {
		w.properties = c.Properties.ContextProperties()
		if len(w.properties) > 0 {
			w.placement(c.Name, geom.Transform{}, nil)
		}
	}
	w.empty(gds.EndStr)
}

// end writes the properties of the current element, and closes it.
func (w *writer) end() {
	w.numbered(w.properties)
	w.empty(gds.EndEl)
}

// numbered writes those properties that GDSII can hold.
func (w *writer) numbered(properties []model.Property) {
	for _, p := range properties {
		if attribute, ok := gds.Attribute(p.Name); ok {
			w.int16s(gds.PropAttr, attribute)
			w.text(gds.PropValue, strings.TrimSuffix(fmt.Sprintln(p.Values...), "\n"))
		}
	}
}
