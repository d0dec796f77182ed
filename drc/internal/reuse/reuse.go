// Package reuse is where the engine looks for a result before it computes one: in
// memory, in a cache folder, and among earlier tiles that hold the same.
//
// [Do] traces what a computation reads, and keeps that footprint with the result. Whoever
// uses the result has then read the same. So a result is taken from another run, or from another
// place, only if all that it was made from is alike. A computation that fails is forgotten.
package reuse

import (
	"errors"
	"hash/maphash"
	"sync"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/drc/internal/tiling"
	"github.com/layq/layq/geom"
)

// A Store is what all threads of a graph share.
type Store struct {
	Settings
	salt flat.Hash // of all that every result depends on

	memory  memory[slot]
	repeats memory[flat.Hash]
	lasting []lasting // by tile. Those of no tile are spread over them all
	written sync.Map  // the keys of the records that were put on the shelf under their own hash
	hits    atomic.Uint64
	edits   editLog
}

// Settings say where a store keeps results.
type Settings struct {
	Tiling    *tiling.Tiling
	Shortcuts *shortcut.Switches
	Memory    int              // how many bytes to hold
	Reach     int64            // how far beyond its tile a result may have read windows, and still be worth offering to others
	Shelf     *diskcache.Shelf // may be nil
	// Audit has one in so many results that come from another place or run computed again, and compared. At 0, none is.
	Audit uint64
	Live  bool // it will be told of edits. It must have no shelf, and no result may repeat
}

// NewStore returns an empty store. Its shelf serves only stores with the same tiles and salt.
func NewStore(settings Settings, salt flat.Hash) *Store {
	s := &Store{Settings: settings, salt: settings.Tiling.Hash().With(salt), lasting: make([]lasting, len(settings.Tiling.Tiles))}
	s.memory.budget, s.repeats.budget = s.Memory, s.Memory/4
	if s.Audit == 0 {
		s.Audit = usualAudit
	}
	return s
}

// HasRoom reports whether there is room in memory for results that are not likely to be used.
func (s *Store) HasRoom() bool { return s.memory.bytes.Load() < int64(s.Memory/2) }

// A Site is a goroutine's place of work: a tile, or none.
type Site[S any] interface {
	Tracer() *Tracer
	// At calls do with a site that is in the key's tile, and has all of its node there.
	At(key Key, do func(S))

	// Content returns a hash of all that decides a node in the tile's surroundings, as they are seen from its corner.
	Content(node int) flat.Hash
	// Beyond returns a hash of what else decides a node that has read so much, as it is seen from the tile's corner.
	Beyond(node int, reads Reads) flat.Hash
	// Stands reports whether a decision, as [Decide] recorded it, would be the same now, and from that origin.
	Stands(record []byte, origin geom.Point) bool
	// Sound reports whether the layout has read without fault so far.
	Sound() bool
}

// A Key tells a result from all others of its kind.
type Key struct {
	Node, Tile int
	Layers     LayerSet  // that the node is computed from
	Frame      geom.Rect // in which it is computed. Only repeats compare that
	// Detail is all else that the result depends on. It must be comparable if the result
	// is kept in memory, and plain data if it is kept in a folder or repeats.
	Detail any
	// Storing says that the node is being stored anew. What was read from its stored layer must not serve for that.
	Storing bool
}

func hashOfDetail(detail any) flat.Hash {
	switch detail := detail.(type) {
	case nil:
		return flat.Hash{}
	case flat.Hash:
		return detail
	}
	return flat.HashOfValues(detail)
}

// NoTile is the tile of a result that spans several, and of a site that has none.
const NoTile = -1

// A Life says how long a result stays in memory.
type Life uint8

// A result may be kept:
const (
	Never     Life = iota
	ForTile        // until the site turns to another tile
	WhileRoom      // until the budget needs its room
	ForGood        // as long as the store. It is computed once, and other threads wait for it
)

// A Kind says where results of one sort may be kept.
type Kind[S, T any] struct {
	Name  string
	Life  Life
	Bytes func(T) int // of a result that is kept while there is room, or that serves anywhere

	// Code writes a result to a folder's record, or reads it. Without it, none is kept there.
	Code func(*flat.Coder, *T)

	// Pack returns a copy that outlives its tile, and Unpack that copy moved. Without them, no result repeats.
	Pack   func(S, T) (packed any, bytes int)
	Unpack func(site S, packed any, by geom.Point) T
	// Patient says that a result is worth packing only when a second tile has had to compute it.
	Patient bool

	// Hash is equal for results that mean the same. Without it, none is audited.
	Hash func(T) flat.Hash
}

