package engine

import (
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// An EdgeSelection picks whole merged edges by how they lie to other merged polygons or edges.
type EdgeSelection struct {
	Key         Key
	Of, Against *Node
	Needs       []*Node
	// It picks the edges of which some part shows one of the Signs; or, IfAbsent, the others.
	Signs    region.Relation
	IfAbsent bool
}

// SelectEdges adds a selection of edges.
func (g *Graph) SelectEdges(sel EdgeSelection) *Node {
	k := On(sel.Of, sel.Key, shape.Edges)
	k.Inputs, k.Needs, k.Reach = []*Node{sel.Of, sel.Against}, append(k.Needs, sel.Needs...), g.Micron/2
	k.Patch = func(s *Scope, frame geom.Rect) *Patch { return sel.patch(s, frame, frame.Grow(k.Reach)) }
	return g.Add(k)
}

func (sel *EdgeSelection) patch(s *Scope, frame, seen geom.Rect) *Patch {
	edges := s.Patch(sel.Of, seen)
	if edges.Empty() {
		return Nothing(frame)
	}
	against := s.Patch(sel.Against, region.Around(seen, edges.S))
	relations := s.Work.RelateEdges(edges.Region, against.Region, sel.Against.Kind == shape.Polygons, seen, sel.Signs)
	keep := make([]bool, len(relations))
	for i, relation := range relations {
		shows := relation&sel.Signs != 0
		if !shows && i < edges.Len() {
			if e := edges.Edge(int32(i)); !e.Slanted() && !seen.Contains(e.Bounds()) && e.Touches(frame) {
				shows = sel.showsBeyond(s, s.WholeEdge(sel.Of, e, seen))
			}
		}
		keep[i] = shows != sel.IfAbsent
	}
	return Lend(s.Work.KeepEdges(edges.Region, keep), frame)
}

// showsBeyond looks for the signs along a whole edge, tile by tile.
func (sel *EdgeSelection) showsBeyond(s *Scope, e geom.Edge) bool {
	s.noteRead(sel.Against, e.Bounds())
	if sel.Signs == region.Uncovered && !sel.Against.bounds().Contains(e.Bounds()) {
		return true
	}
	near := e.Bounds().Intersect(sel.Against.bounds())
	if near.Empty() {
		return false
	}
	for _, tile := range s.graph.tiling.AppendTouching(nil, near) {
		index, window := s.tileIndex(sel.Against, int(tile))
		if index.Relate(e, sel.Against.Kind == shape.Polygons, window, sel.Signs)&sel.Signs != 0 {
			return true
		}
	}
	return false
}
