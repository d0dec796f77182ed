package engine

import (
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A filter is an [Each] that picks merged polygons. It makes a patch without drawing them anew.
type filter struct {
	*Each
	node *Node
}

func (f *filter) patch(s *Scope, frame geom.Rect) *Patch {
	seen := frame.Grow(s.graph.margin(f.Subject))
	pieces, v := s.Pieces(f.Subject, seen), f.visit(s, nil)
	keep, open, built := make([]bool, len(pieces.List)), make([]bool, len(pieces.List)), make([]bool, len(pieces.List))
	for i := range pieces.List {
		switch piece := &pieces.List[i]; {
		case !piece.Bounds.Touches(frame):
		case !seen.Contains(piece.Bounds):
			open[i] = true
		case piece.Rectangle() && v.sharesBoxes():
			keep[i] = len(v.ofBox(piece.Bounds)) > 0
		default:
			built[i] = true
		}
	}
	passes := func(polygon *shape.Shape) bool {
		s.noteRun(f.Movable)
		v.subject, v.out = polygon, v.out[:0]
		f.Do(v, polygon)
		return len(v.out) > 0
	}
	whole := s.lend(pieces.AppendShapes(s.newList(), built, s.Arena))
	for i := range built {
		if built[i] {
			keep[i], whole = passes(&whole[0]), whole[1:]
		}
	}
	eachOpen(pieces, open, frame, func(label int32, anchor region.Anchor) {
		c := s.Follow(f.Subject, anchor)
		keep[label] = s.picksWhole(f.node, f.Subject, c, func(s *Scope) bool { return passes(new(s.polygon(f.Subject, c))) })
	})
	return s.picked(pieces, keep, frame)
}
