package engine

import (
	"fmt"
	"slices"

	"github.com/layq/layq/drc/internal/region"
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
	Name    string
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

	// Do is called from many goroutines, maybe more than once for a subject. It must not change or keep any shape that it is given.
	Do func(v *Visit, subject *shape.Shape)
}

// A Visit is the work of an [Each] on some subjects, by one goroutine.
type Visit struct {
	// Workspace and Arena are scratch memory, and what they return lasts as long as the visit.
	*region.Workspace
	*shape.Arena
	// Memo is for the kernel to remember things from one subject to the next.
	Memo any

	each    *Each
	subject *shape.Shape
	others  []*Node
	out     []shape.Shape
	hits    []uint32
	near    [][]shape.Shape           // by other
	holed   map[[2]uint32]shape.Shape // the others' polygons that have many holes, which are slow to list
}

// Emit adds shapes to the result.
func (v *Visit) Emit(shapes ...shape.Shape) { v.out = append(v.out, shapes...) }

// Inherit adds a shape to the result, with the subject's properties if the result is Tagged.
func (v *Visit) Inherit(s shape.Shape) {
	if v.each.Tagged {
		s.Props = v.subject.Props
	}
	v.out = append(v.out, s)
}

// Near returns shapes of Others[i], whole, in no fixed order. They include all
// that come within Near of the subject's bounds, and the result must not depend
// on which others there are. The list is the caller's until the next call.
func (v *Visit) Near(i int) []shape.Shape {
	layer, near := v.others[i].Stored(), v.near[i][:0]
	if layer != nil {
		v.hits = layer.AppendSearch(v.hits[:0], v.subject.Bounds.Grow(v.each.Near))
		for _, id := range v.hits {
			key := [2]uint32{uint32(i), id}
			s, known := v.holed[key]
			if !known {
				if s = layer.Shape(id, v.Arena); len(s.Holes) > 8 {
					v.holed[key] = s
				}
			}
			near = append(near, s)
		}
	}
	v.near[i] = near
	return near
}

// Apply returns what another operation, which has no Others, makes of some shapes.
func (v *Visit) Apply(e *Each, subjects []shape.Shape) []shape.Shape {
	inner := Visit{Workspace: v.Workspace, Arena: v.Arena, each: e}
	for i := range subjects {
		inner.subject = &subjects[i]
		e.Do(&inner, inner.subject)
	}
	return inner.out
}

