package engine

import (
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// This file adds the nodes that give another node's shapes in a different form, or only under a condition.

// like returns the start of a kernel whose layer has n's form.
func like(n *Node, key Key) Kernel {
	k := On(n, key, n.Kind)
	k.Form = n.Form
	return k
}

// shapesOf returns the Shapes of a kernel that only passes on those of n.
func shapesOf(n *Node) func(*Scope, geom.Rect, []shape.Shape) []shape.Shape {
	return func(s *Scope, window geom.Rect, list []shape.Shape) []shape.Shape {
		return s.AppendShapes(list, n, window)
	}
}

// Merged returns the polygons or edges of n merged, whatever their properties. Other kinds are left as they are.
func (g *Graph) Merged(n *Node) *Node {
	if n.Merged && !n.Tagged || n.Kind&(shape.Polygons|shape.Edges) == 0 {
		return n
	}
	if n.same != nil {
		return g.Merged(n.same)
	}
	k := On(n, KeyOf("merged"), n.Kind)
	k.Apart = n.Apart
	return g.addWithPatches(k, n)
}

// Unmerged returns the layer that has the shapes of one node. Another node, which
// must be those shapes merged, serves wherever they are not needed one by one.
func (g *Graph) Unmerged(shapes, merged *Node) *Node {
	k := like(shapes, KeyOf("unmerged"))
	k.Inputs, k.Copies, k.Shapes = []*Node{shapes, merged}, []*Node{shapes}, shapesOf(shapes)
	k.Extent = shapes.Extent.Union(merged.Extent)
	return g.addWithPatches(k, merged)
}

// addWithPatches adds a kernel whose patches are those of another node.
func (g *Graph) addWithPatches(k Kernel, same *Node) *Node {
	n := g.Add(k)
	if !n.Empty() {
		n.same, n.Cost = same, same.Cost
	}
	return n
}

// Cohered returns merged polygons so that those which touch only at a point stay apart, or else are one.
func (g *Graph) Cohered(n *Node, apart bool) *Node {
	if n.Apart == apart {
		return n
	}
	k := On(n, KeyOf("cohered"), shape.Polygons)
	k.Apart, k.Joins = apart, true
	k.Patch = func(s *Scope, frame geom.Rect) *Patch {
		p := s.Unlinked(n, frame)
		if apart {
			return p
		}
		// Beyond frame, p may have polygons that the layer lacks, and those must join nothing.
		if joined := s.Work.Joined(p.Region); joined != p.Region {
			return Lend(joined, frame)
		}
		return p
	}
	return g.Add(k)
}

// Distinct returns the shapes of n, with equal ones only once.
func (g *Graph) Distinct(n *Node) *Node {
	if n.Merged {
		return n
	}
	k := like(n, KeyOf("distinct"))
	k.Shapes = func(s *Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape {
		first := len(shapes)
		shapes = append(shapes, s.Shapes(n, window)...)
		return shapes[:first+len(shape.Distinct(shapes[first:]))]
	}
	if n.Kind != shape.Polygons {
		return g.Add(k)
	}
	return g.Unmerged(g.Add(k), g.Merged(n))
}

// IfAny returns n, which the caller knows to be empty if evidence is. If n is merged polygons, it must lie within
// that. Stages that only n needs are not run unless a stage has found some evidence.
func (g *Graph) IfAny(evidence, n *Node) *Node {
	evidence = g.Evidence(evidence)
	k := like(n, KeyOf("if any"))
	k.Inputs, k.Seldom, k.Needs = []*Node{evidence}, []*Node{n}, []*Node{evidence, n}
	if n.hasPieces() {
		k.Patch = whereAny(evidence, n)
	} else {
		k.Shapes = shapesOf(n)
	}
	return g.Add(k)
}

// Evidence is like [Graph.Stored], but a small window does without storing merged polygons.
func (g *Graph) Evidence(n *Node) *Node {
	if !n.hasPieces() {
		return g.Stored(n)
	}
	k := like(n, KeyOf("evidence"))
	local := k
	local.Patch = func(s *Scope, frame geom.Rect) *Patch { return s.Unlinked(n, frame) }
	k.Reach, k.Stage = g.margin(n), func(*store.Layer) Stage { return storing(n) }
	stored := g.Add(k)
	if stored.Stage != nil {
		stored.local = &local
	}
	return stored
}

// WhereAny returns the merged polygons n, which the caller knows to lie within evidence. A tile computes them only if it finds some.
func (g *Graph) WhereAny(evidence, n *Node) *Node {
	k := like(n, KeyOf("where any"))
	k.Inputs, k.Needs, k.Patch = []*Node{evidence, n}, []*Node{evidence, n}, whereAny(evidence, n)
	return g.Add(k)
}

func whereAny(evidence, n *Node) func(*Scope, geom.Rect) *Patch {
	return func(s *Scope, frame geom.Rect) *Patch {
		if s.Unlinked(evidence, frame).Empty() {
			return Nothing(frame)
		}
		return s.Unlinked(n, frame)
	}
}

// Stored returns the layer n, as a stage stores it.
func (g *Graph) Stored(n *Node) *Node {
	if n.Stage != nil {
		return n
	}
	k := like(n, KeyOf("stored"))
	k.Reach, k.Stage = g.margin(n), func(*store.Layer) Stage { return storing(n) }
	return g.Add(k)
}

func storing(n *Node) Stage {
	return Stage{Shapes: func(t Tile, shapes []shape.Shape) []shape.Shape { return append(shapes, t.Own(n)...) }}
}

// storingPortions returns the stage that stores merged polygons without building any.
func storingPortions(n *Node) Stage {
	return Stage{Shapes: func(t Tile, shapes []shape.Shape) []shape.Shape {
		part, step := t.PartOf(n), t.graph.margin(n)
		for _, e := range t.Work.AppendPortion(nil, t.Patch(n, part.Grow(step+Guard)).Region, part, step) {
			shapes = append(shapes, t.Arena.Edge(e))
		}
		return shapes
	}}
}

// Gathered adds a layer that one goroutine makes from all the shapes of another, which come in no fixed order.
// The kernel needs no inputs and no stage. The function may call [Tile.Forget].
func (g *Graph) Gathered(k Kernel, of *Node, finish func(t Tile, all []shape.Shape, out *store.Layer)) *Node {
	of = g.Stored(of)
	k.Inputs, k.Needs = []*Node{of}, []*Node{of}
	k.Stage = func(out *store.Layer) Stage {
		return Stage{Finish: func(t Tile) { finish(t, of.stored.AppendShapes(nil, new(shape.Arena)), out) }}
	}
	return g.Add(k)
}
