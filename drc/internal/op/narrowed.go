package op

import (
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/geom"
)

var narrowedOp = &Op{Name: "narrowed", Build: func(c *Call) *engine.Node {
	return narrowed(c.Graph, c.Bag(c.Receiver), arg[geom.Rect](c.Expr, "box"), arg[Narrowing](c.Expr, "how"))
}}

// Narrowed returns a layer's shapes, unmerged, as a box in database units narrows them. Only polygons are ever clipped.
func Narrowed(e *Expr, box geom.Rect, how Narrowing) *Expr {
	return &Expr{Op: narrowedOp, Kind: e.Kind, Receiver: e, Args: Args{"box": box, "how": how}}
}
