package model

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/layq/layq/geom"
)

// A Cell holds shapes, labels and placements of other cells.
type Cell struct {
	Layout *Layout
	ID     int // its position in Layout.Cells
	Name   string
	// Inline marks a cell that a reader made up to keep a repetition unexpanded.
	// It has the name of the cell that places it, and users see its content as that cell's.
	Inline bool
	// Undefined marks a cell that is placed, but that the file does not define. It is empty.
	Undefined bool
	// Properties are the cell's own, with KLayout's metadata; see [Annotation.Detached]. They must not be changed.
	Properties Annotation

	Extent geom.Rect   // of all shapes and labels below; Nowhere if there are none
	Shapes uint64      // how many there are once flattened, stopping at the largest uint64
	Labels uint64      // likewise
	Layers []CellLayer // each layer used here or below, sorted

	Depth int // levels from here down, this one included

	handle     Handle[Cell]
	offGrid    bool
	placements *Placements
	section    int // of the store, which holds the placements; or 0
	loading    sync.Once
	hashing    sync.Once
	hashes     []Hash
}

// A CellLayer sums up one layer of a cell and all that it places.
type CellLayer struct {
	ID             LayerID
	Slanted        bool      // some edge may be parallel to neither axis
	Extent         geom.Rect // of shapes and labels
	Shapes, Labels uint64    // flat counts
	Section        int       // of the store, which holds the cell's own shapes; or 0

	own    *Shapes
	layout *Layout     // set beside a Section
	edits  *layerEdits // then there is neither of those
}

// Layer returns the summary of a layer, or nil if nothing here or below is on it.
func (c *Cell) Layer(id LayerID) *CellLayer {
	i, found := c.layerIndex(id)
	if !found {
		return nil
	}
	return &c.Layers[i]
}

func (c *Cell) layerIndex(id LayerID) (i int, found bool) {
	return slices.BinarySearchFunc(c.Layers, id, func(l CellLayer, id LayerID) int { return cmp.Compare(l.ID, id) })
}

// Own returns what the cell itself holds on this layer, or nil. After an edit, the first call copies it all; see [Drawn].
func (l *CellLayer) Own() *Shapes {
	if l.edits != nil {
		return l.edits.pack()
	}
	if l.Section != 0 {
		return l.layout.loadShapes(l.Section)
	}
	return l.own
}

// Placements returns the cells placed directly in c, or nil.
func (c *Cell) Placements() *Placements {
	if c.section != 0 {
		return c.loadPlacements()
	}
	return c.placements
}

// OffGrid reports whether anything below c is magnified or placed at a slant.
func (c *Cell) OffGrid() bool { return c.offGrid }

// AddCopies returns sum + count*copies, stopping at the largest uint64.
func AddCopies(sum, count, copies uint64) uint64 {
	high, low := bits.Mul64(count, copies)
	low, carry := bits.Add64(sum, low, 0)
	if high|carry != 0 {
		return math.MaxUint64
	}
	return low
}
