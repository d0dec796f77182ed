package engine

import (
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/geom"
)

// WholeEdge returns all of an edge of n's patch, which touches a window that the patch is true in.
func (s *Scope) WholeEdge(n *Node, e geom.Edge, window geom.Rect) geom.Edge {
	return s.edgeWithin(n, e, window, geom.Everywhere())
}

// edgeWithin is like WholeEdge, but may give any false end beyond a limit.
func (s *Scope) edgeWithin(n *Node, e geom.Edge, window, limit geom.Rect) geom.Edge {
	if e.Slanted() || window.Contains(e.Bounds()) {
		return e
	}
	unit := geom.Edge(region.AnchorOf(e, window))
	if !window.ContainsPoint(e.A) {
		e.A = s.endOf(n, unit, false, limit)
	}
	if !window.ContainsPoint(e.B) {
		e.B = s.endOf(n, unit, true, limit)
	}
	return e
}

// endOf follows an axis-parallel edge from one unit of it, tile by tile, and returns its end or its start, or a point of it beyond limit.
func (s *Scope) endOf(n *Node, unit geom.Edge, forward bool, limit geom.Rect) geom.Point {
	dx, dy := unit.B.X-unit.A.X, unit.B.Y-unit.A.Y
	for {
		tile := s.graph.tiling.At(unit.Bounds().Min())
		part, edges := s.graph.partOf(n, tile), s.leavingEdges(n, tile)
		i := edges.Find(region.Anchor(unit))
		if i < 0 {
			edges = s.tileEdges(n, tile)
			i = edges.Find(region.Anchor(unit))
		}
		if i < 0 {
			Lost()
		}
		end := edges.Edge(i).A
		if forward {
			end = edges.Edge(i).B
		}
		if part.ContainsPoint(end) {
			return end
		}
		// The edge leaves the tile. Go on from its first unit outside.
		border := geom.Point{X: min(max(end.X, part.MinX), part.MaxX), Y: min(max(end.Y, part.MinY), part.MaxY)}
		if !limit.ContainsPoint(border) {
			return border
		}
		unit = (geom.Edge{A: geom.Point{X: border.X - dx, Y: border.Y - dy}, B: border})
		if forward {
			unit = geom.Edge{A: border, B: geom.Point{X: border.X + dx, Y: border.Y + dy}}
		}
	}
}

var (
	leavingEdges = &kind[*region.Region]{
		Name: "leaving edges", Life: reuse.WhileRoom, Bytes: (*region.Region).Bytes,
		Code: func(c *flat.Coder, edges **region.Region) {
			if c.Reading {
				*edges = new(region.Region)
			}
			flat.Slice(c, &(*edges).V)
			flat.Slice(c, &(*edges).H)
		},
		Pack:   func(_ *site, edges *region.Region) (any, int) { return edges, edges.Bytes() },
		Unpack: func(_ *site, edges any, by geom.Point) *region.Region { return edges.(*region.Region).Moved(by) },
	}
	tileEdges   = &kind[*region.Region]{Name: "edges", Life: reuse.WhileRoom, Bytes: (*region.Region).Bytes}
	tileIndexes = &kind[*region.Index]{Name: "index", Life: reuse.WhileRoom, Bytes: func(x *region.Index) int { return 2 * x.Bytes() }}
)

// leavingEdges returns those of a tile's axis-parallel edges that leave it. They are few, so
// a cache folder keeps them, and a rail is followed without computing the tiles on its way.
func (s *Scope) leavingEdges(n *Node, tile int) *region.Region {
	return reused(s, leavingEdges, n, tile, nil, func(s *Scope) *region.Region {
		s.follow(n)
		part := s.graph.partOf(n, tile)
		return s.Patch(n, part.Grow(1)).SpansLeaving(part)
	})
}

// tileEdges returns edges of n that are true in a tile and a unit beyond.
func (s *Scope) tileEdges(n *Node, tile int) *region.Region {
	return reused(s, tileEdges, n, tile, nil, func(s *Scope) *region.Region {
		s.follow(n)
		return s.Patch(n, s.graph.partOf(n, tile).Grow(1)).Clone()
	})
}

// tileIndex returns n's edges, indexed, that are true in a window around a tile.
func (s *Scope) tileIndex(n *Node, tile int) (index *region.Index, window geom.Rect) {
	type borrowed struct {
		*Node
		tile int
	}
	return Shared(s, borrowed{n, tile}, func() *region.Index {
		return reused(s, tileIndexes, n, tile, nil, func(s *Scope) *region.Index { return region.NewIndex(s.tileEdges(n, tile)) }).Borrow()
	}), s.graph.partOf(n, tile).Grow(1)
}
