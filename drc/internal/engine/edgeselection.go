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
		keep[i] = relation&sel.Signs != 0 != sel.IfAbsent
	}
	for _, i := range edges.EdgesOutside(seen) {
		if e := edges.Edge(i); relations[i]&sel.Signs == 0 && !e.Slanted() && e.Touches(frame) {
			keep[i] = sel.showsBeyond(s, s.WholeEdge(sel.Of, e, seen)) != sel.IfAbsent
		}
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

// FilterEdges adds the merged edges that pass a test, which minds only their direction, either way, and their length.
// It must give the same for all axis-parallel edges that are at least so long.
func (g *Graph) FilterEdges(key Key, of *Node, long float64, passes func(geom.Edge) bool) *Node {
	k := On(of, key, shape.Edges)
	k.Reach = int64(min(long, 4*float64(g.Micron)))
	k.Patch = func(s *Scope, frame geom.Rect) *Patch {
		seen := frame.Grow(k.Reach)
		edges := s.Patch(of, seen)
		keep := edges.MarkEdges(passes)
		if float64(k.Reach) < long {
			for _, i := range edges.EdgesOutside(seen) {
				e := edges.Edge(i)
				if shown := e.Bounds().Intersect(seen); !e.Slanted() && e.Touches(frame) && float64(shown.Width()+shown.Height()) < long {
					keep[i] = passes(s.edgeWithin(of, e, seen, frame.Grow(int64(min(long, region.MaxCoordinate)))))
				}
			}
		}
		return Lend(s.Work.KeepEdges(edges.Region, keep), frame)
	}
	return g.Add(k)
}
