package op

import (
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

var merges = []*Op{{
	Name: "merged", InPlace: "merge", On: areasOrEdges, Build: buildMerged,
	Params: []Param{{Name: "overlap_count", Type: Count, Optional: true}, Option("min_coherence", Flag)},
	Doc:    "the shapes merged; with a count, only where at least that many polygons overlap",
}}

func buildMerged(c *Call) *engine.Node {
	n, coherence := c.Bag(c.Receiver), c.Receiver.coherence
	if c.Has("min_coherence") {
		coherence = maximum
		if c.Flag("min_coherence") {
			coherence = minimum
		}
	}
	switch least := int32(min(c.Number("overlap_count"), 1<<20)); {
	case least > 1 && c.Kind == shape.Edges:
		return c.Failf("only polygons have an overlap count")
	case least > 1:
		return c.Cohered(overlaps(c.Graph, n, least), coherence == minimum)
	}
	return c.merged(n, coherence)
}

// overlaps returns where at least some of n's polygons overlap.
func overlaps(g *engine.Graph, n *engine.Node, least int32) *engine.Node {
	k := engine.On(n, engine.KeyOf("overlaps", least), shape.Polygons)
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		return s.Merged(overlapSweep(s.Work, s.Shapes(n, frame), frame, least), region.Positive)
	}
	return g.Add(k)
}

// overlapSweep returns a sweep that is positive where at least some of the polygons overlap.
func overlapSweep(w *region.Workspace, polygons []shape.Shape, frame geom.Rect, least int32) *region.Sweep {
	sweep := w.NewSweep(frame)
	sweep.AddBox(frame, 1-least)
	for i := range polygons {
		if polygons[i].IsBox() || least == 1 && polygons[i].Points.Rectilinear() && polygons[i].Holes == nil {
			w.AddShape(sweep, &polygons[i])
		} else { // so that it counts once where it overlaps itself
			sweep.AddRegion(w.Boundary(polygons[i]), 1)
		}
	}
	return sweep
}

// mergedByProps merges each shape with those that have the same properties.
func mergedByProps(g *engine.Graph, n *engine.Node, apart bool) *engine.Node {
	if n.Merged && (n.Apart || !apart) {
		return n
	}
	form := engine.Form{Kind: n.Kind, Merged: true, Apart: apart, Tagged: true}
	k := engine.Kernel{Key: engine.KeyOf("merged by props"), Form: form, Extent: n.Extent.Grow(1)}
	return g.Gathered(k, n, func(s engine.Tile, all []shape.Shape, out *store.Layer) {
		for props, group := range byProps(all) {
			s.Forget()
			merged := mergeShapes(s.Work, s.Arena, n.Kind, group, apart)
			for i := range merged {
				merged[i].Props = props
			}
			out.Add(merged...)
		}
	})
}

func byProps(shapes []shape.Shape) map[shape.Props][]shape.Shape {
	groups := map[shape.Props][]shape.Shape{}
	for _, one := range shapes {
		groups[one.Props] = append(groups[one.Props], one)
	}
	return groups
}

// mergeShapes merges whole polygons or edges.
func mergeShapes(w *region.Workspace, arena *shape.Arena, kind shape.Kind, shapes []shape.Shape, apart bool) []shape.Shape {
	if kind == shape.Edges {
		return w.EdgeSetOf(shapes).AppendEdges(nil, arena)
	}
	boundary := w.Boundary(shapes...)
	if apart {
		boundary = w.Apart(boundary)
	}
	return w.Polygons(boundary).AppendShapes(nil, nil, arena)
}
