package reuse

import (
	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/flat"
)

// A cache folder keeps results for later runs. So an edit is computed again only in the
// tiles near it, and goes no further than a stage whose result it does not change.

// A proof is the note of a result on the shelf: what it read beyond its tile's surroundings, and what that held.
type proof struct {
	Reads
	beyond    flat.Hash
	decisions flat.Hash // the key of the record that lists them; zero for none
}

// byTiles returns reads that are no less, and that are quick to hash: each tile's surroundings are hashed anyway.
// All runs on a shelf have the same tiles in the same order.
func (r *Reads) byTiles() Reads {
	return Reads{Layers: r.Layers, Within: r.Within, Tiles: true, Whole: r.Whole}
}

func fromShelf[S Site[S], T any](site S, kind *Kind[S, T], key Key, compute func() T) (value T) {
	t := site.Tracer()
	s := t.store
	name := s.salt.With(site.Content(key.Node)).With(flat.HashOfText(kind.Name)).With(hashOfDetail(key.Detail))
	name = name.With(flat.HashOf(flat.BytesOf(&key.Tile)))

	var p proof
	var reads footprint
	record, found := s.Shelf.Get(name, func(note *diskcache.Note) bool {
		copy(flat.BytesOf(&p), note[:])
		if site.Beyond(key.Node, p.byTiles()) != p.beyond {
			return false
		}
		list, whole := s.unshelve(p.decisions)
		reads = footprint{p.Reads, list}
		return whole && stand(site, list)
	})
	s.Shelf.Count(found)
	if found {
		kind.Code(&flat.Coder{Record: record, Reading: true}, &value)
		t.reads.add(&reads)
		return audited(t, kind, value, compute)
	}

	result := Trace(t, key.Layers, compute)
	p = proof{result.Reads, site.Beyond(key.Node, result.byTiles()), s.shelve(result.decisions.all())}
	c := flat.Coder{Record: t.record[:0]}
	kind.Code(&c, &result.Value)
	t.record = c.Record
	if site.Sound() {
		s.Shelf.Put(name, (*diskcache.Note)(flat.BytesOf(&p)), c.Record)
	}
	return result.Use(t)
}

// Filed returns what compute gave under an equal name in any run with this folder, or calls it. The result must be
// plain data. The name must stand for all that it depends on, and is asked for only if there is a folder.
func Filed[S Site[S], T any](site S, name func() flat.Hash, compute func() T) (value T) {
	shelf := site.Tracer().store.Shelf
	if shelf == nil {
		return compute()
	}
	key := name()
	if record, found := shelf.Get(key, diskcache.AnyNote); found {
		copy(flat.BytesOf(&value), record)
		return value
	}
	value = compute()
	if site.Sound() {
		shelf.Put(key, new(diskcache.Note), flat.BytesOf(&value))
	}
	return value
}
