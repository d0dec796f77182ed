package deck

import (
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/text"
)

// shapes are polygons, edges, edge pairs or labels, as a Starlark value. Their methods are the table's operations.
type shapes struct{ *op.Expr }

func (s shapes) Type() string        { return s.Kind.String() }
func (s shapes) String() string      { return s.Type() }
func (shapes) Freeze()               {}
func (shapes) Truth() starlark.Bool  { return true }
func (shapes) Hash() (uint32, error) { return 0, errors.New("a layer cannot be a key; use its name") }

func (s shapes) result() drc.Result {
	h := op.HandleOf(s.Expr, nil)
	return map[shape.Kind]drc.Result{
		shape.Polygons: drc.Polygons(h), shape.Edges: drc.Edges(h), shape.Pairs: drc.EdgePairs(h), shape.Labels: drc.Labels(h),
	}[s.Kind]
}

// operations holds what each kind of layer can do, by the names that a deck writes. Kind 0 has the functions.
var operations = func() map[shape.Kind]map[string]*op.Op {
	all := map[shape.Kind]map[string]*op.Op{}
	for _, kind := range front.Kinds {
		all[kind] = map[string]*op.Op{}
		for _, o := range front.Operations(kind) {
			for _, name := range front.Spellings(o.Name, o.Aliases) {
				all[kind][name] = o
			}
		}
	}
	return all
}()

func (s shapes) AttrNames() []string {
	names := []string{"raw", "clean"}
	for name := range operations[s.Kind] {
		names = append(names, name)
	}
	for _, q := range front.Questions {
		if q.On&s.Kind != 0 {
			names = append(names, q.Name)
		}
	}
	slices.Sort(names)
	return names
}

func (s shapes) Attr(name string) (starlark.Value, error) {
	if o := operations[s.Kind][name]; o != nil {
		return function{name, func(c *call) starlark.Value { return c.apply(o, s.Expr) }}, nil
	}
	for _, q := range front.Questions {
		if q.Name == name && q.On&s.Kind != 0 {
			return s.question(q), nil
		}
	}
	hint := text.Hint(name, s.AttrNames())
	switch {
	case name == "raw" || name == "clean":
		return function{name, func(c *call) starlark.Value {
			c.bind(0)
			return shapes{s.AsRaw(name == "raw")}
		}}, nil
	case name == "output":
		hint = "; report them with rule(id, description, result)"
	case operations[shape.Polygons][name] != nil && operations[s.Kind]["polygons"] != nil:
		hint = "; call .polygons() first"
	case operations[shape.Edges][name] != nil && operations[s.Kind]["edges"] != nil:
		hint = "; call .edges() first"
	}
	return nil, fmt.Errorf("%s have no method %q%s", s.Type(), name, hint)
}

func (s shapes) Binary(operator syntax.Token, y starlark.Value, side starlark.Side) (starlark.Value, error) {
	switch y.(type) {
	case term, comparison:
		return nil, nil // they do the work
	}
	left, right := describe(s), describe(y)
	if side == starlark.Right {
		left, right = right, left
	}
	o := op.FindInDecks(operator.String(), s.Kind)
	// Edges can be cut by polygons, but polygons by nothing else.
	if other, isLayer := y.(shapes); o != nil && isLayer && (s.Kind != shape.Polygons || other.Kind == s.Kind) {
		if e, err := o.Apply(s.Expr, op.Args{"other": other.Expr}); err == nil {
			return shapes{e}, nil
		}
	}
	return nil, fmt.Errorf("%s cannot join %s and %s; polygons and edges take & | - ^ with their own kind, and edges take & - with polygons",
		operator, left, right)
}

// apply applies an operation to the call's arguments. Several results are a tuple.
func (c *call) apply(o *op.Op, receiver *op.Expr) starlark.Value {
	slots := front.Slots(o.Params)
	given := c.bindSlots(slots)
	if p := front.RangeOf(slots); p != nil && c.isLastPositional("min") && c.values["max"] == nil && given[p.Name] == nil {
		// One bare number means what it does in KLayout, but for two uses that have always differed.
		switch {
		case o.Name == "with_angle" && receiver.Kind == shape.Polygons:
			c.failf("give a range of degrees, such as with_angle(0, 90)")
		case p.Type != op.Areas:
			given[p.Name], given["min"] = given["min"], nil
		}
	}
	if c.err != nil {
		return nil
	}
	results, err := front.Apply(o, receiver, c.session.netter, given)
	for _, e := range results {
		if e != nil {
			e.Place = c.session.line()
		}
	}
	c.err = err
	if len(results) == 1 {
		return shapes{results[0]}
	}
	var parts starlark.Tuple
	for _, e := range results {
		parts = append(parts, shapes{e})
	}
	return parts
}
