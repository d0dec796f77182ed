package op

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

var extensions = []*Op{
	{
		Name: "extended", On: shape.Edges, Gives: shape.Polygons,
		Params: []Param{
			{Name: "begin", Type: Distance, Optional: true}, {Name: "end", Type: Distance, Optional: true},
			{Name: "out", Type: Distance, Optional: true}, {Name: "in", Type: Distance, Optional: true},
			{Name: "joined", Type: Flag, Optional: true},
		},
		Doc: "a rectangle around each edge: before its start, past its end, to its outside and to its inside. If joined, edges " +
			"that connect are one line, which turns right where it forks",
		Build: func(c *Call) *engine.Node {
			return extended(c, shape.Extension{Begin: c.Distance("begin"), End: c.Distance("end"), Out: c.Distance("out"), In: c.Distance("in")})
		},
	},
	{
		Name: "extended_in", On: shape.Edges, Gives: shape.Polygons, Params: []Param{{Name: "distance", Type: Distance}},
		Doc:   "a rectangle on the inside of each edge, which is to its right",
		Build: func(c *Call) *engine.Node { return extended(c, shape.Extension{In: c.Distance("distance")}) },
	},
	{
		Name: "extended_out", On: shape.Edges, Gives: shape.Polygons, Params: []Param{{Name: "distance", Type: Distance}},
		Doc:   "a rectangle on the outside of each edge, which is to its left",
		Build: func(c *Call) *engine.Node { return extended(c, shape.Extension{Out: c.Distance("distance")}) },
	},
	segments("start_segments", "start", 0),
	segments("centers", "middle", 0.5),
	segments("end_segments", "end", 1),
}

func extended(c *Call, by shape.Extension) *engine.Node {
	if c.Flag("joined") {
		return extendedChains(c, by)
	}
	each := engine.Each{Reach: diagonally(by.Begin, by.End, by.Out, by.In), Rectilinear: true, Endless: by.Begin >= 0 && by.End >= 0}
	each.Movable = !c.Subject().Slanted // nothing is rounded then
	return convert(c, each, func(v *engine.Visit, s *shape.Shape) {
		if polygon, some := v.Arena.Extended(s.First(), by); some {
			v.Inherit(polygon)
		}
	})
}

// extendedChains is a stage, since a chain may run through any number of tiles.
func extendedChains(c *Call, by shape.Extension) *engine.Node {
	a := c.Subject()
	switch {
	case a.Tagged:
		return c.Unsupported("with joined, on a layer with properties")
	case by.Out+by.In < 0:
		return c.Unsupported("with joined, and a width below 0")
	}
	k := engine.Kernel{
		Key: c.Key(), Form: engine.Form{Kind: shape.Polygons}, Extent: a.Extent.Grow(diagonally(by.Begin, by.End, by.Out, by.In)),
	}
	return c.Gathered(k, a, func(s engine.Tile, all []shape.Shape, out *store.Layer) {
		edges := make([]geom.Edge, len(all))
		for i := range all {
			edges[i] = all[i].First()
		}
		slices.SortFunc(edges, region.CompareEdges)
		for _, chain := range shape.Chains(edges) {
			s.Forget()
			s.StopIfCancelled()
			out.Add(s.Work.Polygons(aroundChain(s.Work, chain, by)).AppendShapes(nil, nil, s.Arena)...)
		}
	})
}

// aroundChain returns the extension of a chain. As in KLayout, the outside of a closed one is not what it encloses, whichever way it runs.
func aroundChain(w *region.Workspace, chain geom.Polygon, by shape.Extension) *region.Region {
	if chain[0] == chain[len(chain)-1] {
		enclosed := w.Boundary(shape.Of(chain[1:]))
		return w.Combine(w.Sized(enclosed, region.Even(by.Out)), w.Sized(enclosed, region.Even(-by.In)), region.Not)
	}
	outline := shape.Ribbon(chain, by)
	sweep := w.NewSweep(outline.Bounds().Grow(engine.Guard))
	sweep.AddPolygon(outline, 1)
	return w.Merge(sweep, region.Positive)
}

// segments returns the operation that gives a stretch at some place along each edge.
func segments(name, where string, place float64) *Op {
	return &Op{
		Name: name, On: shape.Edges, Params: []Param{{Name: "length", Type: Distance}, {Name: "fraction", Type: Number, Optional: true}},
		Doc:    "a stretch at the " + where + " of each edge: of a length, or a fraction of the edge if that is more",
		RawFor: func(e *Expr) bool { return e.Number("length") == 0 }, // so that dots are not merged away
		Build: func(c *Call) *engine.Node {
			a, length, fraction := c.Subject(), c.Distance("length"), c.Number("fraction")
			if length < 0 {
				return c.Failf("the length must be 0 or more")
			}
			each := engine.Each{Reach: int64(length) + 1, Rectilinear: true}
			if fraction > 1 {
				each.Reach, each.Near = engine.Anywhere, each.Reach+int64(min(fraction*float64(a.Extent.Width()+a.Extent.Height()), math.MaxInt32))
			}
			return convert(c, each, func(v *engine.Visit, s *shape.Shape) {
				v.Inherit(v.Arena.Edge(shape.Segment(s.First(), place, length, fraction)))
			})
		},
	}
}
