package op

import (
	"fmt"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
)

var otherPolygons = Param{Name: "other", Type: Layer, Kinds: shape.Polygons, Passive: true}

var relations = slices.Concat(
	withSplit(withInverse(Op{
		Name: "interacting", InPlace: "select_interacting", On: shape.Polygons, Params: []Param{otherPolygons}, Build: interacting.build,
		Doc: "the whole shapes that share a point with the other layer",
	}, "not_interacting", "the whole shapes that share no point with the other layer"), "split_interacting"),
	withSplit(withInverse(Op{
		Name: "inside", InPlace: "select_inside", On: shape.Polygons, Params: []Param{otherPolygons}, Build: inside.build,
		Doc: "the shapes that the other layer wholly covers",
	}, "not_inside", "the whole shapes that the other layer does not wholly cover"), "split_inside"),
	withSplit(withInverse(Op{
		Name: "outside", InPlace: "select_outside", On: shape.Polygons, Params: []Param{otherPolygons}, Build: outside.build,
		Doc: "the shapes that share no area with the other layer",
	}, "not_outside", "the whole shapes that share some area with the other layer"), "split_outside"),
)

// A relation picks polygons by how they lie to another layer's. It holds if any
// part of a polygon shows one of some signs, or else if none does.
type relation struct {
	signs    region.Relation
	ifAbsent bool
}

var (
	interacting = relation{signs: region.Overlaps | region.Abuts}
	inside      = relation{signs: region.Uncovered, ifAbsent: true}
	outside     = relation{signs: region.Overlaps, ifAbsent: true}
)

func (r relation) build(c *Call) *engine.Node {
	if c.Inverse {
		r.ifAbsent = !r.ifAbsent
	}
	of, against := c.Subject(), c.Geometry(c.Arg("other"))
	switch {
	case against.Empty() && r.picksLone():
		return c.Bag(c.Receiver) // KLayout leaves the shapes as they are
	case !isPlain(of):
		return c.Unsupported("on a raw layer, or one with properties")
	}
	return r.selection(c.Graph, of, against)
}

// picksLone reports whether the relation holds for a polygon with nothing of the other layer near it.
func (r relation) picksLone() bool { return r.signs&region.Uncovered != 0 != r.ifAbsent }

// selection returns the merged polygons that have the relation to other merged polygons.
func (r relation) selection(g *engine.Graph, of, against *engine.Node) *engine.Node {
	selection := engine.Selection{Name: r.name(), Of: of, Against: against, Abutting: r.signs&region.Abuts != 0}
	if !r.picksLone() {
		selection.Needs = []*engine.Node{against}
	}
	selection.Within = r == inside
	selection.Picks = func(_ *shape.Facts, found region.Relation) (picked, settled bool) {
		return found&r.signs != 0 != r.ifAbsent, found&r.signs != 0
	}
	return g.Select(selection)
}

func (r relation) name() string { return fmt.Sprint("relation ", r.signs, r.ifAbsent) }
