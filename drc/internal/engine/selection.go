package engine

import (
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A Selection picks whole merged polygons by their facts, without building them.
type Selection struct {
	Key     Key
	Of      *Node // merged polygons
	Against *Node // the merged polygons or edges that Picks relates them to, if any. Edges can only abut
	Needs   []*Node
	Within  bool // it picks only polygons that lie within Against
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
	if selection.Of.Empty() {
		return nil
	}
	if selection.Reach == 0 {
		selection.Reach = g.Micron / 2
	}
	sel := &selector{Selection: selection}
	sel.node = g.Add(Kernel{
		Key: sel.Key, Movable: true, Kind: shape.Polygons, Inputs: []*Node{sel.Of, sel.Against}, Needs: append(sel.Needs, sel.Of),
		Extent: sel.Of.Extent, Reach: sel.Reach, Apart: sel.Of.Apart, Picks: sel.Of, Patch: sel.patch,
	})
	if sel.node != nil && sel.node.selector == nil {
		sel.node.selector = sel
	}
	return sel.node
}

type selector struct {
	Selection
	node     *Node
	findings sync.Map // by tile
	decided  sync.Map // from the Part that names a component to whether it is picked
}

func (sel *selector) patch(s *Scope, frame geom.Rect) *Patch {
	seen := frame.Grow(sel.Reach)
	if sel.Within && s.Unlinked(sel.Against, frame).Empty() || s.Unlinked(sel.Of, seen).Empty() {
		return s.Nothing(frame)
	}
	pieces, relations := sel.relate(s, seen)
	var shares []shape.Facts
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
		of := &facts
		if facts.Bounds, facts.TwiceArea = piece.Bounds, piece.TwiceArea; whole && shares != nil {
			of = &shares[i]
		} else if !whole && doubts != nil {
			facts.TwiceArea -= doubts[i]
		}
		picked, settled := sel.Picks(of, relations[i])
		open[i] = !whole && !settled
		keep[i] = picked && !open[i]
	}
	sel.follow(s, pieces, open, keep, frame)
	return s.picked(pieces, keep, frame)
}

// picked returns the patch of the pieces that touch frame and are marked. It shares their region if that is all of them.
func (s *Scope) picked(pieces *region.Pieces, marked []bool, frame geom.Rect) *Patch {
	r := pieces.Region
	for i := range pieces.List {
		if !marked[i] && pieces.List[i].Bounds.Touches(frame) {
			r = s.Keep(pieces, marked)
			break
		}
	}
	return &Patch{Region: r, frame: frame, serves: geom.Nowhere(), sound: true}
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
	frame := s.Clearance(sel.Of, window).Union(s.Clearance(sel.Against, window))
	pieces := s.Pieces(sel.Of, frame)
	return pieces, sel.relateIn(s, pieces, frame, window)
}

func (sel *selector) relateIn(s *Scope, pieces *region.Pieces, frame, window geom.Rect) []region.Relation {
	other := s.Unlinked(sel.Against, frame).Region
	switch {
	case sel.Against.Kind == shape.Edges:
		return s.RelateToEdges(pieces, s.Link(other), frame, window)
	case other == pieces.Region:
		return slices.Repeat([]region.Relation{region.Overlaps}, len(pieces.List))
	}
	type question struct {
		pieces, other *region.Region
		frame, window geom.Rect
		abutting      bool
	}
	return Shared(s, question{pieces.Region, other, frame, window, sel.Abutting}, func() []region.Relation {
		return s.Relate(pieces, other, frame, window, sel.Abutting)
	})
}

// follow sets keep for the open pieces, by their whole polygons. Of what that reads, only the rulings are noted.
func (sel *selector) follow(s *Scope, pieces *region.Pieces, open, keep []bool, frame geom.Rect) {
	if !slices.Contains(open, true) {
		return
	}
	made, before := &rulings{selection: sel.node.digest}, s.reads
	eachOpen(pieces, open, frame, func(label int32, anchor region.Anchor) {
		part := s.partAt(sel.Of, anchor)
		if keep[label] = sel.picksPart(s, part); s.Graph.reuse != nil {
			made.add(anchor, part, s.surveyIn(sel.Of, int(part.Tile)), keep[label])
		}
	})
	s.reads, s.reads.pinned = before, true
	if len(made.list) > 0 {
		s.noteRulings(made)
	}
}

// picksPart reports whether the polygon that has a part is picked.
func (sel *selector) picksPart(s *Scope, part Part) bool {
	if _, atBorder := s.surveyIn(sel.Of, int(part.Tile)).Position(part.Label); !atBorder {
		return sel.findingsIn(s, int(part.Tile))[part.Label].picked
	}
	c := s.ComponentOf(sel.Of, part)
	if picked, known := sel.decided.Load(c.Parts[0]); known {
		return picked.(bool)
	}
	var relation region.Relation
	var picked, settled bool
	for i := 0; i < len(c.Parts) && !settled; i++ {
		if tile := int(c.Parts[i].Tile); sel.meetsOthers(s, tile) {
			relation |= sel.findingsIn(s, tile)[c.Parts[i].Label].relation
		} else {
			relation |= region.Uncovered
		}
		picked, settled = sel.Picks(&c.Facts, relation)
	}
	if len(c.Parts) > 1 {
		sel.decided.Store(c.Parts[0], picked)
	}
	return picked
}

func (sel *selector) meetsOthers(s *Scope, tile int) bool {
	return sel.Against.Bounds().Touches(s.Graph.PartOf(sel.Of, tile).Grow(1))
}

// A finding is what a tile shows of one of its pieces.
type finding struct {
	relation region.Relation
	picked   bool // if it is a whole polygon
}

// findingsIn returns the findings of a tile, by label.
func (sel *selector) findingsIn(s *Scope, tile int) (findings []finding) {
	if known, is := sel.findings.Load(tile); is {
		return known.([]finding)
	}
	s.cached(task{sel.node, tile, "findings"}, func(c *flat.Coder) { flat.Slice(c, &findings) }, func() {
		labelled, window := s.labelledIn(sel.Of, tile), s.Graph.PartOf(sel.Of, tile).Grow(1)
		relations := slices.Repeat([]region.Relation{region.Uncovered}, len(labelled.List))
		if pieces := labelled.Borrow(); sel.meetsOthers(s, tile) {
			relations = inTile(s, sel.Against, tile, window.Grow(-1), func(s *Scope) []region.Relation {
				frame := region.Around(window.Grow(Guard), pieces.S).Grow(Guard).Union(s.Clearance(sel.Against, window))
				return sel.relateIn(s, pieces, frame, window)
			}).in(s)
		}
		findings = make([]finding, len(relations))
		for label, relation := range relations {
			findings[label].relation = relation
			findings[label].picked, _ = sel.Picks(&labelled.Shares[label], relation)
		}
	})
	sel.findings.Store(tile, findings)
	return findings
}
