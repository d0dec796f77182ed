package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// Shapes returns whole shapes of n, each once: at least those that touch window. The caller
// must not change them, or keep the list after it has given its own result.
func (s *Scope) Shapes(n *Node, window geom.Rect) []shape.Shape {
	if !s.noteRead(n, window) {
		return nil
	}
	m := s.memo(n)
	if m.listed && m.window.Contains(window) {
		return m.shapes.Use(&s.tracer)
	}
	if !s.near.Contains(window) {
		return s.wide.Shapes(n, window)
	}
	s.StopIfCancelled()
	if n.Shapes != nil && !n.hasStoredShapes() {
		window = s.withHalo(n, window)
	}
	reader, loans := s.charge(n), len(s.lent)
	list := reuse.Trace(&s.tracer, n.layers, func() []shape.Shape { return s.findShapes(s.newList(), n, window) })
	s.charge(reader)
	n.usage.held(len(list.Value) * shape.Bytes)
	s.takeBack(loans)
	if s.plan.hasOneReader(n) {
		s.lent = append(s.lent, loan{list.Value, m})
	} else {
		list.Value = s.untilNextTile(list.Value)
	}
	m.shapes, m.window, m.listed = list, window, true
	return list.Use(&s.tracer)
}

// AppendShapes appends what [Scope.Shapes] returns. A chain of joins copies each shape only once this way.
func (s *Scope) AppendShapes(shapes []shape.Shape, n *Node, window geom.Rect) []shape.Shape {
	if n.Copies != nil || n.hasStoredShapes() {
		return s.findShapes(shapes, n, window)
	}
	return append(shapes, s.Shapes(n, window)...)
}

func (s *Scope) findShapes(shapes []shape.Shape, n *Node, window geom.Rect) []shape.Shape {
	switch first := len(shapes); {
	case !s.noteRead(n, window):
		return shapes
	case n.hasStoredShapes():
		return s.appendStored(shapes, n, window)
	case n.Shapes != nil:
		s.noteRun(n.Movable)
		shapes = n.Shapes(s, window, shapes)
		if n.drawn {
			s.noteWhole(n, shapes[first:])
		}
		return shapes
	case n.Kind == shape.Edges:
		return s.appendEdges(shapes, n, window)
	}
	return s.appendPolygons(shapes, n, window, nil, nil)
}

func (s *Scope) appendStored(shapes []shape.Shape, n *Node, window geom.Rect) []shape.Shape {
	first := len(shapes)
	s.searchStored(n, window, func(c *store.Chunk, i uint32) {
		if len(shapes) == cap(shapes) { // append would grow a long list in many small steps
			shapes = slices.Grow(shapes, 2*len(shapes))
		}
		shapes = append(shapes, c.Shape(i, s.Arena))
	})
	s.noteWhole(n, shapes[first:])
	return shapes
}

// searchStored visits the shapes of a stored node whose bounds touch window.
func (s *Scope) searchStored(n *Node, window geom.Rect, visit func(c *store.Chunk, i uint32)) {
	if s.noteRead(n, window) {
		s.searcher.Search(n.stored, window, visit)
	}
}

// appendPolygons appends the merged polygons that touch window. It may leave
// out a rectangle that skipBox accepts, and a polygon with an edge there that skip accepts. Both may be nil.
func (s *Scope) appendPolygons(shapes []shape.Shape, n *Node, window geom.Rect, skipBox func(geom.Rect) bool,
	skip func(geom.Edge) bool) []shape.Shape {
	seen := window.Grow(s.graph.margin(n))
	pieces := s.Pieces(n, seen)
	whole, open := make([]bool, len(pieces.List)), make([]bool, len(pieces.List))
	for i, piece := range pieces.List {
		touches := piece.Bounds.Touches(window)
		whole[i] = touches && seen.Contains(piece.Bounds)
		open[i] = touches && !whole[i]
		whole[i] = whole[i] && (skipBox == nil || !piece.Rectangle() || !skipBox(piece.Bounds))
	}
	shapes = pieces.AppendShapes(shapes, whole, s.Arena)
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
	eachOpen(pieces, open, window, func(_ int32, anchor region.Anchor) {
		if c := s.Follow(n, anchor); !built[c.Parts[0]] {
			built[c.Parts[0]], shapes = true, append(shapes, s.polygon(n, c))
		}
	})
	return shapes
}

// appendEdges appends the merged edges that touch window.
func (s *Scope) appendEdges(shapes []shape.Shape, n *Node, window geom.Rect) []shape.Shape {
	seen := window.Grow(s.graph.margin(n))
	edges := s.Patch(n, seen)
	for i := range int32(edges.Len()) {
		if e := edges.Edge(i); e.Touches(window) {
			shapes = append(shapes, s.Arena.Edge(s.WholeEdge(n, e, seen)))
		}
	}
	for _, dot := range edges.Dots {
		if window.ContainsPoint(dot) {
			shapes = append(shapes, s.Arena.Of(dot, dot))
		}
	}
	return shapes
}
