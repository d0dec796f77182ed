package op

import (
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
)

var universalOp = &Op{
	Name: "drc", On: shape.Polygons, Params: append([]Param{{Name: "expression", Type: Value}}, propsOptions...),
	Doc: "the results of an expression, which is evaluated on each polygon with its neighbours",
}

// The table of terms draws on the table of operations, so this entry is completed late.
func init() {
	universalOp.Build = buildUniversal
	universalOp.GivesFor = func(e *Expr) shape.Kind {
		if kind, err := arg[*Term](e, "expression").Kind(); err == nil {
			return kind
		}
		return shape.Polygons // the build reports the fault
	}
}

// propsOptions constrain an operation by the properties of its shapes.
var propsOptions = []Param{Option("props", Word, "props_any", "props_eq", "props_ne"), Option("props_copy", Flag)}

func buildUniversal(c *Call) *engine.Node {
	if _, err := arg[*Term](c.Expr, "expression").Kind(); err != nil {
		return c.Failf("%w", err)
	}
	return c.Unsupported("expressions")
}
