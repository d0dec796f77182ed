package reuse

import (
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/geom"
)

// A tile repeats another, for some node, if all that the node is computed from is the same around both,
// but for a shift. So a memory's array, or the copies of a pad, cost little more than one of each kind of tile.

// An original is a result that tiles elsewhere may take.
type original struct {
	packed any
	bytes  int
	corner geom.Point // of its tile
	reads  Reads
	beyond flat.Hash // of what those found
}

// mostOriginals bounds the results under one key. They differ in what lies beyond the surroundings.
const mostOriginals = 8

// MayRepeat reports whether the site is in a tile that is worth comparing with others.
func (t *Tracer) MayRepeat() bool {
	return t.tile != NoTile && t.store.Tiling.Repeats[t.tile] && t.store.Shortcuts.On(shortcut.Repeats)
}

func fromRepeats[S Site[S], T any](site S, kind *Kind[S, T], key Key, compute func() T) T {
	t := site.Tracer()
	s, tile := t.store, t.store.Tiling.Tiles[t.tile]
	corner := tile.Min()
	frames := [2]geom.Rect{SeenFrom(corner, tile), SeenFrom(corner, key.Frame)}
	name := site.Content(key.Node).With(flat.HashOf(flat.BytesOf(&frames))).With(flat.HashOfValues(kind.Name, key.Detail))

	originals, seen := s.repeats.get(name).([]original)
	for _, o := range originals {
		by, reads := geom.Point{X: corner.X - o.corner.X, Y: corner.Y - o.corner.Y}, o.reads
		reads.Within = SeenFrom(geom.Point{X: -by.X, Y: -by.Y}, reads.Within)
		if site.Beyond(key.Node, reads, true) == o.beyond && s.Shortcuts.Take(shortcut.Repeats) {
			t.Note(reads)
			return audited(t, kind, kind.Unpack(site, o.packed, by), compute)
		}
	}

	result := Trace(t, key.Layers, compute)
	originals, _ = s.repeats.get(name).([]original) // another thread may have added one
	switch {
	case kind.Patient && !seen && originals == nil:
		s.repeats.put(name, []original{}, 0)
	case !result.Pinned && len(originals) < mostOriginals && (!result.Far() || tile.Grow(s.Reach).Contains(result.Within)):
		packed, bytes := kind.Pack(site, result.Value)
		all := append(slices.Clip(originals), original{packed, bytes, corner, result.Reads, site.Beyond(key.Node, result.Reads, true)})
		for _, o := range originals {
			bytes += o.bytes
		}
		s.repeats.put(name, all, bytes)
	}
	return result.Use(t)
}

// SeenFrom returns r in coordinates that start at origin.
func SeenFrom(origin geom.Point, r geom.Rect) geom.Rect {
	if r.Empty() {
		return r
	}
	return geom.Rect{MinX: r.MinX - origin.X, MinY: r.MinY - origin.Y, MaxX: r.MaxX - origin.X, MaxY: r.MaxY - origin.Y}
}
