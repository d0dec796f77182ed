package op

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/check"
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
)

var checks = []*Op{
	checkOp(check.Width, "width", areasOrEdges, "edge pairs closer than a distance across one polygon"),
	checkOp(check.Space, "space", areasOrEdges, "edge pairs closer than a distance across any gap"),
	checkOp(check.Notch, "notch", shape.Polygons, "edge pairs closer than a distance across a gap of one polygon"),
	checkOp(check.Isolated, "isolated", shape.Polygons, "edge pairs closer than a distance across a gap between two polygons", "iso"),
	checkOp(check.Separation, "separation", areasOrEdges, "edge pairs of two layers closer than a distance, outside facing outside", "sep"),
	checkOp(check.Overlap, "overlap", areasOrEdges, "edge pairs where two layers overlap by less than a distance"),
	checkOp(check.Enclosed, "enclosed", areasOrEdges, "edge pairs where the other layer reaches less than a distance past this one"),
	checkOp(check.Enclosing, "enclosing", areasOrEdges, "edge pairs where this layer reaches less than a distance past the other", "enc"),
}

var (
	metrics  = []string{"euclidian", "projection", "square"}                                           // as region.Metric
	contacts = []string{"with_touching_corners", "without_touching_corners", "without_touching_edges"} // as region.Contact
)

// checkOptions are those of every distance check.
var checkOptions = []Param{
	Option("metric", Word, metrics...),
	Option("shielding", Word, "shielded", "transparent"),
	Option("touching", Word, contacts...),
	Option("whole_edges", Flag),
	Option("angle_limit", Number),
	Option("projection_limits", Lengths),
}

func checkOp(kind check.Kind, name string, on shape.Kind, doc string, aliases ...string) *Op {
	params := []Param{{Name: "distance", Type: Limit}}
	if kind.TwoLayers() {
		params = []Param{sameKind, params[0]}
	}
	return &Op{
		Name: name, Aliases: aliases, On: on, Gives: shape.Pairs, Params: slices.Concat(params, checkOptions), Doc: doc,
		Gauge: func(e *Expr) Gauge { return usualGauge(shape.Pairs, e.Number("distance")) },
		Build: func(c *Call) *engine.Node {
			a, b := c.Subject(), c.Members(c.Arg("other"))
			if !isPlain(a) || !isPlain(b) {
				return c.Unsupported("on a raw layer, or one with properties")
			}
			return check.Merged(c.Graph, ruleOf(c, kind, c.Limit("distance")), a, b)
		},
	}
}

// ruleOf returns the rule that a call's options describe.
func ruleOf(c *Call, kind check.Kind, distance int32) check.Rule {
	rule := check.Rule{Kind: kind, Transparent: c.Word("shielding") == "transparent", WholeEdges: c.Flag("whole_edges")}
	rule.Distance, rule.AngleLimit = distance, c.Number("angle_limit")
	rule.Metric = region.Metric(slices.Index(metrics, c.Word("metric")))
	rule.Contact = region.Contact(slices.Index(contacts, c.Word("touching")))
	projections := c.Lengths("projection_limits")
	if rule.LeastProjection = int64(max(projections.Least, 0)); !math.IsInf(projections.Below, 1) {
		rule.ProjectionLimit = int64(projections.Below)
	}
	return rule
}
