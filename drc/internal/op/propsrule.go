package op

import (
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
)

var (
	propsCopy = Option("props_copy", Flag)
	// propsOptions constrain an operation by the properties of its shapes.
	propsOptions = []Param{Option("props", Word, "props_any", "props_eq", "props_ne"), propsCopy}
)

// A propsRule says which shapes an operation takes together, and whether its results keep the first one's properties.
type propsRule struct{ same, different, copies bool }

func propsRuleOf(e *Expr) propsRule {
	return propsRule{e.Text("props") == "props_eq", e.Text("props") == "props_ne", e.Flag("props_copy")}
}

func (r propsRule) admits(a, b shape.Props) bool {
	return (!r.same || a == b) && (!r.different || a != b)
}

// neighbours returns those that the rule admits beside a subject. If they are of the subject's own layer, it is left out.
func (r propsRule) neighbours(near []shape.Shape, subject *shape.Shape, ownLayer bool) []shape.Shape {
	return slices.DeleteFunc(near, func(other shape.Shape) bool {
		if ownLayer && other.Bounds == subject.Bounds && shape.Compare(other, *subject) == 0 {
			ownLayer = false
			return true
		}
		return !r.admits(subject.Props, other.Props)
	})
}

// combinedByProps returns what each of a's polygons shares with those of b that the rule admits, or what they leave of it.
func combinedByProps(c *Call, rule region.Rule, a, b *engine.Node) *engine.Node {
	props := propsRuleOf(c.Expr)
	return c.Each(engine.Each{
		Key: c.Key(), Kind: shape.Polygons, Subject: a, Others: []*engine.Node{b}, Reach: 1, Rectilinear: true, Tagged: props.copies && a.Tagged,
		Do: func(v *engine.Visit, s *shape.Shape) {
			left := v.Tester.Combine(rule, []shape.Shape{*s}, props.neighbours(v.Near(0), s, false))
			for _, part := range v.Work.Polygons(left).AppendShapes(nil, nil, v.Arena) {
				v.Inherit(part)
			}
		},
	})
}
