package op

import (
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
)

// convert adds an operation that makes new shapes from each of the receiver's members, or from each of
// the subject that the caller sets. The caller gives the reach. Shapes that do gives to Inherit keep their properties, unless
// KLayout's do not.
func convert(c *Call, each engine.Each, do func(v *engine.Visit, s *shape.Shape)) *engine.Node {
	if each.Subject == nil {
		each.Subject = c.Subject()
	}
	each.Key, each.Kind, each.Tagged, each.Do = c.Key(), c.Kind, each.Subject.Tagged && !dropsProps(c.Expr), do
	return c.Each(each)
}

// diagonally returns how far, along an axis, a point gets that moves one of some distances ahead and one aside.
func diagonally(distances ...int32) (reach int64) {
	for _, d := range distances {
		if d != 0 {
			reach = max(reach, int64(max(d, -d))*3/2+2)
		}
	}
	return reach
}

// markKind returns the kind of marks that the option form asks for.
func markKind(e *Expr) shape.Kind {
	switch e.Text("form") {
	case "as_dots", "as_edges":
		return shape.Edges
	case "as_edge_pairs":
		return shape.Pairs
	}
	return shape.Polygons
}

var markForm = Option("form", Word, "as_boxes", "as_dots", "as_edges")

func dropsProps(e *Expr) bool {
	switch e.Op.Name {
	case "with_angle", "without_angle", "texts", "texts_not", "start_segments", "centers", "end_segments":
		return true
	case "extents":
		return e.Receiver.Kind == shape.Edges
	}
	return false
}
