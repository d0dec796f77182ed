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
	if t.store.Live { // an edit is far more often beside the polygon than on it
		decide(false)
		return
	}
	recorded := t.store.Shelf != nil || t.MayRepeat()
	made := Trace(t, LayerSet{}, func() []byte { return decide(recorded) })
	if !recorded {
		t.reads.Pinned = true
	} else if made.Value != nil {
		t.reads.decisions = t.reads.decisions.union(&decisions{list: []decision{{decisionKey{flat.HashOf(made.Value), origin}, &made.Value}}})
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

// decisions are a list of them, or the union of two sets. A polygon that is followed around
// the chip gathers those of all its tiles, and few results are ever asked for theirs. Nil is none.
type decisions struct {
	list  []decision
	parts [2]*decisions
}

func (d *decisions) union(more *decisions) *decisions {
	switch {
	case d == nil || more.parts[0] == d:
		return more
	case d == more || d.parts[0] == more || d.parts[1] == more:
		return d
	}
	return &decisions{parts: [2]*decisions{d, more}}
}

// all returns each decision once, in a fixed order.
func (d *decisions) all() (list []decision) {
	if d == nil || d.list != nil {
		return cmp.Or(d, new(decisions)).list
	}
	seen := map[*decisions]bool{nil: true}
	for left := []*decisions{d}; len(left) > 0; {
		d, left = left[len(left)-1], left[:len(left)-1]
		if !seen[d] {
			seen[d], list, left = true, append(list, d.list...), append(left, d.parts[:]...)
		}
	}
	slices.SortFunc(list, func(a, b decision) int { return cmp.Or(a.hash.Compare(b.hash), a.origin.Compare(b.origin)) })
	return slices.CompactFunc(list, func(a, b decision) bool { return a.decisionKey == b.decisionKey })
}

// movedDecisions returns a list of decisions as a set, with their origins moved by an offset.
func movedDecisions(list []decision, by geom.Point) *decisions {
	if len(list) == 0 {
		return nil
	}
	list = slices.Clone(list)
	for i := range list {
		list[i].origin = geom.Point{X: list[i].origin.X + by.X, Y: list[i].origin.Y + by.Y}
	}
	return &decisions{list: list}
}

// stand reports whether all of some decisions do.
func stand[S Site[S]](site S, d *decisions) bool {
	t := site.Tracer()
	return !slices.ContainsFunc(d.all(), func(d decision) bool {
		at := slot{kind: "decision", tile: t.tile, detail: d.decisionKey}
		return !t.store.lastingAt(at).cell(at).once(func() any {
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
func (s *Store) shelve(all []decision) flat.Hash {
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
func (s *Store) unshelve(key flat.Hash) (_ *decisions, found bool) {
	if key == (flat.Hash{}) {
		return nil, true
	}
	record, found := s.Shelf.Get(key, diskcache.AnyNote)
	var all []decision
	for len(record) > 0 {
		var d decision
		record = record[copy(flat.BytesOf(&d.decisionKey), record):]
		all = append(all, d)
	}
	return movedDecisions(all, geom.Point{}), found
}
