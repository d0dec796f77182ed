package reuse

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// A live store outlasts edits of the layout. It is told where they are, so it hashes nothing: a
// footprint then has all that was read, in the surroundings too, and a result is stale once an edit falls within it.

// An editLog is the edits so far, numbered from 0. It changes only between passes.
type editLog struct {
	all    []Reads
	places dynbucket.Index
}

// Meets reports whether two sets have a layer in common.
func (l LayerSet) Meets(other LayerSet) bool { return l[0]&other[0]|l[1]&other[1] != 0 }

// NoteEdit says that some layers have changed within a rectangle. No pass may be under way.
func (s *Store) NoteEdit(layers LayerSet, within geom.Rect) {
	s.edits.places.Insert(within, uint32(s.Edits()))
	s.edits.all = append(s.edits.all, Reads{Layers: layers, Within: within})
}

// Edits returns how many edits have been noted.
func (s *Store) Edits() int { return len(s.edits.all) }

// EditsSince returns the layers and the bounds of all edits but the first so many.
func (s *Store) EditsSince(since int) (all Reads) {
	for i := since; i < s.Edits(); i++ {
		all.Add(&s.edits.all[i])
	}
	return all
}

// Meets reports whether both have some layer in some place.
func (r *Reads) Meets(other *Reads) bool {
	return r.Layers.Meets(other.Layers) && r.Within.Touches(other.Within)
}

// Stale reports whether some reads meet any edit but the first so many.
func (s *Store) Stale(reads *Reads, since int) bool {
	const scanned = 64
	if later := s.edits.all[since:]; len(later) <= scanned || !reads.Far() {
		for i := 0; i < len(later) && reads.Far(); i++ {
			if reads.Meets(&later[i]) {
				return true
			}
		}
		return false
	}
	return slices.ContainsFunc(s.edits.places.AppendSearch(nil, reads.Within), func(edit uint32) bool {
		return int(edit) >= since && reads.Meets(&s.edits.all[edit])
	})
}

// Holds reports whether a result is there, and no edit has made it stale.
func (r *Result[T]) Holds(t *Tracer) bool { return r != nil && !t.store.Stale(&r.Reads, r.since) }

// remembered returns a result of this tile that a folder would keep. A live store keeps it in memory instead.
func remembered[S Site[S], T any](site S, kind *Kind[S, T], key Key, compute func(S) T) *Result[T] {
	type detail struct {
		hash  any
		frame geom.Rect
	}
	t := site.Tracer()
	key.Detail = detail{hashOfDetail(key.Detail), key.Frame}
	return lastingResult(t, kind.slot(key), func() *Result[T] { return new(Trace(t, key.Layers, func() T { return compute(site) })) })
}

// lastingResult returns the result in a slot that is kept for good, or until it is stale.
func lastingResult[T any](t *Tracer, at slot, compute func() *Result[T]) *Result[T] {
	in := t.store.lastingAt(at)
	for {
		c := in.cell(at)
		result := c.once(func() any { return compute() }).(*Result[T])
		if result.Holds(t) {
			return result
		}
		in.forget(at, c)
	}
}
