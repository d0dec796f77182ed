package deck

import (
	"fmt"
	"math"
	"slices"

	"go.starlark.net/starlark"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/text"
)

// A call is the arguments of one function or method of the language. It keeps
// its first fault, so a function reads them all and need test none.
type call struct {
	args   starlark.Tuple
	kwargs []starlark.Tuple
	names  []string // of the arguments that it takes, in order
	values map[string]starlark.Value
	err    error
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
	c.names, c.values = names, make(map[string]starlark.Value, len(names))
	if len(c.args) > len(names) {
		c.failf("got %d arguments, but takes at most %d", len(c.args), len(names))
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
	for _, name := range names[:required] {
		if c.values[name] == nil {
			c.failf("the argument %s is missing", name)
		}
	}
}

func (c *call) has(name string) bool { return c.values[name] != nil && c.values[name] != starlark.None }

func (c *call) text(name string) string {
	text, ok := c.values[name].(starlark.String)
	if !ok && c.has(name) {
		c.want(name, "a string")
	}
	return string(text)
}

func (c *call) number(name string) float64 {
	v, ok := starlark.AsFloat(c.values[name])
	if !ok || math.IsNaN(v) || math.IsInf(v, 0) {
		c.want(name, "a finite number")
	}
	return v
}

// measure returns a distance, length, area or angle.
func (c *call) measure(name string) float64 {
	v := c.number(name)
	if v < 0 {
		c.want(name, "0 or more")
	}
	return v
}

func (c *call) grid() float64 {
	c.bind(1, "grid")
	v := c.number("grid")
	if v <= 0 {
		c.want("grid", "more than 0")
	}
	return v
}

// bounds returns the range from min up to max. None is no bound.
func (c *call) bounds() (least, below float64) {
	c.bind(0, "min", "max")
	below = math.Inf(1)
	if c.has("min") {
		least = c.measure("min")
	}
	if c.has("max") {
		below = c.measure("max")
	}
	if least >= below {
		c.failf("nothing is at least %v and less than %v; max must exceed min", least, below)
	}
	return least, below
}

// checkOptions returns the metric and shielding of a distance check.
func (c *call) checkOptions() []drc.CheckOption {
	var options []drc.CheckOption
	if m, ok := c.values["metric"].(metric); ok {
		options = append(options, m.option)
	} else if c.has("metric") {
		c.want("metric", "EUCLIDEAN, PROJECTION or SQUARE")
	}
	if shielded, ok := c.values["shielded"].(starlark.Bool); !ok && c.has("shielded") {
		c.want("shielded", "True or False")
	} else if ok && shielded == starlark.False {
		options = append(options, drc.Unshielded)
	}
	return options
}

// other returns the second layer of an operation, which must be a T.
func other[T drc.Result](c *call) T {
	value, _ := c.values["other"].(shapes)
	result, ok := value.Result.(T)
	if !ok {
		c.failf("the other layer must be %s, not %s", shapes{result}.Type(), describe(c.values["other"]))
	}
	return result
}

// describe names a value in an error.
func describe(value starlark.Value) string {
	switch value := value.(type) {
	case nil:
		return "nothing"
	case function:
		return fmt.Sprintf("the function %s; call it, as %[1]s()", value.name)
	case starlark.Int, starlark.Float, starlark.Bool, starlark.NoneType, starlark.String, metric, shapes:
		return fmt.Sprintf("%.40s", value.String())
	}
	return "a " + value.Type()
}
