package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A follower is the part of a selection that decides on the polygons which leave a frame.
type follower struct {
	of, node  *Node
	straight  bool
	picksPart func(s *Scope, part Part) bool // whether the polygon that has a part is picked
}

// add adds the selection's node.
func (f *follower) add(g *Graph, key Key, against *Node, needs []*Node, reach int64, patch func(*Scope, geom.Rect) *Patch) *Node {
	k := On(f.of, key, shape.Polygons)
	k.Inputs, k.Needs = []*Node{f.of, against}, append(k.Needs, needs...)
	k.Reach, k.Apart, k.Straight, k.Picks, k.Patch = reach, f.of.Apart, f.straight, f.of, patch
	f.node = g.Add(k)
	if !f.node.Empty() && f.node.follower == nil {
		f.node.follower = f
	}
	return f.node
}

// follow sets keep for the open pieces, by their whole polygons.
func (f *follower) follow(s *Scope, pieces *region.Pieces, open, keep []bool, frame geom.Rect) {
	if !slices.Contains(open, true) {
		return
	}
	made := decision{origin: s.corner(), selection: f.node.digest}
	reuse.Decide(&s.tracer, made.origin, func(recorded bool) []byte {
		eachOpen(pieces, open, frame, func(label int32, anchor region.Anchor) {
			part := s.partAt(f.of, anchor)
			keep[label] = f.picksPart(s, part)
			if recorded {
				made.add(anchor, part, s.surveyIn(f.of, int(part.Tile)), keep[label])
			}
		})
		return made.record()
	})
}

// A decision is how a selection has decided on the polygons that leave one of its patches. See [reuse.Decide].
type decision struct {
	origin    geom.Point // from which its places are seen; no part of the record
	selection flat.Hash  // its digest
	picks     []pick
	tiles     []flat.Hash // of their surveys' pieces and corners
}

// A pick says whether the polygon at an anchor is picked.
type pick struct {
	anchor region.Anchor
	label  int32 // of its piece in the anchor's tile, as long as that tile has the same pieces
	picked int32 // 0 or 1
}

func (d *decision) code(c *flat.Coder) {
	flat.Value(c, &d.selection)
	flat.Slice(c, &d.picks)
	flat.Slice(c, &d.tiles)
}

func (d *decision) hashOf(v *Survey) flat.Hash {
	return v.pieces.With(flat.HashOf(flat.BytesOf(&geom.Point{X: v.corner.X - d.origin.X, Y: v.corner.Y - d.origin.Y})))
}

func (d *decision) add(anchor region.Anchor, part Part, in *Survey, picked bool) {
	one := pick{anchor: anchor.Moved(negated(d.origin)), label: part.Label}
	if picked {
		one.picked = 1
	}
	d.picks = append(d.picks, one)
	if pieces := d.hashOf(in); !slices.Contains(d.tiles, pieces) {
		d.tiles = append(d.tiles, pieces)
	}
}

// record returns nil if nothing was decided.
func (d *decision) record() []byte {
	if d.picks == nil {
		return nil
	}
	var c flat.Coder
	d.code(&c)
	return c.Record
}

// Stands follows each polygon again, which surveys that repeat or are cached make cheap.
func (s *site) Stands(record []byte, origin geom.Point) bool {
	d := decision{origin: origin}
	d.code(&flat.Coder{Record: record, Reading: true})
	n := s.graph.named[d.selection]
	if n == nil || n.stored != nil || !s.plan.has(n) {
		return false
	}
	sel := n.follower
	for _, one := range d.picks {
		anchor := one.anchor.Moved(origin)
		tile := s.graph.tiling.At(anchor.A)
		if s.graph.partOf(sel.of, tile).Empty() {
			return false
		}
		if !slices.Contains(d.tiles, d.hashOf(s.own.surveyIn(sel.of, tile))) {
			one.label = s.own.labelledIn(sel.of, tile).Locate(anchor)
		}
		if one.label < 0 || sel.picksPart(s.own, Part{int32(tile), one.label}) != (one.picked == 1) {
			return false
		}
	}
	return true
}
