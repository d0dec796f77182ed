package check

import (
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// Drawn is like [Merged] for a check of one layer, which has the drawn polygons merged. Besides
// each violation, it gives the pairs that the drawn polygons' own edges make within that violation.
func Drawn(g *engine.Graph, rule Rule, merged, drawn *engine.Node) *engine.Node {
	if merged.Empty() || rule.Distance == 0 {
		return nil
	}
	c := newChecker(g, rule, merged, merged)
	k := c.kernel()
	k.Key, k.Seldom = engine.KeyOf("drawn", k.Key), []*engine.Node{drawn}
	k.Shapes = func(s *engine.Scope, window geom.Rect, pairs []shape.Shape) []shape.Shape {
		var edges *region.Shields
		first := len(pairs)
		c.find(s, window, func(pair *region.Pair, v *view) {
			if edges == nil {
				edges = drawnEdges(s, drawn, v.near)
			}
			pairs = append(pairs, c.shape(s, pair.First, pair.Second))
			seconds := along(edges, pair.Second)
			for _, e := range along(edges, pair.First) {
				for _, f := range seconds {
					part, violates := v.check.Pair(e, f, 0, 1)
					if violates && part.Touches(window) && pair.Bounds().Contains(part.Bounds()) {
						pairs = append(pairs, c.shape(s, part.First, part.Second))
					}
				}
			}
		})
		return pairs[:first+len(shape.Distinct(pairs[first:]))]
	}
	return g.Add(k)
}

// drawnEdges returns the edges of the drawn polygons around window.
func drawnEdges(s *engine.Scope, drawn *engine.Node, window geom.Rect) *region.Shields {
	var edges []geom.Edge
	for _, polygon := range s.Shapes(drawn, window) {
		edges = slices.AppendSeq(edges, polygon.Edges)
	}
	loose, _ := s.Loose(edges)
	return &region.Shields{Region: loose}
}

// along returns the edges that share a point with e, and run on its line in its direction.
func along(edges *region.Shields, e geom.Edge) (found []geom.Edge) {
	for _, i := range edges.Near(e.Bounds()) {
		if f := edges.Edge(int32(i)); f.Side(e.A) == 0 && f.Side(e.B) == 0 && e.Along(f) > 0 {
			found = append(found, f)
		}
	}
	return found
}
