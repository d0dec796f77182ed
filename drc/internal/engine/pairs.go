package engine

import (
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// EdgesOfPairs returns the first edges of some pairs, or the second, or both, merged. The pairs must have an EachPair.
// An enclosure check may find a pair at every side of every cut, only for a later rule to look for corners among their edges.
func (g *Graph) EdgesOfPairs(pairs *Node, first, second bool) *Node {
	k := On(pairs, KeyOf("edges of pairs", first, second), shape.Edges)
	k.Movable = pairs.Movable
	k.Patch = func(s *Scope, frame geom.Rect) *Patch {
		edges := s.edges[:0]
		s.edges = nil // an input may need a list too
		s.eachPair(pairs, frame, func(e, f geom.Edge) {
			if first {
				edges = append(edges, e)
			}
			if second {
				edges = append(edges, f)
			}
		})
		s.edges = edges
		return Lend(s.Work.EdgeSetFrom(len(edges), func(i int) geom.Edge { return edges[i] }), frame)
	}
	return g.Add(k)
}

// eachPair visits at least the pairs that touch window.
func (s *Scope) eachPair(n *Node, window geom.Rect, visit func(first, second geom.Edge)) {
	const own = 2 // readers: the edges merged, and the edges one by one
	if n.stored == nil && s.plan != nil && s.plan.readers[n] <= own && s.noteRead(n, window) {
		defer s.charge(s.charge(n))
		n.EachPair(s, window, visit)
		return
	}
	pairs := s.Shapes(n, window)
	for i := range pairs {
		visit(pairs[i].First(), pairs[i].Second())
	}
}
