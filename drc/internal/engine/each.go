package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/relate"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// Anywhere is the Reach of an [Each] whose results may lie far from the subject's own points, as its bounding box does.
const Anywhere = -1

// An Each is an operation on one whole shape at a time. It is the simplest kind
// of kernel: it need know nothing of tiles or frames.
//
// Without Others, and with a Reach, it runs in the tiles that read it. Else it is a stage.
type Each struct {
	Key     Key
	Kind    shape.Kind // of the result
	Subject *Node

	Others []*Node // layers whose shapes near the subject matter; some may be empty
	Near   int64   // how far from the subject's bounds they matter
	Needs  []*Node // others without which the result is empty

	// Reach is how far from a subject its results lie, or Anywhere. A polygon
	// includes its inside, and a pair the space between its edges.
	Reach int64
	// Extent holds the result. It may be left zero, unless a result lies further than Reach, or if Anywhere than Near, from its
	// subject's bounds.
	Extent geom.Rect

	Filter      bool // it gives only its subjects, each at most once, unchanged but for their properties
	Rectilinear bool // it makes no slanted edge unless an input has one
	Tagged      bool // its results may have properties; a filter's have if its subjects do
	// Endless is for subjects that are merged edges. It says that an edge's
	// results near a place depend on its ends only if they lie within Reach of
	// there. The merged result then needs no edge whole, which is quicker.
	Endless bool
	// Movable says that a subject which is moved, with the others near it, gives the same results, moved.
	// Equal rectangles then share their results, and so do tiles that repeat.
	Movable bool
	// Local says that only what the others cover within Near of the subject's bounds matters, so that they need not be whole.
	Local bool
	// MostlyLocal is like Local, but for the subjects on which the kernel calls [Visit.LookedFurther].
	MostlyLocal bool

	// Do is called from many goroutines, maybe more than once for a subject. It must not change or keep any shape that it is given.
	Do func(v *Visit, subject *shape.Shape)

	indexes *relate.Indexes
}

// Sample returns a layer of unknown shapes, which no pass may read. An operation
// that is built on it shows what it does to one shape: see [Node.EachOf].
func (g *Graph) Sample(kind shape.Kind, like *Node) *Node {
	k := On(like, KeyOf("sample"), kind)
	k.Slants, k.Shapes = true, func(*Scope, geom.Rect, []shape.Shape) []shape.Shape { panic("a sample was read") }
	return g.Add(k)
}

// EachOf returns the operation that makes n from each shape of a subject alone, or nil if n is made otherwise.
func (n *Node) EachOf(subject *Node) *Each {
	if n.each == nil || n.each.Subject != subject || n.each.Others != nil {
		return nil
	}
	return n.each
}

// Each adds an operation on whole shapes.
func (g *Graph) Each(e Each) *Node {
	e.indexes = new(relate.Indexes)
	g.indexes = append(g.indexes, e.indexes)
	n := g.addEach(&e)
	if !n.Empty() && n.each == nil {
		n.each = &e
	}
	return n
}

// kernel returns the start of the operation's kernel. That is movable, since its visits say whether they are.
func (e *Each) kernel() Kernel {
	k := On(e.Subject, e.Key, e.Kind)
	k.Slants, k.Tagged = !e.Filter && !e.Rectilinear, e.Tagged
	if e.Filter {
		k.Merged, k.Apart, k.Tagged = e.Subject.Merged, e.Subject.Apart, e.Subject.Tagged || e.Tagged
	}
	switch {
	case e.Extent != geom.Rect{}:
		k.Extent = e.Extent
	case e.Reach == Anywhere:
		k.Extent = k.Extent.Grow(e.Near + 1)
	default:
		k.Extent = k.Extent.Grow(e.Reach)
	}
	return k
}

func (g *Graph) addEach(e *Each) *Node {
	k, subject := e.kernel(), e.Subject
	k.Reach = g.margin(subject)
	switch {
	case subject.Empty() || slices.ContainsFunc(e.Needs, (*Node).Empty):
		return g.Nothing(k.Form)
	case slices.ContainsFunc(e.Others, func(n *Node) bool { return !n.Empty() }):
		return g.addEachWithOthers(e, k)
	case e.Reach == Anywhere:
		k.Extent = k.Extent.Union(subject.Extent) // a stage visits the tiles of its own extent, which must include the subjects' homes
		k.Stage = StageOf(func(t Tile, shapes []shape.Shape) []shape.Shape { return e.visit(t.Scope, shapes).all(t.Own(subject)) })
		return g.Add(k)
	case e.Filter && !k.Tagged && subject.hasPieces() && g.Shortcuts.Take(shortcut.PickedPatches):
		f := &filter{Each: e}
		k.Picks, k.Patch = subject, f.patch
		f.node = g.Add(k)
		return f.node
	}
	k.Reach += e.Reach
	k.Shapes = func(s *Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape {
		return e.visit(s, shapes).around(window)
	}
	whole := g.Add(k)
	if !e.Endless || subject.Kind != shape.Edges || !subject.Merged || subject.Tagged || !g.Shortcuts.Take(shortcut.CutEdges) {
		return whole
	}
	k.Key, k.Reach, k.Shapes = KeyOf("merged", k.Key), e.Reach+Guard, nil
	k.Patch = func(s *Scope, frame geom.Rect) *Patch {
		return s.draw(e.Kind, s.lend(e.visit(s, s.newList()).all(s.cutEdges(subject, frame.Grow(e.Reach+Guard)))), false, frame)
	}
	return g.Unmerged(whole, g.Add(k))
}

// StageOf returns the Stage of a kernel that only adds shapes, tile by tile.
func StageOf(shapes func(t Tile, shapes []shape.Shape) []shape.Shape) func(*store.Layer) Stage {
	return func(*store.Layer) Stage { return Stage{Shapes: shapes} }
}

// cutEdges returns the merged edges that touch window, whole or not. Any false end lies outside window.
func (s *Scope) cutEdges(n *Node, window geom.Rect) (edges []shape.Shape) {
	p, edges := s.Patch(n, window), s.newList()
	for i := range int32(p.Len()) {
		if e := p.Edge(i); e.Touches(window) {
			edges = append(edges, s.Arena.Edge(e))
		}
	}
	for _, dot := range p.Dots {
		edges = append(edges, s.Arena.Of(dot, dot))
	}
	return s.lend(edges)
}
