package reuse

import (
	"slices"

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

func fromShelf[S Site[S], T any](site S, kind *Kind[S, T], key Key, compute func() T) (value T) {
	t := site.Tracer()
	s := t.store
	name := s.salt.With(site.Content(key.Node)).With(flat.HashOfValues(kind.Name, key.Tile, key.Detail))

	var p proof
	var reads footprint
	record, found := s.Shelf.Get(name, func(note *diskcache.Note) bool {
		copy(flat.BytesOf(&p), note[:])
		if site.Beyond(key.Node, p.Reads, false) != p.beyond {
			return false
		}
		list, whole := s.decisionsUnder(p.decisions)
		reads = footprint{p.Reads, list}
		return whole && !slices.ContainsFunc(list, func(decision flat.Hash) bool { return !stands(site, decision) })
	})
	s.Shelf.Count(found)
	if found {
		kind.Code(&flat.Coder{Record: record, Reading: true}, &value)
		t.reads.add(&reads)
		return audited(t, kind, value, compute)
	}

	result := Trace(t, key.Layers, compute)
	p = proof{Reads: result.Reads, beyond: site.Beyond(key.Node, result.Reads, false)}
	if result.decisions != nil {
		p.decisions = s.putByContent(flat.Bytes(result.decisions))
	}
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

// Decide calls decide, which may read far and wide, and returns a record of what it found if asked for one.
// What is being computed then depends on that decision, and not on all that was read for it.
//
// A power rail crosses the chip, so almost any edit changes it. That seldom changes whether a selection
// picks it. A later run asks [Site.Stands], and keeps the result if the decision is the same.
func Decide(t *Tracer, decide func(recorded bool) (record []byte)) {
	made := Trace(t, LayerSet{}, func() []byte { return decide(t.store.Shelf != nil) })
	t.reads.Pinned = true
	if made.Value != nil {
		t.reads.decisions = t.reads.decisions.union(decisions{t.store.putByContent(made.Value)})
	}
}

func stands[S Site[S]](site S, decision flat.Hash) bool {
	t := site.Tracer()
	return t.store.lastingIn(NoTile).once(slot{kind: "decision", detail: decision}, func() any {
		record, found := t.store.Shelf.Get(decision, diskcache.AnyNote)
		return found && Trace(t, LayerSet{}, func() bool { return site.Stands(record) }).Value
	}).(bool)
}

// decisions are the keys of their records, in order. A list never changes.
type decisions []flat.Hash

func (d decisions) union(more decisions) decisions {
	for _, key := range more {
		if i, found := slices.BinarySearchFunc(d, key, flat.Hash.Compare); !found {
			d = slices.Insert(slices.Clip(d), i, key)
		}
	}
	return d
}

func (s *Store) decisionsUnder(key flat.Hash) (list decisions, found bool) {
	if key == (flat.Hash{}) {
		return nil, true
	}
	record, found := s.Shelf.Get(key, diskcache.AnyNote)
	list = make(decisions, len(record)/len(flat.BytesOf(&key)))
	copy(flat.Bytes(list), record)
	return list, found
}

// putByContent keeps a record under its hash, and returns that.
func (s *Store) putByContent(record []byte) flat.Hash {
	key := flat.HashOf(record)
	if _, again := s.written.LoadOrStore(key, true); !again {
		s.Shelf.Put(key, new(diskcache.Note), record)
	}
	return key
}
