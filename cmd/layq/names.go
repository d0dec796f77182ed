package main

import (
	"strings"
	"sync"

	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// This file names instances and nets, in rows and for markers.

// wholeLayout returns what gives s with all its layers and properties. If some were left out, it reads the file again, once.
func (c *call) wholeLayout(s *source) func() (*layout.Layout, error) {
	return sync.OnceValues(func() (*layout.Layout, error) {
		inner := model.Unwrap(s.layout)
		if c.needsProperties && len(inner.UsedLayers()) == len(inner.Layers) || !isFile(s.path) {
			return s.layout, nil
		}
		whole, err := layq.Read(c.ctx, s.path)
		if err != nil && c.ctx.Err() == nil { // the verdict stands without them
			c.warnf("the markers lack their nets and instances, since the file could not be read again: %v", err)
			return nil, nil
		}
		s.whole = whole
		return whole, err
	})
}

// instanceOf returns the name of the placement that a shape of the top cell lies in, or "".
func (c *call) instanceOf(top *layout.Cell, s *layout.Shape) (string, error) {
	if s.Cell == top {
		return "", nil
	}
	var corners [8]geom.Point
	for hit, err := range top.At(c.ctx, s.AppendOutline(corners[:0])[0], s.Layer) {
		if err != nil || hit.Cell == s.Cell && hit.Bounds == s.Bounds {
			return hit.Instance, err
		}
	}
	return "", nil
}

// instance adds the name of a placement, which only a table has a place for if it is empty.
func (w *rowWriter) instance(name string) {
	switch {
	case w.format == "text" && name != "":
		w.field("instance", "instance "+w.quote(name))
	case w.format == "csv" || name != "":
		w.field("instance", w.quote(name))
	}
}

// nets adds the labels of a net, likewise.
func (w *rowWriter) nets(names []string) {
	switch {
	case w.format == "text" && names != nil:
		w.field("nets", "net "+w.list(names))
	case w.format == "csv" || names != nil:
		w.field("nets", w.list(names))
	}
}

// list spells some names as one value.
func (w *rowWriter) list(names []string) string {
	if w.format != "jsonl" {
		return w.quote(strings.Join(names, ", "))
	}
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = w.quote(name)
	}
	return "[" + strings.Join(quoted, ",") + "]"
}
