package quadlist

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/internal/square"
)

// A bucket holds a node's rectangles in four lists, by which of the square's
// borders they cross. The lists lie end to end, in an order that makes
// whichever of them a search needs a single run:
//
//	| left | neither | lower | both |
//	       [---------]                 the window crosses both borders
//	[----------------]                 only the lower
//	       [-----------------]         only the left
//	[-------------------------------]  neither
//
// So a rectangle is reported only by the square that holds the lower left
// corner of what it shares with the window.
type bucket struct {
	rects []geom.Rect
	ids   []uint32
	ends  [lists]uint32
}

const (
	crossesLeft = iota
	crossesNeither
	crossesLower
	crossesBoth
	lists
)

// listOf says which of the borders of s are crossed by r.
func listOf(r geom.Rect, s square.Square) int {
	switch left, lower := int64(r.MinX) < s.X, int64(r.MinY) < s.Y; {
	case left && lower:
		return crossesBoth
	case left:
		return crossesLeft
	case lower:
		return crossesLower
	}
	return crossesNeither
}

// run returns the entries that a search must read, given the window's list.
func (b *bucket) run(window int) (from, to uint32) {
	switch window {
	case crossesBoth:
		return b.ends[crossesLeft], b.ends[crossesNeither]
	case crossesLower:
		return 0, b.ends[crossesNeither]
	case crossesLeft:
		return b.ends[crossesLeft], b.ends[crossesLower]
	}
	return 0, b.ends[crossesBoth]
}

func (b *bucket) swap(i, j uint32) {
	b.rects[i], b.rects[j] = b.rects[j], b.rects[i]
	b.ids[i], b.ids[j] = b.ids[j], b.ids[i]
}

// add appends an entry, then swaps it with the head of each later list in turn.
func (b *bucket) add(list int, r geom.Rect, id uint32) {
	b.rects, b.ids = append(b.rects, r), append(b.ids, id)
	for later := lists - 1; later > list; later-- {
		b.swap(b.ends[later], b.ends[later-1])
		b.ends[later]++
	}
	b.ends[list]++
}

// remove takes out one entry equal to the given one, and reports whether there was one.
func (b *bucket) remove(list int, r geom.Rect, id uint32) bool {
	for i := range b.ends[list] {
		if b.ids[i] != id || b.rects[i] != r {
			continue
		}
		for ; list < lists; list++ {
			b.ends[list]--
			b.swap(i, b.ends[list])
			i = b.ends[list]
		}
		b.rects, b.ids = b.rects[:i], b.ids[:i]
		return true
	}
	return false
}
