package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/tiling"
	"github.com/layq/layq/geom"
)

// Shapes returns whole shapes of n, each once: at least those that touch window. The caller must not change them.
func (s *Scope) Shapes(n *Node, window geom.Rect) []shape.Shape {
	if !n.Bounds().Touches(window) {
		return nil
	}
	m := s.memo(n)
	if m.listed && m.window.Contains(window) {
		return m.shapes
	}
	if !s.near.Contains(window) {
		return s.wide.Shapes(n, window)
	}
	s.StopIfCancelled()
	list, reader := s.newList(), s.charge(n)
	switch {
	case n.stored != nil:
		s.hits = n.stored.AppendSearch(s.hits[:0], window)
		for _, i := range s.hits {
			list = append(list, n.stored.Shape(i, &s.Arena))
		}
	case n.Shapes != nil:
		window = window.Union(s.Tile.Grow(s.halos[n.id]))
		list = n.Shapes(s, window, list)
	case n.Kind == shape.Edges:
		list = s.appendEdges(list, n, window)
	default:
		list = s.appendPolygons(list, n, window, nil)
	}
	s.charge(reader)
	n.usage.held(len(list) * shape.Bytes)
	m.shapes, m.window, m.listed = list, window, true
	return list
}

func (w *worker) newList() (list []shape.Shape) {
	if last := len(w.lists) - 1; last >= 0 {
		list, w.lists = w.lists[last], w.lists[:last]
	}
	return list
}

// Own returns the shapes of n whose home is this tile. So a pass meets each shape once.
func (s *Scope) Own(n *Node) []shape.Shape { return s.OwnIn(n, s.cover) }

// OwnIn is like Own, among the shapes that touch a cover of the caller's.
func (s *Scope) OwnIn(n *Node, cover *tiling.Cover) (own []shape.Shape) {
	part := cover.Parts[s.Number]
	if !n.Bounds().Touches(part) {
		return nil
	}
	var shapes []shape.Shape
	if n.Kind == shape.Polygons && n.Shapes == nil && n.stored == nil {
		// Do not build a large polygon that is seen to have an earlier home.
		shapes = s.appendPolygons(nil, n, part, func(e geom.Edge) bool {
			if within := e.Bounds().Intersect(part); !e.Slanted() {
				e = geom.Edge{A: within.Min(), B: within.Max()}
			}
			return !part.Grow(-1).Contains(e.Bounds()) && cover.TouchesBefore(s.Number, &shape.Shape{Points: []geom.Point{e.A, e.B}, Bounds: e.Bounds()}, shape.Edges)
		})
	} else {
		shapes = s.Shapes(n, part)
	}
	for i := range shapes {
		if cover.IsHome(s.Number, &shapes[i], n.Kind) {
			own = append(own, shapes[i])
		}
	}
	return own
}

// IsHome reports whether this tile is the home of a shape.
func (s *Scope) IsHome(of *shape.Shape, kind shape.Kind) bool {
	return s.cover.IsHome(s.Number, of, kind)
}

// appendPolygons appends the merged polygons that touch window. It may leave
// out one that has an edge there which skip, if not nil, accepts.
func (s *Scope) appendPolygons(shapes []shape.Shape, n *Node, window geom.Rect, skip func(geom.Edge) bool) []shape.Shape {
	seen := window.Grow(s.Graph.margin(n))
	pieces := s.Pieces(n, seen)
	whole, open := make([]bool, len(pieces.List)), make([]bool, len(pieces.List))
	for i, piece := range pieces.List {
		touches := piece.Bounds.Touches(window)
		whole[i] = touches && seen.Contains(piece.Bounds)
		open[i] = touches && !whole[i]
	}
	shapes = pieces.AppendShapes(shapes, whole, &s.Arena)
	if !slices.Contains(open, true) {
		return shapes
	}
	for i, label := range pieces.Label {
		if skip != nil && open[label] {
			e := pieces.Edge(int32(i))
			open[label] = !e.Touches(window) || !skip(e)
		}
	}
	built := map[Part]bool{}
	pieces.Anchors(window, open, func(label int32, anchor region.Anchor) {
		if !open[label] {
			return
		}
		open[label] = false
		if c := s.Follow(n, anchor); !built[c.Parts[0]] {
			built[c.Parts[0]], shapes = true, append(shapes, s.Polygon(n, c))
		}
	})
	return shapes
}

// appendEdges appends the merged edges that touch window.
func (s *Scope) appendEdges(shapes []shape.Shape, n *Node, window geom.Rect) []shape.Shape {
	seen := window.Grow(s.Graph.margin(n))
	edges := s.Patch(n, seen)
	for i := range int32(edges.Len()) {
		if e := edges.Edge(i); e.Touches(window) {
			shapes = append(shapes, s.Edge(s.WholeEdge(n, e, seen)))
		}
	}
	for _, dot := range edges.Dots {
		if window.ContainsPoint(dot) {
			shapes = append(shapes, s.Of(dot, dot))
		}
	}
	return shapes
}

// WholeEdge returns all of an edge of n's patch, which touches a window that the patch is true in.
func (s *Scope) WholeEdge(n *Node, e geom.Edge, window geom.Rect) geom.Edge {
	if e.Slanted() || window.Contains(e.Bounds()) {
		return e
	}
	unit := geom.Edge(region.AnchorOf(e, window))
	if !window.ContainsPoint(e.A) {
		e.A = s.endOf(n, unit, false)
	}
	if !window.ContainsPoint(e.B) {
		e.B = s.endOf(n, unit, true)
	}
	return e
}

// endOf follows an axis-parallel edge from one unit of it, tile by tile, and returns its end or its start.
func (s *Scope) endOf(n *Node, unit geom.Edge, forward bool) geom.Point {
	dx, dy := unit.B.X-unit.A.X, unit.B.Y-unit.A.Y
	for {
		tile := s.Graph.tiling.At(unit.Bounds().Min())
		part, edges := s.Graph.PartOf(n, tile), s.tileEdges(n, tile)
		i := edges.Find(region.Anchor(unit))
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
		if unit = (geom.Edge{A: geom.Point{X: border.X - dx, Y: border.Y - dy}, B: border}); forward {
			unit = geom.Edge{A: border, B: geom.Point{X: border.X + dx, Y: border.Y + dy}}
		}
	}
}

// tileEdges returns edges of n that are true in a tile and a unit beyond.
func (s *Scope) tileEdges(n *Node, tile int) *region.Region {
	key := cacheKey{what: cachedEdges, node: n.geometry().id, tile: tile}
	edges, _ := s.Graph.cache.Get(key).(*region.Region)
	if edges == nil {
		part := s.Graph.PartOf(n, tile)
		s.inTile(n, tile, part, func(s *Scope) { edges = s.Patch(n, part.Grow(1)).Clone() })
		s.Graph.cache.Put(key, edges, edges.Bytes())
	}
	return edges
}
