package tiling

import (
	"math/bits"
	"slices"

	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/internal/model"
)

// The smallest edit moves the samples, and so the cuts. A cache holds results by
// tile, so it holds the tiles too, and a later run takes them over while they suit its work.

// Size returns a hash of roughly how many shapes the sources have, which an edit seldom changes. Their extent
// would not do, since one stray shape can double it.
func Size(sources []*source.Source) flat.Hash {
	var shapes uint64
	for _, s := range sources {
		for i := range s.Top.Layers {
			shapes = model.AddCopies(shapes, s.Top.Layers[i].Shapes, 1)
		}
	}
	return flat.HashOfValues(bits.Len64(shapes))
}

// OrEarlier returns the tiles of an earlier run if a shelf has any that suit t's work. If not, it puts t there.
func (t *Tiling) OrEarlier(shelf *diskcache.Shelf) *Tiling {
	for slot := 0; ; slot++ {
		key, earlier := flat.HashOfValues("tiling", slot), new(Tiling)
		record, found := shelf.Get(key, diskcache.AnyNote)
		if !found {
			shelf.Put(key, new(diskcache.Note), t.record())
			return t
		}
		earlier.code(&flat.Coder{Record: record, Reading: true})
		if earlier.suits(t) {
			return earlier
		}
	}
}

// code writes the tiles to a record, or reads them into an empty tiling.
func (t *Tiling) code(c *flat.Coder) {
	flat.Value(c, &t.Side)
	flat.Slice(c, &t.Repeats)
	flat.Slice(c, &t.Tiles)
	if c.Reading {
		t.index = dynbucket.Build(t.Tiles)
	}
}

func (t *Tiling) record() []byte {
	var c flat.Coder
	t.code(&c)
	return c.Record
}

// Hash returns a hash of the tiles.
func (t *Tiling) Hash() flat.Hash { return flat.HashOf(t.record()) }

// suits weighs t's tiles by the work that another tiling was cut for, and reports whether they share it out about as well.
func (t *Tiling) suits(other *Tiling) bool {
	t.weights = make([]int, len(t.Tiles))
	for _, p := range other.samples {
		t.weights[t.At(p)]++
	}
	return slices.Max(t.weights) <= 3*slices.Max(other.weights) && len(t.Tiles) <= 2*len(other.Tiles) && t.Side <= 2*other.Side
}
