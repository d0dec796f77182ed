package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/relate"
	"github.com/layq/layq/drc/internal/shape"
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
	// Extent holds the result. It may be left zero, unless a result lies further than Reach, or if Anywhere than Near, from its subject's bounds.
	Extent geom.Rect

	Filter      bool // it gives only its subjects, each at most once, unchanged but for their properties
	Rectilinear bool // it makes no slanted edge unless an input has one
	Tagged      bool // its results may have properties; a filter's have if its subjects do
	// Endless is for subjects that are merged edges. It says that an edge's
	// results near a place depend on its ends only if they lie within Reach of
	// there. The merged result then needs no edge whole, which is quicker.
	Endless bool
	// Movable says that a subject which is moved, with the others near it, gives the same results, moved.
	// Equal rectangles then share their results, and so do twin tiles.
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
	return g.Add(Kernel{
		Key: KeyOf("sample", kind), Kind: kind, Inputs: []*Node{like}, Extent: like.Extent, Slants: true,
		Shapes: func(*Scope, geom.Rect, []shape.Shape) []shape.Shape { panic("a sample was read") },
	})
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
	n := g.addEach(&e)
	if n != nil && n.each == nil {
		n.each = &e
	}
	return n
}

func (g *Graph) addEach(e *Each) *Node {
	if e.Subject.Empty() || slices.ContainsFunc(e.Needs, (*Node).Empty) {
		return nil
	}
	k := Kernel{Key: e.Key, Kind: e.Kind, Extent: e.Extent, Slants: !e.Filter && !e.Rectilinear, Tagged: e.Tagged}
	k.Movable = true // its visits say whether they are
	if e.Extent == (geom.Rect{}) && e.Reach == Anywhere {
		k.Extent = e.Subject.Extent.Grow(e.Near + 1)
	} else if e.Extent == (geom.Rect{}) {
		k.Extent = e.Subject.Extent.Grow(e.Reach)
	}
	if e.Filter {
		k.Merged, k.Apart, k.Tagged = e.Subject.Merged, e.Subject.Apart, e.Subject.Tagged || e.Tagged
	}

	subject := e.Subject
	k.Inputs, k.Needs = []*Node{subject}, []*Node{subject}
	switch {
	case slices.ContainsFunc(e.Others, func(n *Node) bool { return !n.Empty() }):
		return g.addEachWithOthers(e, k)
	case e.Reach == Anywhere:
		// A stage visits the tiles of its own extent, which must include the subjects' homes.
		k.Reach, k.Extent = g.margin(subject), k.Extent.Union(subject.Extent)
		k.Stage = func(*store.Layer) Stage {
			return Stage{Shapes: func(s *Scope) []shape.Shape { return s.Lent(e.visit(s, s.NewList()).all(s.Own(subject))) }}
		}
		return g.Add(k)
	case e.Filter && !k.Tagged && subject.hasPieces():
		k.Reach, k.Picks, k.Patch = g.margin(subject), subject, (&filter{Each: e}).patch
		return g.Add(k)
	}
	k.Reach = e.Reach + g.margin(subject)
	k.Shapes = func(s *Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape {
		return e.visit(s, shapes).around(window)
	}
	whole := g.Add(k)
	if !e.Endless || subject.Kind != shape.Edges || !subject.Merged || subject.Tagged {
		return whole
	}
	k.Key, k.Reach, k.Shapes = KeyOf("merged", k.Key), e.Reach+Guard, nil
	k.Patch = func(s *Scope, frame geom.Rect) *Patch {
		return s.draw(e.Kind, s.Lent(e.visit(s, s.NewList()).all(s.cutEdges(subject, frame.Grow(e.Reach+Guard)))), false, frame)
	}
	return g.Unmerged(whole, g.Add(k))
}

// cutEdges returns the merged edges that touch window, whole or not. Any false end lies outside window.
func (s *Scope) cutEdges(n *Node, window geom.Rect) (edges []shape.Shape) {
	p, edges := s.Patch(n, window), s.NewList()
	for i := range int32(p.Len()) {
		if e := p.Edge(i); e.Touches(window) {
			edges = append(edges, s.Edge(e))
		}
	}
	for _, dot := range p.Dots {
		edges = append(edges, s.Of(dot, dot))
	}
	return s.Lent(edges)
}

// Distinct returns the shapes of n, with equal ones only once.
func (g *Graph) Distinct(n *Node) *Node {
	if n.Empty() || n.Merged {
		return n.unlessEmpty()
	}
	distinct := g.Add(Kernel{
		Key: KeyOf("distinct"), Movable: true, Kind: n.Kind, Inputs: []*Node{n}, Needs: []*Node{n}, Extent: n.Extent, Tagged: n.Tagged,
		Shapes: func(s *Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape {
			first := len(shapes)
			shapes = append(shapes, s.Shapes(n, window)...)
			return shapes[:first+len(shape.Distinct(shapes[first:]))]
		},
	})
	if n.Kind != shape.Polygons {
		return distinct
	}
	return g.Unmerged(distinct, g.Merged(n))
}
