package op

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/formula"
	"github.com/layq/layq/drc/internal/shape"
)

// formula compiles the call's formula. Besides variables, it may use some functions of the operation's, and the shape's properties.
func (c *Call) formula(variables map[string]any, functions ...string) *formula.Program {
	program, err := formula.Parse(c.Text("formula"), variables)
	if err != nil {
		c.Failf("%w", formulaFault(err))
		return nil
	}
	for _, name := range program.Calls() {
		if !slices.Contains(functions, name) {
			c.Unsupported("with the function " + name)
		}
	}
	for _, name := range program.Names() {
		if !slices.Contains(functions, name) && !slices.Contains(functions, "value") {
			c.Unsupported("with the name " + name)
		}
	}
	for _, name := range program.Members() {
		if !slices.Contains(members, name) {
			c.Unsupported("with the method " + name)
		}
	}
	return program
}

// formulaFault tells what formulas lack from a fault of the script's.
func formulaFault(err error) error {
	if errors.Is(err, errors.ErrUnsupported) {
		return &UnsupportedError{err.Error()}
	}
	return err
}

// flagOf returns the one argument of a function such as skip, which is true if left out.
func flagOf(function string, args []any) (bool, error) {
	if len(args) > 1 || slices.ContainsFunc(args, isKeyword) {
		return false, &UnsupportedError{"these arguments of " + function + " in a formula"}
	}
	return len(args) == 0 || formula.True(args[0]), nil
}

func isKeyword(arg any) bool {
	_, is := arg.(formula.Keyword)
	return is
}

// An outcome is what a formula made of one shape or net.
type outcome struct {
	value   any
	props   shape.Props
	skipped bool // the shape is dropped
}

// An evaluator runs a program, in which put acts on an outcome. It serves one goroutine.
type evaluator struct {
	runner *formula.Runner
	outcome
}

// newEvaluator returns an evaluator whose host gives all other functions.
func newEvaluator(program *formula.Program, host formula.Host) *evaluator {
	e := new(evaluator)
	e.runner = program.Runner(func(name string, args []any) (any, error) {
		if name == "put" {
			return nil, e.put(args)
		}
		return host(name, args)
	})
	return e
}

func (e *evaluator) put(args []any) error {
	if len(args) != 2 {
		return errors.New("put takes a key and a value")
	}
	for _, arg := range args {
		switch arg.(type) {
		case []any, formula.Object, formula.Keyword:
			return &UnsupportedError{"a property that is a list or an object"}
		}
	}
	e.props = e.props.With(propKey(args[0]), args[1])
	return nil
}

// run sets the outcome, starting from some properties.
func (e *evaluator) run(props shape.Props) (err error) {
	e.props, e.skipped = props, false
	e.value, err = e.runner.Run()
	return formulaFault(err)
}

// propKey returns the key that a formula means. The numbers in its text are floats.
func propKey(key any) any {
	if number, is := key.(float64); is && number == math.Trunc(number) {
		return int64(number)
	}
	return key
}

// A shapeEvaluator gives a formula one shape after another.
type shapeEvaluator struct {
	*evaluator
	object shapeObject
	props  shape.Props // of the object, which may be gone by the next run
}

func (e *shapeEvaluator) host(name string, args []any) (_ any, err error) {
	switch {
	case name == "skip":
		e.skipped, err = flagOf(name, args)
		return nil, err
	case name == "shape":
		return e.object, nil
	case name == "value" && len(args) == 1:
		return e.props.Get(propKey(args[0])), nil
	case len(args) > 0 || name == "value":
		return nil, fmt.Errorf("%s cannot take %d arguments", name, len(args))
	}
	return e.props.Get(name), nil
}

// onShapes returns a function that runs a program on a shape, starting from its properties if keeps is set.
// The shapes of a net come together and have equal properties, so a program that reads nothing else runs once for them all.
func (c *Call) onShapes(program *formula.Program, keeps bool) func(v *engine.Visit, s *shape.Shape) *outcome {
	object, readsShape := shapeObject{kind: c.Kind, unit: c.Unit}, program != nil && program.Uses("shape")
	return func(v *engine.Visit, s *shape.Shape) *outcome {
		again := true
		e := engine.Recall(v, program, func() *shapeEvaluator {
			made := &shapeEvaluator{object: object}
			made.evaluator, again = newEvaluator(program, made.host), false
			return made
		})
		if again && !readsShape && e.props == s.Props {
			return &e.outcome
		}
		e.object.Shape, e.props = s, s.Props
		var kept shape.Props
		if keeps {
			kept = s.Props
		}
		if err := e.run(kept); err != nil {
			engine.Abort(err)
		}
		return &e.outcome
	}
}

func buildEvaluated(c *Call) *engine.Node {
	run := c.onShapes(c.formula(arg[map[string]any](c.Expr, "variables"), "put", "skip", "shape", "value"), c.Flag("keep_properties"))
	return c.Each(engine.Each{Key: c.Key(), Kind: c.Kind, Subject: c.Subject(), Filter: true, Tagged: true,
		Do: func(v *engine.Visit, s *shape.Shape) {
			if out := run(v, s); !out.skipped {
				changed := *s
				changed.Props = out.props
				v.Emit(changed)
			}
		}})
}

func buildSelectedIf(wanted bool) func(c *Call) *engine.Node {
	return func(c *Call) *engine.Node {
		run := c.onShapes(c.formula(arg[map[string]any](c.Expr, "variables"), "shape", "value"), false)
		return c.Each(engine.Each{Key: c.Key(), Kind: c.Kind, Subject: c.Subject(), Filter: true, Do: func(v *engine.Visit, s *shape.Shape) {
			if formula.True(run(v, s).value) == wanted {
				v.Emit(*s)
			}
		}})
	}
}

// members are the methods that a formula may call on a shape, on its box or on a list.
var members = []string{
	"area", "perimeter", "holes", "length", "distance", "string", "bbox", "width", "height", "left", "bottom", "right", "top", "size",
}

// A shapeObject is a shape as a formula sees it, in micrometres. The kind of a box is 0.
type shapeObject struct {
	*shape.Shape
	kind shape.Kind
	unit float64
}

// Call implements formula.Object.
func (o shapeObject) Call(method string, args []any) (any, error) {
	value, has := o.member(method)
	if !has || len(args) > 0 {
		return nil, &UnsupportedError{"this use of a shape's method " + method + " in a formula"}
	}
	return value, nil
}

func (o shapeObject) member(name string) (value any, has bool) {
	b, u := o.Bounds, o.unit
	switch {
	case name == "bbox":
		return shapeObject{new(shape.Box(b)), 0, u}, true
	case name == "string":
		return o.Text, o.kind == shape.Labels
	case o.kind == shape.Edges:
		return o.First().Length() * u, name == "length"
	case o.kind == shape.Pairs:
		return o.Distance() * u, name == "distance"
	case name == "area":
		return float64(o.Facts().TwiceArea) / 2 * u * u, o.kind != shape.Labels
	case name == "perimeter":
		return float64(o.Facts().Perimeter) / float64(shape.UnitLength) * u, o.kind != shape.Labels
	case name == "holes":
		return int64(len(o.Holes)), o.kind == shape.Polygons
	}
	side, has := map[string]int64{
		"width": b.Width(), "height": b.Height(), "left": int64(b.MinX), "bottom": int64(b.MinY), "right": int64(b.MaxX), "top": int64(b.MaxY),
	}[name]
	return float64(side) * u, has && o.kind == 0
}
