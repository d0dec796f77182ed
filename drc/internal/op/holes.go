package op

import (
	"math"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var holesOp = &Op{Name: "holes", On: shape.Polygons, Build: buildHoles, Doc: "the holes of the polygons, filled"}

var holeOps = []*Op{holesOp, {Name: "hulls", On: shape.Polygons, Build: buildHulls, Doc: "the polygons with their holes filled"}}

func buildHoles(c *Call) *engine.Node {
	return convert(c, engine.Each{Reach: engine.Anywhere, Rectilinear: true, Movable: true}, func(v *engine.Visit, s *shape.Shape) {
		for _, hole := range s.Holes {
			v.Inherit(shape.Of(shape.Hull(v.Arena.Of(hole...).Points)))
		}
	})
}

func buildHulls(c *Call) *engine.Node {
	each := engine.Each{Reach: engine.Anywhere, Rectilinear: true, Movable: true}
	return convert(c, each, func(v *engine.Visit, s *shape.Shape) { v.Inherit(shape.Of(s.Points)) })
}

// holesAsGaps finds holes as what is neither outside the layer, nor in a polygon that borders on the outside.
func holesAsGaps(c *Call, each *engine.Node) *engine.Node {
	a := c.Subject()
	if !isPlain(a) || a.Apart {
		return nil
	}
	outside := exterior(c.Graph, a)
	merged := combined(c.Graph, region.Not, box(c.Graph, surroundings(a)), outside)
	if c.Op == holesOp {
		merged = combined(c.Graph, region.Not, merged, interacting.selection(c.Graph, a, outside, false))
	}
	return c.Unmerged(each, merged)
}

// surroundings returns a rectangle that lies clear around a layer.
func surroundings(a *engine.Node) geom.Rect { return a.Extent.Grow(2 * engine.Guard) }

// box returns a layer of one rectangle.
func box(g *engine.Graph, r geom.Rect) *engine.Node {
	k := engine.Kernel{Key: engine.KeyOf("box", r), Form: engine.Form{Kind: shape.Polygons}, Extent: r, Movable: true}
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		sweep := s.Work.NewSweep(frame)
		sweep.AddBox(r, 1)
		return s.Merged(sweep, region.Positive)
	}
	return g.Add(k)
}

// gaps returns all that a layer does not cover. Corners that touch close a gap.
func gaps(g *engine.Graph, a *engine.Node) *engine.Node {
	return g.Cohered(combined(g, region.Not, box(g, surroundings(a)), a), true)
}

// exterior returns the gap that lies around a layer.
func exterior(g *engine.Graph, a *engine.Node) *engine.Node {
	inner := surroundings(a).Grow(-1)
	return g.Select(engine.Selection{Key: engine.KeyOf("exterior"), Of: gaps(g, a),
		Picks: func(f *shape.Facts, _ region.Relation) (picked, settled bool) {
			return !inner.Contains(f.Bounds), !inner.Contains(f.Bounds)
		}})
}

// ifSmallGap computes the holes under some area only in frames that can have any. Telling holes
// from other gaps takes the whole chip, but a hole is no smaller than any gap in it, and small gaps are rare.
func ifSmallGap(c *Call, small *engine.Node) *engine.Node {
	holes, area := c.Receiver, c.Areas("area").Below
	if holes.Op != holesOp || holes.Raw || holes.coherence != asMade || math.IsInf(area, 1) {
		return nil
	}
	a := c.Members(holes.Receiver)
	if !isPlain(a) || a.Apart {
		return nil
	}
	gaps, reach := gaps(c.Graph, a), wireLength(c, area)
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
	k := engine.On(small, engine.KeyOf("if small gap", area), shape.Polygons)
	k.Inputs, k.Seldom, k.Reach = []*engine.Node{gaps}, []*engine.Node{small}, reach
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		if !hasSmallGap(s, frame) {
			return engine.Nothing(frame)
		}
		return engine.Lend(s.Patch(small, frame).Region, frame)
	}
	return c.Add(k)
}
