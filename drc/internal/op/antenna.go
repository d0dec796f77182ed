package op

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/nets"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// A layer's area counts its side walls too if it has a thickness, and only those if it is "perimeter only".
// The Value of "diodes" is Diodes.
var antennaParams = []Param{
	netterParam,
	{Name: "gate", Type: Layer, Kinds: shape.Polygons, Passive: true},
	{Name: "metal", Type: Layer, Kinds: shape.Polygons},
	{Name: "ratio", Type: Number},
	{Name: "diodes", Type: Value, Optional: true, Passive: true},
	Option("gate_thickness", Limit), Option("gate_perimeter_only", Flag),
	Option("metal_thickness", Limit), Option("metal_perimeter_only", Flag),
}

// A Diode is a layer that protects the nets that it is on.
type Diode struct {
	Layer *Expr
	// Factor is how far each square micrometre of it raises the ratio allowed. At 0, any of it lifts the limit.
	Factor float64
}

// Diodes are the diodes of an antenna check.
type Diodes []Diode

// Layers returns the diodes' layers.
func (d Diodes) Layers() (layers []*Expr) {
	for _, diode := range d {
		layers = append(layers, diode.Layer)
	}
	return layers
}

// An antennaRule judges nets whose sums are the gate's, the metal's, and then the diodes'.
type antennaRule struct {
	gate, metal surface
	ratio       float64
	factors     []float64
	unit        float64
}

// A surface says how a layer's area counts.
type surface struct {
	name      string
	top       bool
	thickness float64
}

func surfaceOf(c *Call, name string) surface {
	return surface{name, !c.Flag(name + "_perimeter_only"), c.Number(name + "_thickness")}
}

func (s surface) area(sum nets.Sum, unit float64) float64 {
	area, perimeter := measures(sum, unit)
	if !s.top {
		area = 0
	}
	return area + float64(perimeter*s.thickness)
}

// judge returns a net's ratio and the most allowed, which is infinite if the net is protected or has no gate.
func (r *antennaRule) judge(net *nets.Net) (ratio, limit float64) {
	limit = r.ratio
	for i, factor := range r.factors {
		if area, _ := measures(net.Sums[2+i], r.unit); area > 0 && factor == 0 {
			limit = math.Inf(1)
		} else {
			limit += float64(area * factor)
		}
	}
	gate := r.gate.area(net.Sums[0], r.unit)
	if gate == 0 {
		return 0, math.Inf(1)
	}
	return r.metal.area(net.Sums[1], r.unit) / gate, limit
}

// antennas returns the metal of the nets that violate, with their values as properties;
// or if described, with the net and the values in words.
func antennas(c *Call, described bool) *engine.Node {
	s, rule := c.stack(), &antennaRule{gate: surfaceOf(c, "gate"), metal: surfaceOf(c, "metal"), ratio: c.Number("ratio"), unit: c.Unit}
	gate, metal := s.add(c.Arg("gate")), s.add(c.Arg("metal"))
	query := nets.Query{Of: metal, Measured: []int{gate, metal}, Needs: []int{gate}, Tagged: true}
	for _, diode := range arg[Diodes](c.Expr, "diodes") {
		query.Measured, rule.factors = append(query.Measured, s.add(diode.Layer)), append(rule.factors, diode.Factor)
	}
	query.Key = engine.KeyOf("antenna", *rule, described)
	query.Pick = func(net *nets.Net) (props shape.Props, picked bool) {
		const hair = 1e-10
		ratio, limit := rule.judge(net)
		switch {
		case ratio <= limit+hair:
			return props, false
		case described:
			return props.With("net", net.ID()).With("values", rule.describe(net)), true
		}
		rule.values(net, func(name string, value any) { props = props.With(name, value) })
		return props, true
	}
	return nets.Select(c.Graph, s.Stack, query)
}

func buildAntennaCheck(c *Call) *engine.Node { return antennas(c, false) }

// buildAntennaValues puts each net's label at the lowest point of its metal, the leftmost of those.
func buildAntennaValues(c *Call) *engine.Node {
	metal := antennas(c, true)
	k := engine.Kernel{Key: engine.KeyOf("antenna values"), Form: engine.Form{Kind: shape.Labels}, Extent: metal.Extent}
	return c.Gathered(k, metal, func(s engine.Tile, all []shape.Shape, out *store.Layer) {
		places := map[shape.Props]geom.Point{}
		for _, polygon := range all {
			for _, p := range polygon.Points {
				if q, seen := places[polygon.Props]; !seen || cmp.Or(cmp.Compare(p.Y, q.Y), cmp.Compare(p.X, q.X)) < 0 {
					places[polygon.Props] = p
				}
			}
		}
		for props, place := range places {
			label := s.Arena.Of(place)
			label.Text, _ = props.Get("values").(string)
			out.Add(label)
		}
	})
}

// describe words a net's values as KLayout does, since flows parse them.
func (r *antennaRule) describe(net *nets.Net) string {
	var fields []string
	r.values(net, func(name string, value any) {
		if number, isNumber := value.(float64); isNumber {
			value = fmt.Sprintf("%.15g", number)
		}
		fields = append(fields, fmt.Sprint(name, ": ", value))
	})
	return strings.Join(fields, ", ")
}

// values gives a net's measures and limits, under KLayout's names.
func (r *antennaRule) values(net *nets.Net, add func(name string, value any)) {
	for i, s := range [2]surface{r.gate, r.metal} {
		area, perimeter := measures(net.Sums[i], r.unit)
		if s.top {
			add("a"+s.name, area)
		}
		if s.top && s.thickness > 0 {
			add("a"+s.name+"_factor", 1.0)
		}
		if s.thickness > 0 {
			add("p"+s.name, perimeter)
			add("p"+s.name+"_factor", s.thickness)
			add("a"+s.name+"_eff", s.area(net.Sums[i], r.unit))
		}
	}
	var areas, factors []string
	for i, factor := range r.factors {
		area, _ := measures(net.Sums[2+i], r.unit)
		areas, factors = append(areas, fmt.Sprintf("%.15g", area)), append(factors, fmt.Sprintf("%.15g", factor))
	}
	if areas != nil {
		add("adiodes", "("+strings.Join(areas, ",")+")")
		add("diode_factors", "("+strings.Join(factors, ",")+")")
	}
	ratio, limit := r.judge(net)
	add("ratio", ratio)
	if limit != r.ratio {
		add("max_ratio_eff", limit)
	}
	add("max_ratio", r.ratio)
}
