// Package layout answers region queries on a chip through its hierarchy,
// without flattening it.
//
// Coordinates are database units, in the frame of the cell that is queried.
// Results come in a fixed order, whatever the index and however many
// goroutines ask.
package layout

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
)

// A Layout is a set of cells that place one another. It never changes, and any
// number of goroutines may query it at once.
type Layout model.Handle[model.Layout]

// A Cell holds shapes, labels and placements of other cells.
type Cell model.Handle[model.Cell]

// A Layer is a layer number with a datatype.
type Layer struct{ Number, Datatype uint32 }

// String returns "number/datatype".
func (l Layer) String() string { return model.Layer(l).String() }

// Compare orders layers by number, then datatype.
func (l Layer) Compare(m Layer) int { return model.Layer(l).Compare(model.Layer(m)) }

// Format returns "GDSII" or "OASIS", or "" for a layout that no file held.
func (l *Layout) Format() string { return model.Unwrap(l).Format }

// Unit returns the length of a database unit, in micrometres.
func (l *Layout) Unit() float64 { return model.Unwrap(l).Unit }

// Warnings returns what was doubtful in the file, a sentence each.
func (l *Layout) Warnings() []string { return slices.Clone(model.Unwrap(l).Warnings) }

// Layers returns the layers that hold a shape or a label in any cell, sorted.
func (l *Layout) Layers() []Layer {
	layers := make([]Layer, len(model.Unwrap(l).Layers))
	for i, layer := range model.Unwrap(l).Layers {
		layers[i] = Layer(layer)
	}
	return layers
}

// LayerName returns the first name that the file gives a layer, or "".
func (l *Layout) LayerName(layer Layer) string {
	if names := model.Unwrap(l).LayerNames[model.Layer(layer)]; len(names) > 0 {
		return names[0]
	}
	return ""
}

// Cells returns every cell, sorted by name.
func (l *Layout) Cells() []*Cell { return wrapCells(model.Unwrap(l).Named()) }

// Tops returns the cells that no other places, sorted by name.
func (l *Layout) Tops() []*Cell { return wrapCells(model.Unwrap(l).Tops()) }

// ErrSeveralTops is wrapped by the error of [Layout.Top] when it needs a name.
var ErrSeveralTops = errors.New("several top cells")

// Top returns the cell to query: any cell by its name, or for "" the only top
// cell. Its error lists the top cells, or gives the nearest name.
func (l *Layout) Top(name string) (*Cell, error) {
	inner := model.Unwrap(l)
	if name != "" {
		if c := inner.Cell(name); c != nil {
			return (*Cell)(c.Handle()), nil
		}
		return nil, errkind.Newf(errkind.ErrNoSuchCell, "no cell is named %q%s", name, text.Hint(name, cellNames(inner.Named())))
	}
	switch tops := inner.Tops(); len(tops) {
	case 0:
		return nil, errkind.Newf(errkind.ErrNoSuchCell, "the layout has no cells")
	case 1:
		return (*Cell)(tops[0].Handle()), nil
	default:
		return nil, fmt.Errorf("%w: %s", ErrSeveralTops, listCells(tops))
	}
}

// Err reports damage found so far in a layout that is loaded as it is used, as
// a saved index is. Queries that return an error return this one too.
func (l *Layout) Err() error { return model.Unwrap(l).Err() }

// Close releases the file behind a saved index, and does nothing for other
// formats. Neither l nor anything that came from it may be used afterwards.
func (l *Layout) Close() error { return model.Unwrap(l).Close() }

func listCells(cells []*model.Cell) string {
	const most = 20
	names := cellNames(cells[:min(len(cells), most)])
	for i, name := range names {
		names[i] = fmt.Sprintf("%q", name)
	}
	if len(cells) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(cells)-most)
	}
	return strings.Join(names, ", ")
}

func cellNames(cells []*model.Cell) []string {
	names := make([]string, len(cells))
	for i, c := range cells {
		names[i] = c.Name
	}
	return names
}

func wrapCells(inner []*model.Cell) []*Cell {
	cells := make([]*Cell, len(inner))
	for i, c := range inner {
		cells[i] = (*Cell)(c.Handle())
	}
	return cells
}

// Name returns the cell's name.
func (c *Cell) Name() string { return model.Unwrap(c).Name }

// Layout returns the layout that c belongs to.
func (c *Cell) Layout() *Layout { return (*Layout)(model.Unwrap(c).Layout.Handle()) }

// Extent returns a rectangle around all shapes and labels in and below c, which
// is empty if there are none. It is the least one unless something is placed off the grid.
func (c *Cell) Extent() geom.Rect { return model.Unwrap(c).Extent }

// A Summary is what a cell would hold on one layer if it were flattened.
type Summary struct {
	Layer          Layer
	Shapes, Labels uint64    // counts stop at the largest uint64
	Extent         geom.Rect // as of [Cell.Extent]
}

// Summaries returns a summary of each layer used in or below c, sorted. It visits no shape.
func (c *Cell) Summaries() []Summary {
	inner := model.Unwrap(c)
	summaries := make([]Summary, len(inner.Layers))
	for i, l := range inner.Layers {
		summaries[i] = Summary{Layer(inner.Layout.Layers[l.ID]), l.Shapes, l.Labels, l.Extent}
	}
	return summaries
}
