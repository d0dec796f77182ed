package deck

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/text"
)

// shapes are polygons, edges or edge pairs, as a Starlark value.
type shapes struct{ drc.Result }

func (s shapes) Type() string {
	switch s.Result.(type) {
	case drc.Polygons:
		return "polygons"
	case drc.Edges:
		return "edges"
	}
	return "edge pairs"
}

func (s shapes) String() string      { return s.Type() }
func (shapes) Freeze()               {}
func (shapes) Truth() starlark.Bool  { return true }
func (shapes) Hash() (uint32, error) { return 0, errors.New("a layer cannot be a key; use its name") }

func (s shapes) methods() map[string]method {
	switch s.Result.(type) {
	case drc.Polygons:
		return polygonMethods
	case drc.Edges:
		return edgeMethods
	}
	return pairMethods
}

func (s shapes) AttrNames() []string { return slices.Sorted(maps.Keys(s.methods())) }

func (s shapes) Attr(name string) (starlark.Value, error) {
	if m := s.methods()[name]; m != nil {
		return function{name, func(c *call) starlark.Value { return shapes{m(s.Result, c)} }}, nil
	}
	hint := text.Hint(name, s.AttrNames())
	switch {
	case name == "output":
		hint = "; report them with rule(id, description, result)"
	case polygonMethods[name] != nil && s.methods()["polygons"] != nil:
		hint = "; call .polygons() first"
	case edgeMethods[name] != nil && s.methods()["edges"] != nil:
		hint = "; call .edges() first"
	}
	return nil, fmt.Errorf("%s have no method %q%s", s.Type(), name, hint)
}

func (s shapes) Binary(op syntax.Token, y starlark.Value, side starlark.Side) (starlark.Value, error) {
	operand, _ := y.(shapes)
	if b, ok := operand.Result.(drc.Polygons); ok && side == starlark.Left {
		if a, ok := s.Result.(drc.Polygons); ok && polygonOperators[op] != nil {
			return shapes{polygonOperators[op](a, b)}, nil
		}
		if a, ok := s.Result.(drc.Edges); ok && edgeOperators[op] != nil {
			return shapes{edgeOperators[op](a, b)}, nil
		}
	}
	left, right := describe(s), describe(y)
	if side == starlark.Right {
		left, right = right, left
	}
	return nil, fmt.Errorf("%s cannot join %s and %s; polygons take & | - ^ polygons, and edges take & - polygons", op, left, right)
}

// A function is one of the language's own, or a method with its receiver.
type function struct {
	name string
	body func(*call) starlark.Value
}

func (f function) Name() string        { return f.name }
func (f function) String() string      { return "<function " + f.name + ">" }
func (function) Type() string          { return "function" }
func (function) Freeze()               {}
func (function) Truth() starlark.Bool  { return true }
func (function) Hash() (uint32, error) { return 0, errors.New("a function cannot be a key") }
func (function) AttrNames() []string   { return nil }

// CompareSameType stands in for Go's ==, which panics on a struct that holds a func.
func (function) CompareSameType(syntax.Token, starlark.Value, int) (bool, error) {
	return false, errors.New("functions cannot be compared")
}

// Attr catches the habit, from Ruby, of leaving out empty parentheses.
func (f function) Attr(name string) (starlark.Value, error) {
	return nil, fmt.Errorf("%s needs its parentheses: %[1]s().%s", f.name, name)
}

func (f function) CallInternal(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	if err := charge(thread, stepsPerOperation); err != nil {
		return nil, err
	}
	c := call{args: args, kwargs: kwargs}
	value := f.body(&c)
	if c.err != nil {
		return nil, fmt.Errorf("%s: %w", f.name, c.err)
	}
	return value, nil
}

// A metric is the zone in front of an edge.
type metric struct {
	name   string
	option drc.CheckOption
}

var metrics = []metric{{"EUCLIDEAN", drc.Euclidean}, {"PROJECTION", drc.Projection}, {"SQUARE", drc.Square}}

func (m metric) String() string        { return m.name }
func (metric) Type() string            { return "metric" }
func (metric) Freeze()                 {}
func (metric) Truth() starlark.Bool    { return true }
func (m metric) Hash() (uint32, error) { return uint32(m.option), nil }
