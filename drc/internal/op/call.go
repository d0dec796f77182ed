package op

import (
	"cmp"
	"fmt"
	"maps"
	"math"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/errkind"
)

// A Call is an expression being built into a graph. It gives the arguments in
// database units. It keeps its first fault, so a build function need test for none.
type Call struct {
	*engine.Graph
	*Expr
	Inverse bool // it is the inverse of an operation that picks shapes

	session  *Session
	warnings []string
	err      error
}

// Failf records a fault. It returns an empty layer, for the build function to return.
func (c *Call) Failf(format string, args ...any) *engine.Node {
	if c.err == nil {
		c.err = fmt.Errorf(format, args...)
	}
	return c.nothing()
}

// nothing returns an empty layer of the result's kind, as unmerged shapes.
func (c *Call) nothing() *engine.Node { return c.Nothing(engine.Form{Kind: c.Kind}) }

// Unsupported is like Failf, for a use of the operation that layq lacks.
func (c *Call) Unsupported(use string) *engine.Node {
	return c.Failf("%w", &UnsupportedError{c.Op.Name + " " + use})
}

// Misused is like Failf, for a call that KLayout is known to refuse too.
func (c *Call) Misused(why string) *engine.Node { return c.Failf("%w", MisuseError(why)) }

// Key returns a key that tells this operation, with these arguments, from every other.
// It leaves out layers and composites: layers must be among the kernel's inputs.
func (c *Call) Key() engine.Key {
	return engine.KeyOf(c.Op.Name, c.Op.DecksOnly, c.session.Dialect, c.Args.literals())
}

// literals returns the arguments without their layers and composites.
func (a Args) literals() Args {
	literals := maps.Clone(a)
	for name, value := range a {
		switch value.(type) {
		case *Expr, Composite:
			literals[name] = nil
		}
	}
	return literals
}

// Bag returns a layer's shapes as they are, merged or not.
func (c *Call) Bag(e *Expr) *engine.Node {
	n, err := c.session.build(e)
	c.err = cmp.Or(c.err, err)
	return n
}

// Geometry returns all that a layer covers, merged even if it is raw or has properties.
func (c *Call) Geometry(e *Expr) *engine.Node { return c.Merged(c.Bag(e)) }

// Members returns a layer's shapes as most operations see them: merged, unless it is raw.
func (c *Call) Members(e *Expr) *engine.Node {
	n := c.Bag(e)
	if e.Raw || e.Kind&(shape.Polygons|shape.Edges) == 0 {
		return n
	}
	return c.merged(n, e.coherence)
}

// merged merges shapes with those that have the same properties.
func (c *Call) merged(n *engine.Node, coherence coherence) *engine.Node {
	if n.Tagged {
		return mergedByProps(c.Graph, n, coherence == minimum)
	}
	n = c.Merged(n)
	if n.Kind == shape.Edges || coherence == asMade {
		return n
	}
	return c.Cohered(n, coherence == minimum)
}

// Subject returns the members of the receiver.
func (c *Call) Subject() *engine.Node { return c.Members(c.Receiver) }

// on returns the start of a kernel for this operation, as [engine.On] does.
func (c *Call) on(input *engine.Node) engine.Kernel { return engine.On(input, c.Key(), c.Kind) }

// Has reports whether an argument was given.
func (c *Call) Has(name string) bool { return c.Args[name] != nil }

// Arg returns an argument of the type Layer, or nil if it was not given.
func (e *Expr) Arg(name string) *Expr { return arg[*Expr](e, name) }

// Flag returns an argument of that type. One that was not given is false.
func (e *Expr) Flag(name string) bool { return arg[bool](e, name) }

// Number returns an argument as it was given, in any unit; or 0.
func (e *Expr) Number(name string) float64 { return arg[float64](e, name) }

// Text returns an argument of that type, or "".
func (e *Expr) Text(name string) string { return arg[string](e, name) }

