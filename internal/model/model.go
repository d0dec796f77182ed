// Package model holds a layout in flat, pointer-free arrays, and walks its
// hierarchy by window. Readers fill it through a [Builder]; package layout is
// its public face. A finished layout never changes, so any number of
// goroutines may query it.
package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
)

// A Layer is a layer number with a datatype.
type Layer struct{ Number, Datatype uint32 }

// String returns "number/datatype".
func (l Layer) String() string { return fmt.Sprintf("%d/%d", l.Number, l.Datatype) }

// Compare orders layers by number, then datatype.
func (l Layer) Compare(m Layer) int {
	return cmp.Or(cmp.Compare(l.Number, m.Number), cmp.Compare(l.Datatype, m.Datatype))
}

// A LayerID is a position in [Layout.Layers].
type LayerID int32

// A LayerSet says, for each LayerID, whether it is wanted. Nil wants all.
type LayerSet []bool

// Has reports whether id is wanted.
func (s LayerSet) Has(id LayerID) bool { return s == nil || s[id] }

// A Header is what a file says of itself.
type Header struct {
	Format     string             // "GDSII", "OASIS" or "saved index"
	Library    string             // the library's name, if any
	Unit       float64            // micrometres in a database unit
	LayerNames map[Layer][]string // the usual name comes first
	Properties Annotation         // the file's own, with KLayout's metadata
	Warnings   []string
	// FileLayers are all the layers that the file uses, sorted, with those that were left unread.
	FileLayers []Layer
	// Sources are the paths of the files that a saved index was made from, as far as they still exist.
	Sources []string
}

// A Layout is a set of cells that place one another, without cycles.
type Layout struct {
	Header
	Layers []Layer // sorted
	Cells  []*Cell // by id. Unless the layout is edited, those are the named cells sorted by name, and then the inline ones

	// NewIndex builds the indexes of large cells. Nil means dynamic bucketing.
	// It may be set only before the first query.
	NewIndex func([]geom.Rect) index.Searcher

	handle Handle[Layout]
	named  []*Cell
	tops   []*Cell
	store  Store          // or nil
	shapes []lazy[Shapes] // by section of the store
	damage atomic.Pointer[error]

	snapshot *Snapshot // that an edited layout shows
}

// UsedLayers returns the layers that the file uses, read or not, sorted.
func (l *Layout) UsedLayers() []Layer {
	layers := slices.Concat(l.Layers, l.FileLayers)
	slices.SortFunc(layers, Layer.Compare)
	return slices.Compact(layers)
}

// Named returns the cells that the file names, sorted by name.
func (l *Layout) Named() []*Cell { return l.named }

// Tops returns the cells that no other places, sorted by name.
func (l *Layout) Tops() []*Cell {
	if l.snapshot == nil {
		return l.tops
	}
	return slices.DeleteFunc(slices.Clone(l.named), func(c *Cell) bool { return l.snapshot.isPlaced(c.ID) })
}

// Cell returns the cell of that name, or nil.
func (l *Layout) Cell(name string) *Cell {
	i, found := slices.BinarySearchFunc(l.Named(), name, func(c *Cell, name string) int { return strings.Compare(c.Name, name) })
	if !found {
		return nil
	}
	return l.named[i]
}

// LayerID returns the id of layer, and whether the layout has anything on it.
func (l *Layout) LayerID(layer Layer) (LayerID, bool) {
	i, found := slices.BinarySearchFunc(l.Layers, layer, Layer.Compare)
	return LayerID(i), found
}

// LayerSet returns the set of those of the layers that the layout has.
func (l *Layout) LayerSet(layers ...Layer) LayerSet {
	set := make(LayerSet, len(l.Layers))
	for _, layer := range layers {
		if id, found := l.LayerID(layer); found {
			set[id] = true
		}
	}
	return set
}

// Err returns the first damage found so far in a saved index. A damaged section
// reads as empty, so a query's answer is valid only if Err is nil afterwards.
func (l *Layout) Err() error {
	if err := l.root().damage.Load(); err != nil {
		return *err
	}
	return nil
}
