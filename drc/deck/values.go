package deck

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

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
	c := call{session: thread.Local("session").(*session), args: args, kwargs: kwargs}
	value := f.body(&c)
	if c.err != nil {
		return nil, fmt.Errorf("%s: %w", f.name, c.err)
	}
	return value, nil
}

// A metric is the zone in front of an edge.
type metric struct{ name, word string }

var metrics = []metric{{"EUCLIDEAN", "euclidian"}, {"PROJECTION", "projection"}, {"SQUARE", "square"}}

func (m metric) String() string        { return m.name }
func (metric) Type() string            { return "metric" }
func (metric) Freeze()                 {}
func (metric) Truth() starlark.Bool    { return true }
func (m metric) Hash() (uint32, error) { return starlark.String(m.name).Hash() }
