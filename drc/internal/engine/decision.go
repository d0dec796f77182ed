package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
)

// A decision is how a selection has decided on the polygons that leave one of its patches. See [reuse.Decide].
type decision struct {
	selection flat.Hash // its digest
	picks     []pick
	tiles     []piecesOfTile
}

// A pick says whether the polygon at an anchor is picked.
type pick struct {
	anchor region.Anchor
	label  int32 // of its piece in the anchor's tile, as long as that tile has the same pieces
	picked int32 // 0 or 1
}

type piecesOfTile struct {
	tile int64
	hash flat.Hash
}

func (d *decision) code(c *flat.Coder) {
	flat.Value(c, &d.selection)
	flat.Slice(c, &d.picks)
	flat.Slice(c, &d.tiles)
}

func (d *decision) add(anchor region.Anchor, part Part, in *Survey, picked bool) {
	one, pieces := pick{anchor: anchor, label: part.Label}, piecesOfTile{int64(part.Tile), in.pieces}
	if picked {
		one.picked = 1
	}
	d.picks = append(d.picks, one)
	if !slices.Contains(d.tiles, pieces) {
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

// Stands follows each polygon again, which cached surveys make cheap.
func (s *site) Stands(record []byte) bool {
	var d decision
	d.code(&flat.Coder{Record: record, Reading: true})
	n := s.graph.named[d.selection]
	if n == nil || n.stored != nil || !s.plan.has(n) {
		return false
	}
	sel := n.selector
	for _, one := range d.picks {
		tile := s.graph.tiling.At(one.anchor.A)
		if s.graph.partOf(sel.Of, tile).Empty() {
			return false
		}
		if !slices.Contains(d.tiles, piecesOfTile{int64(tile), s.own.surveyIn(sel.Of, tile).pieces}) {
			one.label = s.own.labelledIn(sel.Of, tile).Locate(one.anchor)
		}
		if one.label < 0 || sel.picksPart(s.own, Part{int32(tile), one.label}) != (one.picked == 1) {
			return false
		}
	}
	return true
}
