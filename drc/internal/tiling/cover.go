package tiling

import (
	"slices"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A Cover is the part of each tile that one pass looks at. Each shape has one
// home, the first part that it touches, so tiles and shards never need to
// compare what they found.
type Cover struct {
	tiling *Tiling
	Parts  []geom.Rect // by tile; Nowhere if the tile is passed over
}

// Cover returns the least part of each tile that holds what the windows have in it.
func (t *Tiling) Cover(windows ...geom.Rect) *Cover {
	c := &Cover{t, slices.Repeat([]geom.Rect{geom.Nowhere()}, len(t.Tiles))}
	var hits []uint32
	for _, window := range windows {
		hits = t.index.AppendSearch(hits[:0], window)
		for _, i := range hits {
			c.Parts[i] = c.Parts[i].Union(window.Intersect(t.Tiles[i]))
		}
	}
	return c
}

// IsHome reports whether a tile is the home of a shape.
func (c *Cover) IsHome(tile int, s *shape.Shape, kind shape.Kind) bool {
	return c.IsHomeAmong(tile, s, kind, nil)
}

// IsHomeAmong is like IsHome, among the tiles that counts accepts. Nil accepts all.
func (c *Cover) IsHomeAmong(tile int, s *shape.Shape, kind shape.Kind, counts func(tile int) bool) bool {
	if c.Surrounds(tile, s.Bounds) {
		return true
	}
	return s.Touches(kind, c.Parts[tile]) && !c.touchesBefore(tile, s, kind, counts)
}

// Surrounds reports whether some bounds lie in a tile's part, and clear of its border.
func (c *Cover) Surrounds(tile int, b geom.Rect) bool {
	p := c.Parts[tile]
	return p.MinX < b.MinX && b.MaxX < p.MaxX && p.MinY < b.MinY && b.MaxY < p.MaxY
}

// TouchesBefore reports whether a shape touches the part of an earlier tile.
func (c *Cover) TouchesBefore(tile int, s *shape.Shape, kind shape.Kind) bool {
	return c.touchesBefore(tile, s, kind, nil)
}

func (c *Cover) touchesBefore(tile int, s *shape.Shape, kind shape.Kind, counts func(tile int) bool) bool {
	var buffer [16]uint32
	for _, other := range c.tiling.index.AppendSearch(buffer[:0], s.Bounds) {
		if int(other) < tile && s.Touches(kind, c.Parts[other]) && (counts == nil || counts(int(other))) {
			return true
		}
	}
	return false
}

// Deal returns the tiles of one shard, counted from 0: a run of them with an equal share of the work.
func (c *Cover) Deal(shard, shards int) (tiles []int) {
	weight := func(tile int) int {
		if c.Parts[tile].Empty() {
			return 0
		}
		return samplesPerTile*c.tiling.weights[tile] + 1
	}
	total, before := 0, 0
	for tile := range c.Parts {
		total += weight(tile)
	}
	for tile := range c.Parts {
		if w := weight(tile); w > 0 && int(float64(before+w/2)/float64(total)*float64(shards)) == shard {
			tiles = append(tiles, tile)
		}
		before += weight(tile)
	}
	return tiles
}
