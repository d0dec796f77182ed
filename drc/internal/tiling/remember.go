package tiling

import (
	"math/bits"
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/index/dynbucket"
)

// The smallest edit moves the samples, and so the cuts. A cache holds results by
// tile, so it holds the tiles too, and a later run takes them over while they suit its work.

// Outline returns a hash of roughly how large the sources are, which an edit seldom changes.
func Outline(sources []*source.Source) flat.Hash {
	extent := extentOf(sources)
	return flat.HashOf(flat.Bytes([]int64{int64(bits.Len64(uint64(extent.Width()))), int64(bits.Len64(uint64(extent.Height())))}))
}

// Code writes the tiles to a record, or reads them into an empty tiling.
func (t *Tiling) Code(c *flat.Coder) {
	flat.Value(c, &t.Side)
	flat.Slice(c, &t.Repeats)
	if flat.Slice(c, &t.Tiles); c.Reading {
		t.index = dynbucket.Build(t.Tiles)
	}
}

// Hash returns a hash of the tiles.
func (t *Tiling) Hash() flat.Hash {
	var c flat.Coder
	t.Code(&c)
	return flat.HashOf(c.Record)
}

// Suits weighs t's tiles by the work that another tiling was cut for, and reports whether they share it out about as well.
func (t *Tiling) Suits(other *Tiling) bool {
	t.weights = make([]int, len(t.Tiles))
	for _, p := range other.samples {
		t.weights[t.At(p)]++
	}
	return slices.Max(t.weights) <= 3*slices.Max(other.weights) && len(t.Tiles) <= 2*len(other.Tiles) && t.Side <= 2*other.Side
}
