package deck

import (
	"fmt"
	"math"
	"slices"

	"go.starlark.net/starlark"

	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/internal/text"
)

// A call is the arguments of one function or method of the language. It keeps
// its first fault, so a function reads them all and need test none.
type call struct {
	session    *session
	args       starlark.Tuple
	kwargs     []starlark.Tuple
	names      []string // of the arguments that it takes, in order
	positional int      // how many of those may be given by position
	values     map[string]starlark.Value
	err        error
}

func (c *call) failf(format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf(format, args...)
	}
}

func (c *call) want(name, what string) {
	c.failf("%s must be %s, not %s", name, what, describe(c.values[name]))
}

// bind gives the arguments their names. The first few are required.
func (c *call) bind(required int, names ...string) {
	c.name(names, len(names))
	c.require(names[:required]...)
}

func (c *call) require(names ...string) {
	for _, name := range names {
		if c.values[name] == nil {
			c.failf("the argument %s is missing", name)
		}
	}
}

// bindSlots gives the arguments the names of an entry's slots, and returns them.
func (c *call) bindSlots(slots []front.Slot) front.Given {
	positional := 0
	for positional < len(slots) && slots[positional].Positional {
		positional++
	}
	c.name(front.Names(slots), positional)
	given := front.Given{}
	for name, value := range c.values {
		given[name] = plain(value, 0)
	}
	return given
}

func (c *call) name(names []string, positional int) {
	c.names, c.positional, c.values = names, positional, make(map[string]starlark.Value, len(names))
	if len(c.args) > positional {
		c.failf("got %d arguments, but takes at most %d without names", len(c.args), positional)
		return
	}
	for i, value := range c.args {
		c.values[names[i]] = value
	}
	for _, pair := range c.kwargs {
		name, _ := starlark.AsString(pair[0])
		if !slices.Contains(names, name) {
			c.failf("there is no argument %q%s", name, text.Hint(name, names))
		} else if c.values[name] != nil {
			c.failf("%s is given twice", name)
		}
		c.values[name] = pair[1]
	}
}

func (c *call) isLastPositional(name string) bool {
	return slices.Index(c.names, name) == len(c.args)-1
}

func (c *call) has(name string) bool { return c.values[name] != nil && c.values[name] != starlark.None }

func (c *call) text(name string) string {
	text, ok := c.values[name].(starlark.String)
	if !ok && c.has(name) {
		c.want(name, "a string")
	}
	return string(text)
}

// plain returns a value as package front takes it.
func plain(value starlark.Value, depth int) any {
	switch value := value.(type) {
	case starlark.NoneType:
		return nil
	case starlark.Bool:
		return bool(value)
	case starlark.Int:
		if small, fits := value.Int64(); fits {
			return small
		}
		return float64(value.Float())
	case starlark.Float:
		if !math.IsInf(float64(value), 0) { // None is how a deck says "no limit"
			return float64(value)
		}
	case starlark.String:
		return string(value)
	case metric:
		return value.word
	case shapes:
		return value.Expr
	case term:
		return value.Term
	case *starlark.List, starlark.Tuple:
		if depth < front.MaxNesting {
			list := []any{}
			for item := range starlark.Elements(value.(starlark.Iterable)) {
				list = append(list, plain(item, depth+1))
			}
			return list
		}
	case *starlark.Dict:
		if depth < front.MaxNesting {
			dict := map[any]any{}
			for key, item := range value.Entries() {
				dict[plain(key, front.MaxNesting)] = plain(item, front.MaxNesting)
			}
			return dict
		}
	}
	return front.Foreign(describe(value))
}

// describe names a value in an error.
func describe(value starlark.Value) string {
	switch value := value.(type) {
	case nil:
		return "nothing"
	case question:
		return describe(value.function)
	case function:
		return fmt.Sprintf("the function %s; call it, as %[1]s()", value.name)
	case starlark.Int, starlark.Float, starlark.Bool, starlark.NoneType, starlark.String, metric, shapes:
		return fmt.Sprintf("%.40s", value.String())
	}
	return "a " + value.Type()
}
