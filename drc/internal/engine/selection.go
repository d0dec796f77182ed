package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/geom"
)

// A Selection picks whole merged polygons by their facts, without building them.
type Selection struct {
	Key      Key
	Of       *Node // merged polygons
	Against  *Node // the merged polygons or edges that Picks relates them to, if any. Edges can only abut
	Needs    []*Node
	Straight bool // it picks no polygon that has a slanted edge
	Within   bool // it picks only polygons that lie within Against
	// Reach is how far beyond a frame to look, so that most polygons are settled there. Zero picks a default.
	Reach int64
	// Detailed asks for all facts, not only the bounds and the area. Abutting asks for that relation.
	Detailed, Abutting bool
	// Picks reports whether a polygon is picked, and whether that is settled: the
	// same for the whole if these are the bounds, area and relation of only a part. It must not depend
	// on where the polygon lies, but for its place in the extents of the inputs.
	Picks func(f *shape.Facts, relation region.Relation) (picked, settled bool)
}

// Select adds a selection.
func (g *Graph) Select(selection Selection) *Node {
	if selection.Reach == 0 {
		selection.Reach = g.Micron / 2
	}
	sel := &selector{Selection: selection, follower: follower{of: selection.Of, straight: selection.Straight}}
	sel.picksPart = sel.picks
	return sel.add(g, sel.Key, sel.Against, sel.Needs, sel.Reach, sel.patch)
}

type selector struct {
	Selection
	follower
}

func (sel *selector) patch(s *Scope, frame geom.Rect) *Patch {
	seen := frame.Grow(sel.Reach)
	if sel.Within && s.Unlinked(sel.Against, frame).Empty() || s.Unlinked(sel.Of, seen).Empty() {
		return Nothing(frame)
	}
	pieces, relations := sel.relate(s, seen)
	var shares region.Shares
	if sel.Detailed {
		shares = pieces.Shares(geom.Everywhere())
	}
	var doubts []int64
	if len(pieces.S) > 0 {
		doubts = pieces.AreaDoubts()
	}

	keep, open := make([]bool, len(pieces.List)), make([]bool, len(pieces.List))
	var facts shape.Facts
	for i := range pieces.List {
		piece := &pieces.List[i]
		if !piece.Bounds.Touches(frame) {
			continue
		}
		whole := seen.Contains(piece.Bounds)
		facts = shape.Facts{Bounds: piece.Bounds, TwiceArea: piece.TwiceArea}
		if whole && sel.Detailed {
			facts = shares.Of(pieces, int32(i)).Facts
		} else if !whole && doubts != nil {
			facts.TwiceArea -= doubts[i]
		}
		picked, settled := sel.Picks(&facts, relations[i])
		open[i] = !whole && (!settled || !s.graph.Shortcuts.Take(shortcut.SettledParts))
		keep[i] = picked && !open[i]
	}
	sel.follow(s, pieces, open, keep, frame)
	if sel.Straight && len(pieces.S) > 0 { // not even beyond the frame
		return Exactly(s.Work.Keep(pieces, keep), frame)
	}
	return s.picked(pieces, keep, frame)
}

// picked returns the patch of the pieces that touch frame and are marked. It shares their region if that is all of them.
func (s *Scope) picked(pieces *region.Pieces, marked []bool, frame geom.Rect) *Patch {
	r := pieces.Region
	for i := range pieces.List {
		if !marked[i] && pieces.List[i].Bounds.Touches(frame) {
			r = s.Work.Keep(pieces, marked)
			break
		}
	}
	return Exactly(r, frame)
}

// relate returns the pieces around window, and how each lies to the other polygons there.
func (sel *selector) relate(s *Scope, window geom.Rect) (*region.Pieces, []region.Relation) {
	if other := s.Unlinked(sel.Against, window); other.Empty() || sel.Against.Kind == shape.Polygons && other.Covers(window) {
		pieces, relation := s.Pieces(sel.Of, window), region.Overlaps
		if other.Empty() {
			relation = region.Uncovered
		}
		return pieces, slices.Repeat([]region.Relation{relation}, len(pieces.List))
	}
	frame := s.clearance(sel.Of, window).Union(s.clearance(sel.Against, window))
	pieces := s.Pieces(sel.Of, frame)
	return pieces, sel.relateIn(s, pieces, frame, window)
}

