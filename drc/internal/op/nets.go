package op

import (
	"cmp"
	"strings"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/nets"
	"github.com/layq/layq/drc/internal/shape"
)

var netOps = []*Op{
	{
		Name: "nets", On: shape.Polygons, Build: buildNets,
		// The Value of "prop" is the key: an int64 or a string, or NoProp. It is 0 if not given.
		Params: []Param{netterParam, {Name: "name", Type: Text, Optional: true}, Option("prop", Value)},
		Doc:    "a connected layer's polygons, each with its net as a property; with a name, only the nets of a label or global net that matches",
	},
	{
		Name: "antenna_check", Gives: shape.Polygons, Params: antennaParams, Build: buildAntennaCheck,
		Doc: "the metal of each net whose area on the metal layer is more than a ratio times its area on the gate layer, with those values",
	},
	{
		Name: "antenna_values", Gives: shape.Labels, Params: antennaParams, Build: buildAntennaValues,
		Doc: "for each net that antenna_check marks, a label that gives its areas and its ratio",
	},
	{
		Name: "evaluate_nets", Gives: shape.Polygons, Build: buildEvaluateNets,
		// The Value of "secondary" is NamedLayers.
		Params: []Param{
			netterParam, {Name: "primary", Type: Layer, Kinds: shape.Polygons}, {Name: "secondary", Type: Value, Passive: true},
			formulaParam, variablesParam,
		},
		Doc: "net by net, the primary layer's polygons or those that a formula copies, with properties made from areas and perimeters",
	},
}

// NoProp is the key of no property.
type NoProp struct{}

func buildNets(c *Call) *engine.Node {
	s := c.stack()
	query := nets.Query{Of: s.find(c.Receiver)}
	switch {
	case query.Of < 0 && c.session.NamesNets:
		c.warnings = append(c.warnings, "no connect names this layer, so it has no nets, and the rules on them are blind")
		return c.nothing()
	case query.Of < 0:
		return c.Failf("the layer has no nets, since no connect names it")
	}
	key := cmp.Or(c.Args["prop"], 0)
	query.Tagged = key != NoProp{}
	byName, namings := query.Tagged && c.session.NamesNets, s.addLabels()
	var names namer
	if byName || c.Has("name") {
		names = s.name(&query, namings)
	}
	wanted := func(*nets.Net) bool { return true }
	if c.Has("name") {
		wanted = names.matcher(c, c.Text("name"))
	}
	query.Key = engine.KeyOf("named", c.Key(), names)
	query.Pick = func(net *nets.Net) (props shape.Props, picked bool) {
		switch {
		case byName:
			props = props.With(key, names.identity(net))
		case query.Tagged:
			props = props.With(key, net.ID())
		}
		return props, wanted(net)
	}
	return nets.Select(c.Graph, s.Stack, query)
}

var withNetsOp = &Op{Name: "with nets", Params: []Param{netterParam}, Build: func(c *Call) *engine.Node {
	s := c.stack()
	query := nets.Query{Of: s.add(c.Receiver), Tagged: true}
	names := s.name(&query, s.addLabels())
	query.Key = engine.KeyOf("named", c.Key(), names)
	query.Pick = func(net *nets.Net) (props shape.Props, picked bool) {
		return props.With("id", net.ID()).With("name", strings.Join(names.names(net, false), ",")), true
	}
	return nets.Select(c.Graph, s.Stack, query)
}}

// WithNets returns a layer's polygons with two properties: "id", which tells their net from all others, and its "name", which may be empty.
func WithNets(layer *Expr, netter Netter) *Expr {
	return &Expr{Op: withNetsOp, Kind: shape.Polygons, Receiver: layer, Args: Args{"netter": netter}}
}

// withConductor reads what a layer with nets covers from its conductor, unless some nets may be left out.
func withConductor(c *Call, onNets *engine.Node) *engine.Node {
	switch {
	case c.Op.Name == "nets" && !c.Has("name"):
		return c.Unmerged(onNets, c.conductor(c.Receiver))
	case c.Op.Name == "evaluate_nets" && !choosesOutput.MatchString(c.Text("formula")):
		return c.Unmerged(onNets, c.conductor(c.Arg("primary")))
	}
	return nil
}

// measures returns a sum in square micrometres and micrometres.
func measures(sum nets.Sum, unit float64) (area, perimeter float64) {
	return float64(sum.TwiceArea) / 2 * unit * unit, float64(sum.Perimeter.Units()) * unit
}