// Word returns an argument of that type, or its default.
func (e *Expr) Word(name string) string {
	for _, p := range e.Op.Params {
		if p.Name == name && e.Args[name] == nil {
			return p.Words[0]
		}
	}
	return e.Text(name)
}

// Range returns an argument as it was given. One that was not is unlimited.
func (e *Expr) Range(name string) Range {
	if r, given := e.Args[name].(Range); given {
		return r
	}
	return Range{Min: math.Inf(-1), Max: math.Inf(1)}
}

func arg[T any](e *Expr, name string) T {
	value, _ := e.Args[name].(T)
	return value
}

// Distance returns an argument in database units, or 0.
func (c *Call) Distance(name string) int32 { return c.Units(c.Number(name)) }

// Distances returns an argument in database units, for each axis; or zeros.
func (c *Call) Distances(name string) (x, y int32) {
	values := arg[[]float64](c.Expr, name)
	if len(values) == 0 {
		return 0, 0
	}
	return c.Units(values[0]), c.Units(values[len(values)-1])
}

// Units rounds a distance to database units. Unless the dialect rounds values, that gets a warning if it changes the distance.
func (c *Call) Units(micrometres float64) int32 {
	units, exact := c.whole(micrometres / c.Unit)
	if !exact && !c.session.RoundsValues {
		units = math.Round(micrometres / c.Unit)
		c.warnOfRounding(micrometres, units)
	}
	return c.inRange(units, micrometres)
}

func (c *Call) warnOfRounding(micrometres, units float64) {
	c.warnings = append(c.warnings, fmt.Sprintf("%g um is not a whole number of database units, and is taken as %.12g um",
		micrometres, units*c.Unit))
}

// Limit returns a distance to keep, in database units.
func (c *Call) Limit(name string) int32 {
	units := c.bound(c.Number(name) / c.Unit)
	if _, exact := c.whole(c.Number(name) / c.Unit); !exact && !c.session.RoundsValues {
		c.warnOfRounding(c.Number(name), units) // it matters between corners, and between slanted edges
	}
	if units < 1 && !c.session.RoundsValues { // nothing violates 0, so that is a slip
		units = math.Inf(1)
	}
	return c.inRange(units, c.Number(name))
}

func (c *Call) inRange(units, micrometres float64) int32 {
	if math.Abs(units) > region.MaxCoordinate {
		c.Failf("%w", errkind.Newf(errkind.ErrOutOfRange, "%g um is out of range, with a database unit of %g um", micrometres, c.Unit))
		return 0
	}
	return int32(units)
}

// whole rounds as KLayout does, and reports whether value was whole but for the error of floating point.
func (c *Call) whole(value float64) (rounded float64, exact bool) {
	rounded = math.Floor(value + 0.5)
	return rounded, math.IsInf(value, 0) || math.Abs(value-rounded) <= 1e-6+1e-12*math.Abs(value)
}

// bound returns the whole number to compare whole measures with, in place of value.
// Unless the dialect rounds values, that is the next one up, so that "less than" keeps its meaning exactly.
func (c *Call) bound(value float64) float64 {
	if rounded, exact := c.whole(value); exact || c.session.RoundsValues {
		return rounded
	}
	return math.Ceil(value)
}

// An Interval is the measures from Least up to, but without, Below. Either may be infinite.
type Interval struct{ Least, Below float64 }

// Holds reports whether a measure lies in the interval.
func (i Interval) Holds(measure float64) bool { return i.Least <= measure && measure < i.Below }

// Lengths returns a range in whole database units. A single value is just that length.
func (c *Call) Lengths(name string) Interval { return c.interval(c.Range(name), c.Unit) }

// Areas returns a range in whole square database units. A single value is just that area.
func (c *Call) Areas(name string) Interval { return c.interval(c.Range(name), c.Unit*c.Unit) }

func (c *Call) interval(r Range, unit float64) Interval {
	if r.Single {
		value, _ := c.whole(r.Min / unit)
		return Interval{value, value + 1}
	}
	return Interval{c.bound(r.Min / unit), c.bound(r.Max / unit)}
}
