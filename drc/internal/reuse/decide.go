package reuse

import (
	"cmp"
	"slices"

	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/geom"
)

// Decide calls decide, which may read far and wide, and returns a record of what it found if asked for one. Places
// in that are seen from an origin. What is being computed then depends on the decision, and not on all that was read for it.
//
// A power rail crosses the chip, so almost any edit changes it, and it is alike around no two pads. That seldom changes whether
// a selection picks it. Another run or tile asks [Site.Stands], and takes the result if the decision is the same.
func Decide(t *Tracer, origin geom.Point, decide func(recorded bool) (record []byte)) {
	recorded := t.store.Shelf != nil || t.MayRepeat()
	made := Trace(t, LayerSet{}, func() []byte { return decide(recorded) })
	if !recorded {
		t.reads.Pinned = true
	} else if made.Value != nil {
		t.reads.decisions = t.reads.decisions.union(decisions{{decisionKey{flat.HashOf(made.Value), origin}, &made.Value}})
	}
}

type decisionKey struct {
	hash   flat.Hash // of the record
	origin geom.Point
}

type decision struct {
	decisionKey
	record *[]byte // nil if it is on the shelf
}

// decisions are in the order of their keys. A list never changes.
type decisions []decision

func compareDecisions(a, b decision) int {
	return cmp.Or(a.hash.Compare(b.hash), a.origin.Compare(b.origin))
}

func (d decisions) union(more decisions) decisions {
	if len(d) == 0 || len(d) == len(more) && &d[0] == &more[0] {
		return more
	}
	for _, one := range more {
		if i, found := slices.BinarySearchFunc(d, one, compareDecisions); !found {
			d = slices.Insert(slices.Clip(d), i, one)
		}
	}
	return d
}

func (d decisions) moved(by geom.Point) decisions {
	d = slices.Clone(d)
	for i := range d {
		d[i].origin = geom.Point{X: d[i].origin.X + by.X, Y: d[i].origin.Y + by.Y}
	}
	return d
}

// stand reports whether all of some decisions do.
func stand[S Site[S]](site S, all decisions) bool {
	t := site.Tracer()
	return !slices.ContainsFunc(all, func(d decision) bool {
		return !t.store.lastingIn(t.tile).once(slot{kind: "decision", detail: d.decisionKey}, func() any {
			record, found := t.store.recordOf(d)
			return found && Trace(t, LayerSet{}, func() bool { return site.Stands(record, d.origin) }).Value
		}).(bool)
	})
}

func (s *Store) recordOf(d decision) (record []byte, found bool) {
	if d.record != nil {
		return *d.record, true
	}
	return s.Shelf.Get(d.hash, diskcache.AnyNote)
}

// shelve puts some decisions on the shelf, and returns the key of their list: zero for none.
func (s *Store) shelve(all decisions) flat.Hash {
	if all == nil {
		return flat.Hash{}
	}
	keys := make([]decisionKey, len(all))
	for i, d := range all {
		keys[i] = d.decisionKey
		if d.record != nil {
			s.putOnce(d.hash, *d.record)
		}
	}
	key := flat.HashOf(flat.Bytes(keys))
	s.putOnce(key, flat.Bytes(keys))
	return key
}

func (s *Store) putOnce(key flat.Hash, record []byte) {
	if _, again := s.written.LoadOrStore(key, true); !again {
		s.Shelf.Put(key, new(diskcache.Note), record)
	}
}

// unshelve is the inverse of shelve.
func (s *Store) unshelve(key flat.Hash) (all decisions, found bool) {
	if key == (flat.Hash{}) {
		return nil, true
	}
	record, found := s.Shelf.Get(key, diskcache.AnyNote)
	for len(record) > 0 {
		var d decision
		record = record[copy(flat.BytesOf(&d.decisionKey), record):]
		all = append(all, d)
	}
	return all, found
}
