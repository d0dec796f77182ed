// Package engine runs a graph of layer operations over a layout, in tiles.
//
// A tile pulls on the results, and each operation pulls on its inputs for just
// the frame that it needs. So nothing is computed where it cannot matter, and
// a tile's layers never leave the processor's cache. Three things reach beyond a tile:
//
//   - A polygon that leaves a frame is followed as a [Component], through
//     tiles whose pieces are labelled once.
//   - An operation that needs the whole chip, or reaches far, is a [Stage]. It
//     runs in a pass of its own, and later tiles read its stored result.
//   - A question from a script runs a pass at once.
//
// The engine knows no operation by name. Package op gives it their kernels.
package engine

import (
	"slices"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/reuse"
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

// A Form says what a layer's shapes are. It follows from the operations that made the
// layer, and never from what a pass has found, or from whether the layer is empty.
type Form struct {
	Kind   shape.Kind
	Merged bool // its shapes are merged: with each other, or if Tagged with those of equal properties
	Apart  bool // its merged polygons stay apart where they touch only at a point
	Tagged bool // its shapes may have properties
}

// A Kernel says how to compute a layer. All lengths are in database units.
//
// A layer is a bag of shapes, which may overlap. It can be read as those shapes,
// whole, or as a [Patch], merged and cut to a frame. A kernel gives at least one of
// Patch, Shapes and Stage, and the engine derives the others. What it
// gives must not depend on the frame or the tiles.
type Kernel struct {
	Key Key
	Form
	Slants   bool // it may make slanted edges though its inputs have none
	Straight bool // it has no slanted edge though its inputs have some
	Maker    any  // for the package that adds the kernel, to know its node again

	Inputs []*Node // all that the kernel reads in most tiles
	Seldom []*Node // what it reads so seldom that tiles should not prepare for it
	Needs  []*Node // inputs without which the layer is empty
	Joins  bool    // the layer lies within its inputs
	Copies []*Node // the inputs whose shapes are all its own, if it only copies them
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

	// Patch returns the merged layer in frame. If there is no Shapes, the layer's shapes are its merged ones.
	Patch func(s *Scope, frame geom.Rect) *Patch
	// Shapes appends whole shapes, each once: at least those that touch window.
	Shapes func(s *Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape
	// EachPair may go with the Shapes of pairs between two layers. It visits the same pairs, and makes no shapes of them.
	EachPair func(s *Scope, window geom.Rect, visit func(first, second geom.Edge))
	// Stage readies a pass over the whole chip, which adds the layer's shapes to out.
	Stage func(out *store.Layer) Stage
}

// On returns the start of a movable kernel that needs one input, and lies within its extent.
func On(input *Node, key Key, kind shape.Kind) Kernel {
	inputs := []*Node{input}
	return Kernel{Key: key, Form: Form{Kind: kind}, Inputs: inputs, Needs: inputs, Extent: input.Extent, Movable: true}
}

// A Stage is one pass over the tiles. It runs once the stages that it reads have run.
// It is called for each tile that the kernel's extent touches, from many goroutines. All its functions may be nil.
type Stage struct {
	// Shapes appends what a tile adds to the layer. That may be reused, so it must have no other effect.
	Shapes func(t Tile, shapes []shape.Shape) []shape.Shape
	// Given returns a hash of all that Shapes depends on in a tile, besides the shapes of the kernel's inputs.
	Given func(tile int) flat.Hash

	Visit  func(t Tile) // does any other work in a tile; see [Cached]
	Finish func(t Tile) // is called once after all tiles, in none of them
}

// A Node is a layer in a graph. All that it shows outside this package is fixed when it is added.
type Node struct {
	Kernel
	Slanted bool   // it may have slanted edges
	Cost    uint64 // how many shapes of the layout it reads
	Place   string // where the deck first asked for it, if that is known

	id       int
	digest   flat.Hash
	layer    *source.Layer  // what it reads, if it is the polygons of a layer of the layout
	drawn    bool           // it is the polygons or the labels of such a layer
	layers   reuse.LayerSet // those of the layout that it is computed from
	mark     reuse.LayerSet // in a live graph, what stands for it in footprints and edits, if it is a leaf
	each     *Each          // that made it, if one did
	follower *follower      // likewise
	same     *Node          // the node whose patches are this one's too, if any

	state
}

// state is what the scheduler knows of a node. It may make a pass quicker, and changes no result.
type state struct {
	// These change only between passes.
	published  bool         // later nodes may read it
	empty      bool         // as a pass has found
	within     geom.Rect    // where its shapes lie, which is in its extent
	storing    bool         // a watch is storing it now
	toStore    bool         // a pass is to store it
	stored     *store.Layer // once one has
	inPortions bool         // it is stored by [region.Workspace.AppendPortion], and not as whole shapes
	local      *Kernel      // gives the same layer with no stage, which is quicker in a small window; or nil
	keep       bool         // its patches are kept for later passes

	contents []atomic.Pointer[content] // by tile, if it is a leaf
	followed atomic.Bool               // some tile has read it in another, so its patches are kept
	everKept atomic.Bool

	usage       usage
	storedBytes int
}

// Empty reports whether n is nil, or was seen to have no shapes when it was added.
func (n *Node) Empty() bool { return n == nil || n.Extent.Empty() }

// Digest is equal for nodes which do the same operations on the same layers, in
// whichever graph. It says nothing of what the layers hold, but is zero for all that are empty.
func (n *Node) Digest() flat.Hash {
	if n.Empty() {
		return flat.Hash{}
	}
	return n.digest
}

// Precedes is an order of nodes that is the same in any graph.
func (n *Node) Precedes(other *Node) bool { return n.digest.Compare(other.digest) < 0 }

// foundEmpty is like Empty, with what passes have found.
func (n *Node) foundEmpty() bool { return n == nil || n.empty }

// bounds returns a rectangle around n, or Nowhere.
func (n *Node) bounds() geom.Rect {
	if n.foundEmpty() {
		return geom.Nowhere()
	}
	return n.within
}

// narrow takes in what passes have found out about n and its inputs.
func (n *Node) narrow() {
	n.empty = n.empty || slices.ContainsFunc(n.Needs, (*Node).foundEmpty)
	switch {
	case n.stored != nil && n.Kind != 0:
		n.empty, n.within = n.empty || n.stored.Len() == 0, n.stored.Extent
	case n.same != nil && n.Shapes == nil:
		n.within = n.same.bounds()
	case n.Picks != nil:
		n.within = n.within.Intersect(n.Picks.bounds())
	case n.Joins:
		around := geom.Nowhere()
		for _, input := range n.Inputs {
			around = around.Union(input.bounds())
		}
		n.empty, n.within = n.empty || around.Empty(), n.within.Intersect(around.Grow(1))
	}
	if n.within.Empty() {
		n.empty = true
	}
}

// hasPieces reports whether n's shapes are the polygons of its patches.
func (n *Node) hasPieces() bool {
	return n.Kind == shape.Polygons && n.Merged && !n.Tagged && n.Shapes == nil && n.Stage == nil
}

// listsPieces reports whether n's shapes are to be built from its patches.
func (n *Node) listsPieces() bool { return n.hasPieces() && !n.hasStoredShapes() }

func (n *Node) hasStoredShapes() bool { return n.stored != nil && !n.inPortions }

// isLeaf reports whether n's shapes are read, and not computed: from the layout, or as they were stored.
func (n *Node) isLeaf() bool { return n.stored != nil || n.drawn }

// pending reports whether n must be computed over the whole chip before any tile reads it.
func (n *Node) pending() bool { return (n.Stage != nil || n.toStore) && n.stored == nil && !n.empty }

// geometry returns the node that computes n's patches.
func (n *Node) geometry() *Node {
	for n.same != nil {
		n = n.same
	}
	return n
}

// reads yields the nodes that n's patches or shapes are computed from.
func (n *Node) reads(yield func(*Node) bool) {
	for _, inputs := range [...][]*Node{n.Inputs, n.Seldom} {
		for _, input := range inputs {
			if !yield(input) {
				return
			}
		}
	}
}
