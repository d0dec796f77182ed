package engine

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/layq/layq/drc/internal/expr"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/internal/model"
)

// compile returns the node that computes e.
func (p *Plan) compile(e *expr.Expr) (*node, error) {
	if e == nil {
		return nil, errors.New("an operand is the zero value, which describes nothing")
	}
	if n, done := p.compiled[e]; done {
		return n, nil
	}
	var inputs [2]*node
	for i, input := range [2]*expr.Expr{e.A, e.B} {
		if i >= e.Op.Inputs() {
			break
		}
		var err error
		if inputs[i], err = p.compile(input); err != nil {
			return nil, err
		}
	}
	params, warning, err := p.inUnits(e.Params)
	if err != nil {
		return nil, err
	}
	n := p.simplified(params, inputs[0], inputs[1])
	if n != nil && warning != "" {
		n.warning = warning
	}
	p.compiled[e] = n
	return n, nil
}

// inUnits converts an operation's values to whole database units.
func (p *Plan) inUnits(params expr.Params) (_ expr.Params, warning string, err error) {
	unit, name, most := p.Unit, "um", float64(region.MaxCoordinate)
	round, least := math.Ceil, 0.0 // so that "less than" keeps its meaning
	switch op := params.Op; {
	case op == expr.WithArea:
		unit, name, most = p.Unit*p.Unit, "um2", math.Inf(1)
	case op == expr.Sized:
		round, least = math.Round, -most
	case op == expr.Snapped || op == expr.OffGrid:
		round, least = math.Round, 1
	case op == expr.OfLength:
		round = math.Round
	case op.IsCheck():
		least = 1 // nothing violates 0, so that is a slip
	case op != expr.WithLength:
		return params, "", nil
	}
	convert := func(value float64) float64 {
		exact := value / unit
		whole := math.Round(exact)
		if math.Abs(exact-whole) > 1e-6+1e-12*math.Abs(exact) {
			whole = max(round(exact), least)
			warning = fmt.Sprintf("%g %s is not a whole number of database units, and is taken as %.12g %[2]s", value, name, whole*unit)
		}
		if !(least <= whole && whole <= most) || value < 0 && least >= 0 {
			err = fmt.Errorf("%g %s is out of range, with a database unit of %g um", value, name, p.Unit)
		}
		return whole
	}
	params.Low = convert(params.Low)
	if (params.Op == expr.WithArea || params.Op == expr.WithLength) && !math.IsInf(params.High, 1) {
		params.High = convert(params.High)
	}
	return params, warning, err
}

// simplified returns the node of an operation whose inputs may be empty, in its cheapest form.
func (p *Plan) simplified(params expr.Params, a, b *node) *node {
	switch op := params.Op; {
	case op == expr.Layer:
		return p.layerNode(params)
	case a == nil && (op == expr.Or || op == expr.Xor):
		return b
	case a == nil:
		return nil
	case b == nil && op.Inputs() == 2:
		if keepsAlone(params) {
			return a
		}
		return nil
	case op == expr.Sized && params.Low == 0:
		return a
	case op == expr.Holes:
		return p.holes(a)
	case op == expr.WithArea:
		return p.withArea(params, a)
	}
	return p.node(params, a, b)
}

// keepsAlone reports whether an operation gives all of its first input if the second is empty. If not, it gives nothing.
func keepsAlone(params expr.Params) bool {
	switch params.Op {
	case expr.Or, expr.Xor, expr.Not, expr.EdgesNot:
		return true
	case expr.Interacting, expr.Inside:
		return params.Negate
	case expr.Outside:
		return !params.Negate
	}
	return false
}

func (p *Plan) layerNode(params expr.Params) *node {
	s := p.sources[0]
	if params.Second {
		s = p.sources[1]
	}
	id, found := s.top.Layout.LayerID(model.Layer{Number: params.Number, Datatype: params.Datatype})
	if !found || s.top.Layer(id) == nil || s.top.Layer(id).Shapes == 0 {
		return nil
	}
	n := p.node(params, nil, nil)
	if n.layer == nil {
		n.layer = s.layer(id, strings.FieldsFunc(params.Without, func(r rune) bool { return r == '\n' }))
		n.slanted, n.shapes = s.top.Layer(id).Slanted, s.top.Layer(id).Shapes
	}
	return n
}

// gaps returns all that a does not cover.
func (p *Plan) gaps(a *node) *node {
	return p.node(expr.Params{Op: expr.Not}, p.node(expr.Params{Op: opUniverse}, nil, nil), a)
}

// holes returns what is neither outside a, nor in a polygon that borders on the outside.
func (p *Plan) holes(a *node) *node {
	exterior := p.node(expr.Params{Op: opExterior}, p.gaps(a), nil)
	outermost := p.node(expr.Params{Op: expr.Interacting}, a, exterior)
	return p.node(expr.Params{Op: expr.Holes}, p.node(expr.Params{Op: expr.Not}, p.gaps(exterior), outermost), nil)
}

// withArea puts the test for small polygons first, as a frame can settle it and few pass.
func (p *Plan) withArea(params expr.Params, a *node) *node {
	switch {
	case math.IsInf(params.High, 1):
	case a.Op.IsSelection() && a.Op != expr.WithArea:
		return p.node(a.Params, p.withArea(params, a.a), a.b)
	case a.Op == expr.Holes:
		outermost := a.a.b
		return p.node(expr.Params{Op: opIfSmallGap, High: params.High}, p.gaps(outermost.a), p.node(params, a, nil))
	}
	return p.node(params, a, nil)
}
