package script

import (
	"slices"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/layout"
)

// A writtenLayer is one of a source that the script has output to. It holds only what was output, and no longer the file's shapes.
type writtenLayer struct {
	Layer  *[2]uint32 // nil if it has only a name
	Name   string
	Shapes []reference
	Whole  bool // the source reads the cell that was output to, and all of it as it stands
}

func (w *writtenLayer) is(layer layout.Layer) bool {
	return w.Layer != nil && *w.Layer == [2]uint32{layer.Number, layer.Datatype}
}

func (w *writtenLayer) passes(f layerFilter) bool {
	if w.Layer == nil {
		return f.name == w.Name
	}
	return f.passes(layout.Layer{Number: w.Layer[0], Datatype: w.Layer[1]}, w.Name)
}

func (s *source) isWritten(layer layout.Layer) bool {
	return slices.ContainsFunc(s.Written, func(w writtenLayer) bool { return w.is(layer) })
}

// addWritten adds to an input what the script has output to the layers that it reads.
func (w *workspace) addWritten(n *node, from *source, filters []layerFilter, props bool) error {
	for _, written := range from.Written {
		if !slices.ContainsFunc(filters, written.passes) {
			continue
		}
		if !written.Whole {
			return unsupported("reading what was output into the source from another cell, or with a box, a selection or a transform")
		}
		for _, layer := range written.Shapes {
			if err := w.fitForLayout(&layer); err != nil {
				return err
			}
			parts, err := w.outputOf(layer)
			for i := 0; i < len(parts) && err == nil; i++ {
				err = w.addPart(n, parts[i], props)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// addPart adds shapes to an input, if it reads their kind.
func (w *workspace) addPart(n *node, part *op.Expr, props bool) (err error) {
	into := &n.Expr
	switch {
	case part.Kind == shape.Labels && n.labels != nil:
		into = &n.labels
	case part.Kind == shape.Polygons && n.Kind == shape.Edges:
		part, err = w.result(part.AsRaw(true), "edges")
	case part.Kind != n.Kind:
		return nil
	}
	if err == nil && !props {
		part, err = w.result(part, "remove_props")
	}
	if err == nil {
		*into, err = w.result(*into, "join", part)
	}
	return err
}
