// Package engine runs a graph of layer operations over a layout, in tiles.
//
// A tile pulls on the results, and each operation pulls on its inputs for just
// the frame that it needs. So nothing is computed where it cannot matter, and
// a tile's layers never leave the processor's cache. Three things reach beyond a tile:
//
//   - A polygon that a frame cannot settle is followed as a [Component], through
//     tiles whose pieces are labelled once.
//   - An operation that needs the whole chip, or reaches far, is a [Stage]. It
//     runs in a pass of its own, and later tiles read its stored result.
//   - A question from a script runs a pass at once. What a later question is
//     likely to need is kept.
//
// The engine knows no operation by name. Package op gives it their kernels.
package engine

import (
	"bytes"
	"crypto/sha256"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// A Key tells a kernel from every other on the same inputs. Equal kernels are computed once.
type Key struct {
	name string
	args flat.Hash
}

// KeyOf returns the key of a kernel that depends on some arguments, which must be plain data.
func KeyOf(name string, args ...any) Key { return Key{name, flat.HashOfValues(args...)} }

// A Kernel says how to compute a layer. All lengths are in database units.
//
// A layer is a bag of shapes, which may overlap. It can be read as those shapes,
// whole, or as a [Patch], merged and cut to a frame. A kernel gives at least one of
// Patch, Shapes and Stage, and the engine derives the other forms. What it
// gives must not depend on the frame or the tiles.
type Kernel struct {
	Key  Key
	Kind shape.Kind
	// Maker is for the package that adds the kernel, to know its node again.
	Maker any

	Inputs []*Node // all that the kernel reads in most tiles; nil ones are dropped
	Seldom []*Node // what it reads so seldom that tiles should not prepare for it
	Needs  []*Node // inputs without which the layer is empty
	Joins  bool    // the layer lies within its inputs
	Copies []*Node // the inputs whose shapes are all its own, if it only copies them. They are not worth remembering
	Picks  *Node   // merged polygons of which the layer is some, whole; or nil

	Extent geom.Rect // holds the layer
	// Reach is how far beyond its own frame the kernel usually reads its inputs, and
	// SlantedReach how far, if that is more, near slanted edges. They only save
	// time: a frame that proves too small grows.
	Reach, SlantedReach int64

	// Movable says that inputs which are moved, with their extents, give the same layer, moved. That need hold only for
	// moves by multiples of Grid, if that is set, and near slanted edges only for those that cross no axis.
	Movable bool
	Grid    geom.Point

	Slants bool // it may make slanted edges though its inputs have none
	Merged bool // its shapes are merged: with each other, or if Tagged with those of equal properties
	Apart  bool // its merged polygons stay apart where they touch only at a point
	Tagged bool // its shapes may have properties

	// Patch returns the merged layer in frame. If there is no Shapes, the layer's shapes are its merged ones.
	Patch func(s *Scope, frame geom.Rect) *Patch
	// Shapes appends whole shapes, each once: at least those that touch window.
	Shapes func(s *Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape
	// EachPair may go with the Shapes of pairs between two layers. It visits the same pairs, and spares making shapes of them.
	EachPair func(s *Scope, window geom.Rect, visit func(first, second geom.Edge))
	// Stage readies a pass over the whole chip, which adds the layer's shapes to out.
	Stage func(out *store.Layer) Stage
}

// A Stage is one pass over the tiles. It runs once the stages that it reads have run.
// It is called for each tile that the kernel's extent touches, from many goroutines. All its functions may be nil.
type Stage struct {
	// Shapes returns what a tile adds to the layer. A cache keeps that, so it must have no other effect.
	Shapes func(s *Scope) []shape.Shape
	// Given returns a hash of all that Shapes depends on in a tile, besides the shapes of the kernel's inputs.
	Given func(tile int) flat.Hash

	Visit  func(s *Scope) // does any other work in a tile; see [Scope.Cached]
	Finish func(s *Scope) // is called once after all tiles, with a scope that has none
}

// A Node is a layer in a graph. A nil Node is empty.
type Node struct {
	Kernel
	Slanted bool   // it may have slanted edges
	Cost    uint64 // how many shapes of the layout it reads
	Place   string // where the deck first asked for it, if that is known

	id       int
	digest   [sha256.Size]byte
	layer    *source.Layer // what it reads, if it is a layer of the layout
	drawn    bool          // it is the polygons or the labels of such a layer
	layers   layerSet      // those of the layout that it is computed from
	each     *Each         // that made it, if one did
	selector *selector     // likewise
	same     *Node         // the node whose patches are this one's too, if any

	// These change only between passes.
	empty      bool         // as a pass has found
	toStore    bool         // a pass is to store it
	stored     *store.Layer // once one has
	inPortions bool         // it is stored as merged polygons are, by [region.Workspace.AppendPortion], and not as whole shapes
	keep       bool         // its patches are kept for later passes
	bounds     geom.Rect    // within its extent
	contents   []flat.Hash  // by tile, if it is a leaf and there is a cache

	followed atomic.Bool // some tile has read it in another, so its patches are kept
	everKept atomic.Bool

	usage       usage
	storedBytes int

	mu      sync.Mutex
	surveys map[int]*Survey // by tile
}

// Empty reports whether n is known to have no shapes.
func (n *Node) Empty() bool { return n == nil || n.empty }

// Bounds returns a rectangle around n, or Nowhere.
func (n *Node) Bounds() geom.Rect {
	if n.Empty() {
		return geom.Nowhere()
	}
	return n.bounds
}

// narrow takes in what passes have found out about n and its inputs.
func (n *Node) narrow() {
	switch n.empty = n.empty || slices.ContainsFunc(n.Needs, (*Node).Empty); {
	case n.stored != nil && n.Kind != 0:
		n.bounds = n.stored.Extent
	case n.same != nil:
		n.bounds = n.same.Bounds()
	case n.Picks != nil:
		n.bounds = n.bounds.Intersect(n.Picks.Bounds())
	case n.Joins:
		around := geom.Nowhere()
		for _, input := range n.Inputs {
			around = around.Union(input.Bounds())
		}
		if n.empty = n.empty || around.Empty(); !n.empty {
			n.bounds = n.bounds.Intersect(around.Grow(1))
		}
	}
}

// IsStored reports whether a stage has stored n.
func (n *Node) IsStored() bool { return n.stored != nil }

// Box returns the rectangle that n is, if it is a constant layer of just that.
func (n *Node) Box() (box geom.Rect, is bool) {
	if n.Empty() || n.Kind != shape.Polygons {
		return box, false
	}
	n = n.geometry()
	return n.Bounds(), len(n.Inputs) == 0 && n.stored != nil && n.stored.Len() == 1 && n.stored.Chunks()[0].IsBox(0)
}

// hasPieces reports whether n's shapes are the polygons of its patches.
func (n *Node) hasPieces() bool {
	return n.Kind == shape.Polygons && n.Merged && !n.Tagged && n.Shapes == nil && n.Stage == nil && !n.hasStoredShapes()
}

func (n *Node) hasStoredShapes() bool { return n.stored != nil && !n.inPortions }

// pending reports whether n must be computed over the whole chip before any tile reads it.
func (n *Node) pending() bool { return (n.Stage != nil || n.toStore) && n.stored == nil && !n.empty }

// geometry returns the node that computes n's patches.
func (n *Node) geometry() *Node {
	if n.same != nil {
		return n.same
	}
	return n
}

// Precedes is an order of nodes that is the same in any graph.
func (n *Node) Precedes(other *Node) bool { return bytes.Compare(n.digest[:], other.digest[:]) < 0 }
