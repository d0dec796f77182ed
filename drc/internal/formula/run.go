package formula

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Host gives a program the functions and names that this package lacks.
type Host func(name string, args []any) (any, error)

// An Object is a value with methods, which take no arguments.
type Object interface {
	Member(name string) (value any, has bool)
}

// A run keeps its first fault, and goes on with nil.
type run struct {
	host   Host
	locals []any
	args   []any // of the calls under way
	err    error
}

type node func(r *run) any

// A Runner runs a program again and again, for one goroutine.
type Runner struct {
	program *Program
	run     run
}

// Runner returns a runner that asks a host. The host must not keep the arguments that it is given.
func (p *Program) Runner(host Host) *Runner {
	return &Runner{p, run{host: host, locals: make([]any, len(p.locals))}}
}

// Run returns the value of the program's last expression.
func (r *Runner) Run() (any, error) {
	clear(r.run.locals)
	r.run.err = nil
	if value := r.program.root(&r.run); r.run.err == nil {
		return value, nil
	}
	return nil, fmt.Errorf("in the formula %.80q: %w", r.program.source, r.run.err)
}

func (r *run) checked(value any, err error) any {
	if err != nil && r.err == nil {
		r.err = err
	}
	return value
}

// True reports whether a value counts as true: all do but nil and false.
func True(value any) bool { return value != nil && value != false }

// Number returns a value that is a number.
func Number(value any) (number float64, is bool) {
	switch value := value.(type) {
	case float64:
		return value, true
	case int64:
		return float64(value), true
	}
	return 0, false
}

// Compare orders values: nil, then numbers by size, then all else by its text.
func Compare(a, b any) int {
	if x, is := a.(float64); is { // as most are
		if y, is := b.(float64); is {
			return cmp.Compare(x, y)
		}
	}
	rank := func(value any) int {
		if _, is := Number(value); is {
			return 1
		}
		if value == nil {
			return 0
		}
		return 2
	}
	if rank(a) != 2 || rank(b) != 2 {
		x, _ := Number(a)
		y, _ := Number(b)
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(x, y))
	}
	return cmp.Compare(toString(a), toString(b))
}

func toString(value any) string {
	if number, is := Number(value); is {
		return strconv.FormatFloat(number, 'g', 12, 64)
	}
	if value == nil {
		return "nil"
	}
	return fmt.Sprint(value)
}

// toNumber converts a value for arithmetic. Nil is 0.
func toNumber(value any) (float64, error) {
	if number, is := Number(value); is || value == nil {
		return number, nil
	}
	if text, is := value.(string); is {
		if number, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil {
			return number, nil
		}
	}
	return 0, fmt.Errorf("%.40q is not a number", toString(value))
}

func constant(value any) node { return func(*run) any { return value } }

func sequence(steps []node) node {
	return func(r *run) (last any) {
		for _, step := range steps {
			last = step(r)
		}
		return last
	}
}

func assign(slot int, value node) node {
	return func(r *run) any {
		r.locals[slot] = value(r)
		return r.locals[slot]
	}
}

func choice(condition, then, otherwise node) node {
	return func(r *run) any {
		if True(condition(r)) {
			return then(r)
		}
		return otherwise(r)
	}
}

func member(of node, name string) node {
	return func(r *run) any {
		if object, is := of(r).(Object); is {
			if value, has := object.Member(name); has {
				return value
			}
		}
		return r.checked(nil, fmt.Errorf("the value has no method %s", name))
	}
}

func binary(operator string, left, right node) node {
	if operator == "&&" || operator == "||" {
		return func(r *run) any {
			if first := left(r); True(first) == (operator == "||") {
				return first
			}
			return right(r)
		}
	}
	return func(r *run) any { return r.checked(operate(operator, left(r), right(r))) }
}

func operate(operator string, a, b any) (any, error) {
	switch operator {
	case "==", "!=":
		return Compare(a, b) == 0 == (operator == "=="), nil
	case "<", ">=":
		return Compare(a, b) < 0 == (operator == "<"), nil
	case ">", "<=":
		return Compare(a, b) > 0 == (operator == ">"), nil
	}
	_, firstIsText := a.(string)
	if _, secondIsText := b.(string); operator == "+" && (firstIsText || secondIsText) {
		return toString(a) + toString(b), nil
	}
	x, errX := toNumber(a)
	y, errY := toNumber(b)
	switch err := cmp.Or(errX, errY); {
	case operator == "+":
		return x + y, err
	case operator == "-":
		return x - y, err
	case operator == "*":
		return x * y, err
	case y == 0:
		return nil, cmp.Or(err, errors.New("division by zero"))
	case operator == "/":
		return x / y, err
	default:
		return math.Mod(x, y), err
	}
}

func call(name string, args []node) node {
	builtin := functions[name]
	return func(r *run) any {
		first := len(r.args)
		for _, arg := range args {
			value := arg(r)
			r.args = append(r.args, value)
		}
		values := r.args[first:]
		r.args = r.args[:first]
		if builtin == nil || args == nil {
			return r.checked(r.host(name, values))
		}
		return r.checked(builtin(values))
	}
}

var literals = map[string]any{"nil": nil, "true": true, "false": false, "M_PI": math.Pi, "M_E": math.E}

// functions take at least one argument.
var functions = map[string]func(args []any) (any, error){
	"to_s": func(args []any) (any, error) { return toString(args[0]), nil },
	"to_f": ofOne(func(x float64) float64 { return x }), "to_i": ofOne(math.Trunc),
	"abs": ofOne(math.Abs), "sqrt": ofOne(math.Sqrt), "exp": ofOne(math.Exp), "log": ofOne(math.Log), "log10": ofOne(math.Log10),
	"floor": ofOne(math.Floor), "ceil": ofOne(math.Ceil), "round": ofOne(math.Round),
	"min": folding(math.Min), "max": folding(math.Max), "pow": folding(math.Pow),
}

func ofOne(f func(float64) float64) func([]any) (any, error) {
	return func(args []any) (any, error) {
		if len(args) != 1 {
			return nil, fmt.Errorf("a function of one number got %d", len(args))
		}
		x, err := toNumber(args[0])
		return f(x), err
	}
}

func folding(f func(x, y float64) float64) func([]any) (any, error) {
	return func(args []any) (any, error) {
		result, err := toNumber(args[0])
		for _, arg := range args[1:] {
			y, errY := toNumber(arg)
			result, err = f(result, y), cmp.Or(err, errY)
		}
		return result, err
	}
}