// Anywhere returns a kind whose results repeat as they are, since they never change and say nothing of their place.
func Anywhere[S, T any](kind Kind[S, T]) *Kind[S, T] {
	kind.Pack = func(_ S, value T) (any, int) { return value, kind.Bytes(value) }
	kind.Unpack = func(_ S, value any, _ geom.Point) T { return value.(T) }
	return &kind
}

// A slot is a result's place in memory.
type slot struct {
	kind       string
	node, tile int
	detail     any
	storing    bool
}

func (k *Kind[S, T]) slot(key Key) slot {
	return slot{k.Name, key.Node, key.Tile, key.Detail, key.Storing}
}

// Do returns the result under a key. If there is none to reuse, compute makes it. A result that
// outlives the tile is computed at a site in the key's tile, and any other at this one.
func Do[S Site[S], T any](site S, kind *Kind[S, T], key Key, compute func(S) T) T {
	t, at := site.Tracer(), kind.slot(key)
	var result *Result[T]
	switch kind.Life {
	case Never:
		if !t.store.Live || kind.Code == nil {
			return find(site, kind, key, compute)
		}
		result = remembered(site, kind, key, compute)
	case ForTile:
		result, _ = t.local[at].(*Result[T])
		if result == nil {
			result = new(Trace(t, key.Layers, func() T { return find(site, kind, key, compute) }))
			t.local[at] = result
		}
	case WhileRoom:
		result = Kept(t, kind, key)
		if result == nil {
			result = findInTile(site, kind, key, compute)
			t.store.memory.put(at, result, kind.Bytes(result.Value))
		}
	case ForGood:
		result = lastingResult(t, at, func() *Result[T] { return findInTile(site, kind, key, compute) })
	}
	return result.Use(t)
}

// findInTile makes a result that belongs to the key's tile, whichever asks for it.
func findInTile[S Site[S], T any](site S, kind *Kind[S, T], key Key, compute func(S) T) *Result[T] {
	result := new(Result[T])
	key.Frame = geom.Nowhere()
	here := func(site S) {
		*result = Trace(site.Tracer(), key.Layers, func() T { return find(site, kind, key, compute) })
	}
	if key.Tile == NoTile {
		here(site)
	} else {
		site.At(key, here)
	}
	return result
}

// find looks in the folder before the repeats, so that the folder has each tile's result whichever is visited first.
func find[S Site[S], T any](site S, kind *Kind[S, T], key Key, compute func(S) T) T {
	t := site.Tracer()
	fresh := func() T { return compute(site) }
	repeated := fresh
	if kind.Pack != nil && t.MayRepeat() {
		repeated = func() T { return fromRepeats(site, kind, key, fresh) }
	}
	if kind.Code != nil && t.store.Shelf != nil {
		return fromShelf(site, kind, key, repeated)
	}
	return repeated()
}

// ErrAudit is the panic of a result that was reused, and differs from a fresh one.
var ErrAudit = errors.New("a result that was reused differs from a fresh one")

// audited returns a result from another place or run. Now and then it computes that anew.
func audited[S, T any](t *Tracer, kind *Kind[S, T], value T, compute func() T) T {
	if s := t.store; s.Audit > 0 && kind.Hash != nil && s.hits.Add(1)%s.Audit == 0 {
		if fresh := Trace(t, LayerSet{}, compute); kind.Hash(fresh.Value) != kind.Hash(value) {
			panic(ErrAudit)
		}
	}
	return value
}

// Keep puts a result in memory while there is room, for a caller that decides itself which are worth that.
func Keep[S, T any](t *Tracer, kind *Kind[S, T], key Key, result *Result[T]) {
	t.store.memory.put(kind.slot(key), result, kind.Bytes(result.Value))
}

// Kept returns a result that is in memory while there is room, or nil.
func Kept[S, T any](t *Tracer, kind *Kind[S, T], key Key) *Result[T] {
	if result, _ := t.store.memory.get(kind.slot(key)).(*Result[T]); result.Holds(t) {
		return result
	}
	return nil
}

// Once is like [Do] for a result that is kept for good, and that no other depends on. This site computes it.
func Once[S, T any](t *Tracer, kind *Kind[S, T], key Key, compute func() T) T {
	return t.store.lastingAt(kind.slot(key)).cell(kind.slot(key)).once(func() any { return compute() }).(T)
}

// Progress reports whether a result that is kept for good has been begun, and whether it has been ended.
func Progress[S, T any](t *Tracer, kind *Kind[S, T], key Key) (begun, ended bool) {
	return t.store.lastingAt(kind.slot(key)).progress(kind.slot(key))
}

func (s *Store) lastingAt(at slot) *lasting {
	if at.tile == NoTile {
		at.tile = int(maphash.Comparable(shardSeed, at) % uint64(len(s.lasting)))
	}
	return &s.lasting[at.tile]
}
