package reuse

import "github.com/layq/layq/geom"

// A LayerSet is layers of the layout, as bits. Several layers may share a bit.
type LayerSet [2]uint64

// AllLayers holds every layer.
var AllLayers = LayerSet{^uint64(0), ^uint64(0)}

// Union returns the layers of both sets.
func (l LayerSet) Union(more LayerSet) LayerSet { return LayerSet{l[0] | more[0], l[1] | more[1]} }

// Reads say what a result depends on, besides the layers in its tile's surroundings. They may say more than that.
type Reads struct {
	Layers LayerSet  // that were read beyond the surroundings
	Within geom.Rect // where, if any were

	Tiles  bool // those reads were of the results of other tiles, and so of all their surroundings
	Pinned bool // where the tile lies, so that it serves no other
	Ranked bool // which of the tile's neighbours come before it
	Whole  bool // how far the rectangles go on that leave the surroundings
}

// Far reports whether anything was read beyond the surroundings.
func (r *Reads) Far() bool { return r.Layers != LayerSet{} }

// A footprint is all that a result depends on beyond its tile's surroundings. The zero footprint is empty.
type footprint struct {
	Reads
	decisions *decisions // only where results are reused
}

// Add takes in more reads.
func (r *Reads) Add(more *Reads) {
	if !r.Far() {
		r.Layers, r.Within = more.Layers, more.Within
	} else if more.Far() {
		r.Layers, r.Within = r.Layers.Union(more.Layers), r.Within.Union(more.Within)
	}
	r.Tiles = r.Tiles || more.Tiles
	r.Pinned, r.Ranked, r.Whole = r.Pinned || more.Pinned, r.Ranked || more.Ranked, r.Whole || more.Whole
}

func (f *footprint) add(more *footprint) {
	f.Add(&more.Reads)
	if more.decisions != nil {
		f.decisions = f.decisions.union(more.decisions)
	}
}

// A Tracer collects the footprint of what one site is computing.
type Tracer struct {
	store *Store
	tile  int
	reads footprint
	local map[slot]any

	record []byte // scratch
}

// Turn forgets the tracer's tile, and begins on another, or on [NoTile].
func (t *Tracer) Turn(store *Store, tile int) {
	if t.local == nil {
		t.local = map[slot]any{}
	}
	clear(t.local)
	t.store, t.tile, t.reads = store, tile, footprint{}
}

// Note adds to the footprint of what is being computed.
func (t *Tracer) Note(reads Reads) { t.reads.Add(&reads) }

// A Result is a value with its footprint.
type Result[T any] struct {
	Value T
	footprint
	tile   int      // whose surroundings the footprint leaves out
	layers LayerSet // that may have been read in those
	since  int      // how many edits there had been
}

// Trace returns what compute makes of some layers. The caller has not read anything until it uses the result.
func Trace[T any](t *Tracer, layers LayerSet, compute func() T) Result[T] {
	before := t.reads
	t.reads = footprint{}
	value := compute()
	result := Result[T]{value, t.reads, t.tile, layers, t.store.Edits()}
	t.reads = before
	return result
}

// Use returns the value, and notes that all that it was made from is read.
func (r *Result[T]) Use(t *Tracer) T {
	t.reads.add(&r.footprint)
	if r.tile != t.tile && r.tile != NoTile && !t.store.Live {
		t.Note(Reads{Layers: r.layers, Within: t.store.Tiling.Middle(r.tile), Tiles: true})
	}
	return r.Value
}

// As returns another form of a result, which has the same footprint.
func As[T, U any](r *Result[T], value U) Result[U] {
	return Result[U]{value, r.footprint, r.tile, r.layers, r.since}
}