// Sample returns a layer of unknown shapes, which no pass may read. An operation
// that is built on it shows what it does to one shape: see [Node.EachOf].
func (g *Graph) Sample(kind shape.Kind, like *Node) *Node {
	return g.Add(Kernel{
		Name: fmt.Sprint("sample ", kind), Kind: kind, Inputs: []*Node{like}, Extent: like.Extent, Slants: true,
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
	n := g.addEach(&e)
	if n != nil {
		n.each = &e
	}
	return n
}

func (g *Graph) addEach(e *Each) *Node {
	if e.Subject.Empty() || slices.ContainsFunc(e.Needs, (*Node).Empty) {
		return nil
	}
	k := Kernel{Name: e.Name, Kind: e.Kind, Extent: e.Extent, Slants: !e.Filter && !e.Rectilinear, Tagged: e.Tagged}
	if e.Extent == (geom.Rect{}) && e.Reach == Anywhere {
		k.Extent = e.Subject.Extent.Grow(e.Near + 1)
	} else if e.Extent == (geom.Rect{}) {
		k.Extent = e.Subject.Extent.Grow(e.Reach)
	}
	if e.Filter {
		k.Merged, k.Apart, k.Tagged = e.Subject.Merged, e.Subject.Apart, e.Subject.Tagged || e.Tagged
	}

	subject, others := e.Subject, make([]*Node, len(e.Others))
	hasOthers := slices.ContainsFunc(e.Others, func(n *Node) bool { return !n.Empty() })
	if hasOthers {
		subject = g.Stored(subject)
		for i, other := range e.Others {
			others[i] = g.storedNear(other, subject, e.Near)
			if slices.Contains(e.Needs, other) {
				k.Needs = append(k.Needs, others[i])
			}
		}
	}
	k.Inputs, k.Needs = append([]*Node{subject}, others...), append(k.Needs, subject)
	if subject.Empty() {
		return nil
	}
	if hasOthers || e.Reach == Anywhere {
		// A stage visits the tiles of its own extent, which must include the subjects' homes.
		k.Reach, k.Extent = g.margin(subject), k.Extent.Union(subject.Extent)
		k.Stage = func(out *store.Layer) Stage {
			return Stage{Visit: func(s *Scope) { out.Add(e.apply(s, others, s.Own(subject), nil)...) }}
		}
		return g.Add(k)
	}
	k.Reach = e.Reach + g.margin(subject)
	k.Shapes = func(s *Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape {
		return e.apply(s, others, s.Shapes(subject, window.Grow(e.Reach)), shapes)
	}
	whole := g.Add(k)
	if !e.Endless || subject.Kind != shape.Edges || !subject.Merged || subject.Tagged {
		return whole
	}
	k.Name, k.Reach, k.Shapes = k.Name+" merged", e.Reach+Guard, nil
	k.Patch = func(s *Scope, frame geom.Rect) *Patch {
		return s.Draw(e.Kind, e.apply(s, others, s.cutEdges(subject, frame.Grow(e.Reach+Guard)), nil), frame)
	}
	return g.Unmerged(whole, g.Add(k))
}

func (e *Each) apply(s *Scope, others []*Node, subjects, out []shape.Shape) []shape.Shape {
	v := &Visit{Workspace: s.Workspace, Arena: &s.Arena, each: e, others: others, out: out, near: make([][]shape.Shape, len(others))}
	if len(others) > 0 {
		v.holed = map[[2]uint32]shape.Shape{}
	}
	for i := range subjects {
		if i%256 == 0 {
			s.StopIfCancelled()
		}
		v.subject = &subjects[i]
		e.Do(v, v.subject)
	}
	return v.out
}

// cutEdges returns the merged edges that touch window, whole or not. Any false end lies outside window.
func (s *Scope) cutEdges(n *Node, window geom.Rect) (edges []shape.Shape) {
	p := s.Patch(n, window)
	for i := range int32(p.Len()) {
		if e := p.Edge(i); e.Touches(window) {
			edges = append(edges, s.Edge(e))
		}
	}
	for _, dot := range p.Dots {
		edges = append(edges, s.Of(dot, dot))
	}
	return edges
}

// storedNear returns a stored layer with at least those shapes of n that come within distance of the bounds of a stored subject.
func (g *Graph) storedNear(n, subjects *Node, distance int64) *Node {
	if n.Empty() || n.Stage != nil || subjects.Empty() {
		return n.unlessEmpty()
	}
	if stored := g.Stored(n); stored == subjects {
		return stored
	}
	return g.Add(Kernel{
		Name: fmt.Sprint("near ", distance), Kind: n.Kind, Inputs: []*Node{n, subjects}, Needs: []*Node{n, subjects},
		Extent: n.Extent, Reach: g.margin(n), Merged: n.Merged, Apart: n.Apart, Tagged: n.Tagged,
		Stage: func(out *store.Layer) Stage {
			windows := slices.Clone(subjects.stored.Bounds())
			for i := range windows {
				windows[i] = windows[i].Grow(distance).Intersect(n.Extent)
			}
			cover := g.tiling.Cover(slices.DeleteFunc(windows, geom.Rect.Empty)...)
			return Stage{Visit: func(s *Scope) { out.Add(s.OwnIn(n, cover)...) }}
		},
	})
}

// Distinct returns the shapes of n, with equal ones only once.
func (g *Graph) Distinct(n *Node) *Node {
	if n.Empty() || n.Merged {
		return n.unlessEmpty()
	}
	distinct := g.Add(Kernel{
		Name: "distinct", Kind: n.Kind, Inputs: []*Node{n}, Needs: []*Node{n}, Extent: n.Extent, Tagged: n.Tagged,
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
