package op

import (
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var holesOp = &Op{Name: "holes", On: shape.Polygons, Build: buildHoles, Doc: "the holes of the polygons, filled"}

var holeOps = []*Op{holesOp, {Name: "hulls", On: shape.Polygons, Build: buildHulls, Doc: "the polygons with their holes filled"}}

func buildHoles(c *Call) *engine.Node {
	a := c.Subject()
	each := convert(c, engine.Each{Reach: engine.Anywhere, Rectilinear: true, Movable: true}, func(v *engine.Visit, s *shape.Shape) {
		for _, hole := range s.Holes {
			v.Inherit(shape.Of(shape.Hull(v.Of(hole...).Points)))
		}
	})
	if a.Empty() || !isPlain(a) || a.Apart {
		return each
	}
	// Holes are what is neither outside the layer, nor in a polygon that borders on the outside.
	outermost := interacting.selection(c.Graph, a, exterior(c.Graph, a), false)
	return c.Unmerged(each, combined(c.Graph, region.Not, filled(c.Graph, a), outermost))
}

func buildHulls(c *Call) *engine.Node {
	a := c.Subject()
	each := convert(c, engine.Each{Reach: engine.Anywhere, Rectilinear: true, Movable: true}, func(v *engine.Visit, s *shape.Shape) { v.Inherit(shape.Of(s.Points)) })
	if a.Empty() || !isPlain(a) || a.Apart {
		return each
	}
	return c.Unmerged(each, filled(c.Graph, a))
}

// surroundings returns a rectangle that lies clear around a layer.
func surroundings(a *engine.Node) geom.Rect { return a.Extent.Grow(2 * engine.Guard) }

// box returns a layer of one rectangle.
func box(g *engine.Graph, r geom.Rect) *engine.Node {
	return g.Add(engine.Kernel{Key: engine.KeyOf("box", r), Kind: shape.Polygons, Extent: r, Movable: true, Patch: func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		sweep := s.NewSweep(frame)
		sweep.AddBox(r, 1)
		return s.Merged(sweep, region.Positive)
	}})
}

// gaps returns all that a layer does not cover. Corners that touch close a gap.
func gaps(g *engine.Graph, a *engine.Node) *engine.Node {
	return g.Cohered(combined(g, region.Not, box(g, surroundings(a)), a), true)
}

// exterior returns the gap that lies around a layer.
func exterior(g *engine.Graph, a *engine.Node) *engine.Node {
	inner := surroundings(a).Grow(-1)
	return g.Select(engine.Selection{Key: engine.KeyOf("exterior"), Of: gaps(g, a), Picks: func(f *shape.Facts, _ region.Relation) (picked, settled bool) {
		return !inner.Contains(f.Bounds), !inner.Contains(f.Bounds)
	}})
}

func filled(g *engine.Graph, a *engine.Node) *engine.Node {
	return combined(g, region.Not, box(g, surroundings(a)), exterior(g, a))
}

// ifSmallGap returns small, which is a's holes under some area, but computes it only
// in frames that can have any. Telling holes from other gaps takes the whole chip,
// but a hole is no smaller than any gap in it, and small gaps are rare.
func ifSmallGap(g *engine.Graph, a *engine.Node, area float64, reach int64, small *engine.Node) *engine.Node {
	if a.Empty() || small.Empty() || a.Apart {
		return small
	}
	gaps := gaps(g, a)
	hasSmallGap := func(s *engine.Scope, frame geom.Rect) bool {
		pieces := s.Pieces(gaps, frame.Grow(reach))
		doubts, inner := pieces.AreaDoubts(), surroundings(a).Grow(-1)
		for i, piece := range pieces.List {
			if piece.Bounds.Touches(frame) && inner.Contains(piece.Bounds) && float64(piece.TwiceArea-doubts[i])/2 < area {
				return true
			}
		}
		return float64(frame.Width())*float64(frame.Height()) < area // it may lie within an island
	}
	return g.Add(engine.Kernel{
		Key: engine.KeyOf("if small gap", area), Kind: shape.Polygons, Inputs: []*engine.Node{gaps}, Seldom: []*engine.Node{small},
		Needs: []*engine.Node{small}, Extent: small.Extent, Reach: reach, Movable: true,
		Patch: func(s *engine.Scope, frame geom.Rect) *engine.Patch {
			if !hasSmallGap(s, frame) {
				return s.Nothing(frame)
			}
			return s.Lend(s.Patch(small, frame).Region, frame)
		},
	})
}
