package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/geom"
)

// A Counting picks whole merged polygons by how many merged polygons of another layer they share a point with.
type Counting struct {
	Key         Key
	Of, Against *Node
	Needs       []*Node
	Enough      int32 // all counts from this on give the same answer
	Picks       func(count int32) bool
}

// SelectByCount adds such a selection.
func (g *Graph) SelectByCount(c Counting) *Node {
	sel := &counter{Counting: c, follower: follower{of: c.Of}}
	sel.picksPart = sel.picks
	return sel.add(g, c.Key, c.Against, c.Needs, g.Micron/2, sel.patch)
}

type counter struct {
	Counting
	follower
}

// Contacts returns the labels of the pieces of two layers that share a point in window, where both are true. A pair may come
// more than once.
func (s *Scope) Contacts(a, b *region.Pieces, window geom.Rect) [][2]int32 {
	if window.Empty() || a.Empty() || b.Empty() {
		return nil
	}
	near, pairs := window.Grow(2*Guard), make([][2]int32, 0, max(len(a.List), len(b.List)))
	frame := region.Around(near, a.S).Union(region.Around(near, b.S)).Grow(Guard)
	s.Work.Contacts(a, b, frame, window, func(ofA, ofB int32) {
		if pair := [2]int32{ofA, ofB}; len(pairs) == 0 || pairs[len(pairs)-1] != pair {
			pairs = append(pairs, pair)
		}
	})
	return pairs
}

// A tally says what some pieces touch. A piece of the other layer is counted where no other pair of pieces can stand for the
// same two polygons.
type tally struct {
	whole []int32    // by label
	cut   [][2]int32 // the other pairs of labels, sorted
}

// tallyOf returns the tally of two layers' pieces in window. The pieces that lie within inner are whole.
func (s *Scope) tallyOf(own, others *region.Pieces, window, inner geom.Rect) tally {
	t := tally{whole: make([]int32, len(own.List))}
	firsts, several := make([]int32, len(others.List)), make([]bool, len(others.List)) // most of the others touch only one piece
	again := map[[2]int32]bool{}
	pairs := slices.DeleteFunc(s.Contacts(own, others, window), func(pair [2]int32) (seen bool) {
		switch first := &firsts[pair[1]]; *first {
		case 0:
			*first = pair[0] + 1
		case pair[0] + 1:
			seen = true
		default:
			seen, again[pair], several[pair[1]] = again[pair], true, true
		}
		return seen
	})
	for _, pair := range pairs {
		if inner.Contains(others.List[pair[1]].Bounds) && (!several[pair[1]] || inner.Contains(own.List[pair[0]].Bounds)) {
			t.whole[pair[0]]++
		} else {
			t.cut = append(t.cut, pair)
		}
	}
	slices.SortFunc(t.cut, func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
	return t
}

// cutBy returns the pairs of a piece that are not counted.
func (t *tally) cutBy(label int32) [][2]int32 {
	from := func(label int32) int {
		i, _ := slices.BinarySearchFunc(t.cut, label, func(pair [2]int32, label int32) int { return int(pair[0] - label) })
		return i
	}
	return t.cut[from(label):from(label+1)]
}

func (sel *counter) patch(s *Scope, frame geom.Rect) *Patch {
	seen := frame.Grow(sel.node.Reach)
	if s.Unlinked(sel.Of, seen).Empty() {
		return Nothing(frame)
	}
	both := s.clearance(sel.Of, seen).Union(s.clearance(sel.Against, seen)).Grow(3 * Guard)
	pieces := s.Pieces(sel.Of, both)
	t := s.tallyOf(pieces, s.Pieces(sel.Against, both), seen, seen)
	keep, open := make([]bool, len(pieces.List)), make([]bool, len(pieces.List))
	for label := range int32(len(pieces.List)) {
		if bounds := pieces.List[label].Bounds; bounds.Touches(frame) {
			cut := int32(len(t.cutBy(label))) // those may all be one polygon
			least := t.whole[label] + min(cut, 1)
			open[label] = (!seen.Contains(bounds) || cut > 1) && (least < sel.Enough || !s.graph.Shortcuts.Take(shortcut.SettledParts))
			keep[label] = !open[label] && sel.Picks(least)
		}
	}
	sel.follow(s, pieces, open, keep, frame)
	return s.picked(pieces, keep, frame)
}

var tallies = reuse.Anywhere(kind[tally]{
	Name: "tally", Life: reuse.ForGood, Bytes: func(tally) int { return 0 },
	Code: func(c *flat.Coder, t *tally) {
		flat.Slice(c, &t.whole)
		flat.Slice(c, &t.cut)
	},
	Hash: func(t tally) flat.Hash { return flat.HashOfValues(t) },
})

func (sel *counter) tallyIn(s *Scope, tile int) tally {
	return reused(s, tallies, sel.node, tile, nil, func(s *Scope) tally {
		own, part := s.labelledIn(sel.Of, tile).Borrow(), s.graph.partOf(sel.Against, tile)
		if !s.noteRead(sel.Against, part) {
			return tally{whole: make([]int32, len(own.List))}
		}
		return s.tallyOf(own, Tile{s}.Labelled(sel.Against).Borrow(), part.Intersect(s.graph.partOf(sel.Of, tile)), part.Grow(-1))
	})
}

func (sel *counter) picks(s *Scope, start Part) bool {
	c := s.componentOf(sel.Of, start)
	return s.picksWhole(sel.node, sel.Of, c, func(s *Scope) bool {
		count, others := int32(0), map[Part]bool{}
		for _, part := range c.Parts {
			if count >= sel.Enough {
				break
			}
			t := sel.tallyIn(s, int(part.Tile))
			count += t.whole[part.Label]
			for _, pair := range t.cutBy(part.Label) {
				if !s.surveyIn(sel.Against, int(part.Tile)).has(pair[1]) {
					continue
				}
				if name := s.componentOf(sel.Against, Part{part.Tile, pair[1]}).Parts[0]; !others[name] {
					others[name], count = true, count+1
				}
			}
		}
		return sel.Picks(count)
	})
}
