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
	packed    any
	bytes     int
	corner    geom.Point // of its tile
	reads     Reads
	decisions []decision
	beyond    flat.Hash // of what those found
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
	name := flat.HashOf(flat.BytesOf(&struct {
		content, kind, detail flat.Hash
		tile, frame           geom.Rect
	}{site.Content(key.Node), flat.HashOfText(kind.Name), hashOfDetail(key.Detail), SeenFrom(corner, tile), SeenFrom(corner, key.Frame)}))

	originals, seen := s.repeats.get(name).([]original)
	for _, o := range originals {
		by := geom.Point{X: corner.X - o.corner.X, Y: corner.Y - o.corner.Y}
		reads := footprint{o.reads, movedDecisions(o.decisions, by)}
		reads.Within = SeenFrom(geom.Point{X: -by.X, Y: -by.Y}, reads.Within)
		if site.Beyond(key.Node, reads.Reads) == o.beyond && stand(site, reads.decisions) && s.Shortcuts.Take(shortcut.Repeats) {
			t.reads.add(&reads)
			return audited(t, kind, kind.Unpack(site, o.packed, by), compute)
		}
	}

	result := Trace(t, key.Layers, compute)
	originals, _ = s.repeats.get(name).([]original) // another thread may have added one
	switch {
	case kind.Patient && !seen && originals == nil:
		s.repeats.put(name, []original{}, 0)
	case !result.Pinned && len(originals) < mostOriginals && s.staysNear(tile, &result.Reads):
		packed, bytes := kind.Pack(site, result.Value)
		made := original{packed, bytes, corner, result.Reads, result.decisions.all(), site.Beyond(key.Node, result.Reads)}
		all := append(slices.Clip(originals), made)
		for _, o := range originals {
			bytes += o.bytes
		}
		s.repeats.put(name, all, bytes)
	}
	return result.Use(t)
}

// staysNear reports whether some reads of a tile are few enough to be compared with another's.
func (s *Store) staysNear(tile geom.Rect, reads *Reads) bool {
	reach := s.Reach
	if reads.Tiles {
		reach = max(reach, 3*s.Tiling.Side)
	}
	return !reads.Far() || tile.Grow(reach).Contains(reads.Within)
}

// SeenFrom returns r in coordinates that start at origin.
func SeenFrom(origin geom.Point, r geom.Rect) geom.Rect {
	if r.Empty() {
		return r
	}
	return geom.Rect{MinX: r.MinX - origin.X, MinY: r.MinY - origin.Y, MaxX: r.MaxX - origin.X, MaxY: r.MaxY - origin.Y}
}
