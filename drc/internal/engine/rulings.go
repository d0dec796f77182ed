package engine

import (
	"cmp"
	"crypto/sha256"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
)

// A power rail crosses the chip, so almost any edit changes it. That seldom changes whether a selection
// picks it. So a cached result does not depend on the tiles through which a selection followed a
// polygon, but on the ruling: picked or not. A later run follows the polygon again, through cached
// surveys, and keeps the result if the ruling stands.

// A ruling says whether a selection picks the polygon at an anchor.
type ruling struct {
	anchor region.Anchor
	label  int32 // of its piece in the anchor's tile, as long as that tile has the same pieces
	picked int32 // 0 or 1
}

// Rulings are those that one patch of a selection needed.
type rulings struct {
	selection [sha256.Size]byte
	list      []ruling
	pieces    []piecesOfTile

	key   flat.Hash // of the above, under which the cache has them
	check sync.Once
	stand bool
}

type piecesOfTile struct {
	tile int64
	hash flat.Hash
}

func (r *rulings) code(c *flat.Coder) {
	flat.Value(c, &r.selection)
	flat.Slice(c, &r.list)
	flat.Slice(c, &r.pieces)
}

func (r *rulings) add(anchor region.Anchor, part Part, in *Survey, picked bool) {
	one, pieces := ruling{anchor: anchor, label: part.Label}, piecesOfTile{int64(part.Tile), in.pieces}
	if picked {
		one.picked = 1
	}
	if r.list = append(r.list, one); !slices.Contains(r.pieces, pieces) {
		r.pieces = append(r.pieces, pieces)
	}
}

// A rulingSet is the rulings that something depends on, in order of their keys. It never changes. Nil is empty.
type rulingSet []*rulings

func byKey(a, b *rulings) int { return a.key.Compare(b.key) }

func (set rulingSet) union(more rulingSet) rulingSet {
	for _, r := range more {
		if i, found := slices.BinarySearchFunc(set, r, byKey); !found {
			set = slices.Insert(slices.Clip(set), i, r)
		}
	}
	return set
}

// noteRulings notes that what is being computed depends on some rulings, and puts them in the cache.
func (s *Scope) noteRulings(r *rulings) {
	var c flat.Coder
	r.code(&c)
	r.key = s.Graph.reuse.putByContent(c.Record)
	s.reads.rulings = s.reads.rulings.union(rulingSet{r})
}

// putByContent keeps a record under its hash, and returns that.
func (u *reuse) putByContent(record []byte) flat.Hash {
	key := flat.HashOf(record)
	if _, again := u.written.LoadOrStore(key, true); !again {
		u.shelf.Put(key, new(diskcache.Note), record)
	}
	return key
}

// putRulings keeps the keys of a set, and returns the key of that record; or zero for an empty set.
func (u *reuse) putRulings(set rulingSet) (key flat.Hash) {
	if len(set) == 0 {
		return key
	}
	keys := make([]flat.Hash, len(set))
	for i, r := range set {
		keys[i] = r.key
	}
	var c flat.Coder
	flat.Slice(&c, &keys)
	return u.putByContent(c.Record)
}

// getRulings is the inverse of putRulings.
func (u *reuse) getRulings(key flat.Hash) (set rulingSet, found bool) {
	if key == (flat.Hash{}) {
		return nil, true
	}
	record, found := u.shelf.Get(key, diskcache.AnyNote)
	if !found {
		return nil, false
	}
	var keys []flat.Hash
	flat.Slice(&flat.Coder{Record: record, Reading: true}, &keys)
	for _, key := range keys {
		r, known := u.rulings.Load(key)
		if !known {
			if record, found = u.shelf.Get(key, diskcache.AnyNote); !found {
				return nil, false
			}
			read := &rulings{key: key}
			read.code(&flat.Coder{Record: record, Reading: true})
			r, _ = u.rulings.LoadOrStore(key, read)
		}
		set = append(set, r.(*rulings))
	}
	return set, true
}

// allStand reports whether the selections that n is computed from would rule the same now.
func (s *Scope) allStand(n *Node, set rulingSet) bool {
	if len(set) == 0 {
		return true
	}
	g, p := s.Graph, s.plan
	if p == nil {
		p = newPlan([]*Node{n})
	}
	for _, r := range set {
		if selection := g.named[r.selection]; selection == nil || selection.stored != nil || !p.has(selection) {
			return false
		}
	}
	// Inputs come first, since a ruling of theirs may decide whether a later polygon is there at all.
	for _, r := range slices.SortedFunc(slices.Values(set), func(a, b *rulings) int { return cmp.Compare(g.named[a.selection].id, g.named[b.selection].id) }) {
		r.check.Do(func() { r.stand = trace(s, func() bool { return s.stand(r, g.named[r.selection].selector) }).value })
		if !r.stand {
			return false
		}
	}
	return true
}

func (s *Scope) stand(r *rulings, sel *selector) bool {
	for _, one := range r.list {
		tile := s.Graph.tiling.At(one.anchor.A)
		if s.Graph.PartOf(sel.Of, tile).Empty() {
			return false
		}
		if !slices.Contains(r.pieces, piecesOfTile{int64(tile), s.surveyIn(sel.Of, tile).pieces}) {
			one.label = s.labelledIn(sel.Of, tile).Locate(one.anchor)
		}
		if one.label < 0 || sel.picksPart(s, Part{int32(tile), one.label}) != (one.picked == 1) {
			return false
		}
	}
	return true
}