func (sel *selector) relateIn(s *Scope, pieces *region.Pieces, frame, window geom.Rect) []region.Relation {
	other := s.Unlinked(sel.Against, frame).Region
	switch {
	case sel.Against.Kind == shape.Edges:
		return s.Work.RelateToEdges(pieces, s.Work.Link(other), frame, window)
	case other == pieces.Region:
		return slices.Repeat([]region.Relation{region.Overlaps}, len(pieces.List))
	}
	type question struct {
		pieces, other *region.Region
		frame, window geom.Rect
		abutting      bool
	}
	return Shared(s, question{pieces.Region, other, frame, window, sel.Abutting}, func() []region.Relation {
		return s.Work.Relate(pieces, other, frame, window, sel.Abutting)
	})
}

var picks = &kind[bool]{Name: "picked", Life: reuse.ForGood}

// picksWhole returns whether a node picks a component of another. That is decided once, until the component changes.
func (s *Scope) picksWhole(n, of *Node, c *Component, decide func(*Scope) bool) bool {
	return reused(s, picks, n, reuse.NoTile, c.Parts[0], func(s *Scope) bool {
		s.componentOf(of, c.Parts[0]) // all of it is read, even if its facts or its first part settle the matter
		return decide(s)
	})
}

func (sel *selector) picks(s *Scope, part Part) bool {
	if _, atBorder := s.surveyIn(sel.Of, int(part.Tile)).position(part.Label); !atBorder {
		return sel.finding(s, part).picked
	}
	c := s.componentOf(sel.Of, part)
	return s.picksWhole(sel.node, sel.Of, c, func(s *Scope) (picked bool) {
		var relation region.Relation
		for _, part := range c.Parts {
			if sel.meetsOthers(s, int(part.Tile)) {
				relation |= sel.finding(s, part).relation
			} else {
				relation |= region.Uncovered
			}
			var settled bool
			picked, settled = sel.Picks(&c.Facts, relation)
			if settled && s.graph.Shortcuts.On(shortcut.SettledParts) {
				break
			}
		}
		return picked
	})
}

func (sel *selector) meetsOthers(s *Scope, tile int) bool {
	return s.noteRead(sel.Against, s.graph.partOf(sel.Of, tile).Grow(1))
}

// A finding is what a tile shows of one of its pieces.
type finding struct {
	relation region.Relation
	picked   bool // if it is a whole polygon
}

// The findings of a tile are by label. The last stands for all that would follow.
var findings = reuse.Anywhere(kind[[]finding]{
	Name: "findings", Life: reuse.ForGood, Code: flat.Slice[finding], Bytes: func([]finding) int { return 0 },
	Hash: func(all []finding) flat.Hash { return flat.HashOfValues(all) },
})

func (sel *selector) finding(s *Scope, part Part) finding {
	tile := int(part.Tile)
	all := reused(s, findings, sel.node, tile, nil, func(s *Scope) []finding {
		labelled, window := s.labelledIn(sel.Of, tile), s.graph.partOf(sel.Of, tile).Grow(1)
		relations := slices.Repeat([]region.Relation{region.Uncovered}, len(labelled.List))
		if sel.meetsOthers(s, tile) {
			s.follow(sel.Against)
			frame := region.Around(window.Grow(Guard), labelled.S).Grow(Guard).Union(s.clearance(sel.Against, window))
			relations = sel.relateIn(s, labelled.Borrow(), frame, window)
		}
		found := make([]finding, len(relations))
		var facts shape.Facts
		for label, relation := range relations {
			facts, found[label].relation = labelled.Share(int32(label)), relation
			if window.Grow(-2).Contains(facts.Bounds) {
				found[label].picked, _ = sel.Picks(&facts, relation)
			}
		}
		for len(found) > 1 && found[len(found)-1] == found[len(found)-2] {
			found = found[:len(found)-1]
		}
		return slices.Clone(found)
	})
	return all[min(int(part.Label), len(all)-1)]
}
