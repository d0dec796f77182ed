package formula

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/layq/layq/internal/text"
)

// A Host gives a program the functions and names that this package lacks.
type Host func(name string, args []any) (any, error)

// An Object is a value with methods. An operator with an object on its left is a method too, such as "&" or "-@".
type Object interface {
	// Call must not keep the arguments.
	Call(method string, args []any) (any, error)
}

// A Keyword is an argument that is given as name = value.
type Keyword struct {
	Name  string
	Value any
}

// A run keeps its first fault. It goes on with nil, but calls neither its host nor an object again.
type run struct {
	host   Host
	locals []any
	args   []any // of the calls under way
	err    error

	// These are of the last match.
	pattern string
	glob    *regexp.Regexp
	groups  []string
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
	r.run.groups, r.run.err = nil, nil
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

func list(items []node) node {
	return func(r *run) any { return append([]any{}, r.values(items)...) }
}

func keyword(name string, value node) node {
	return func(r *run) any { return Keyword{name, value(r)} }
}

func group(number int) node {
	return func(r *run) any {
		if number == 0 || number >= len(r.groups) {
			return nil
		}
		return r.groups[number]
	}
}

// values returns those of some nodes. They are valid until another node runs.
func (r *run) values(nodes []node) []any {
	first := len(r.args)
	for _, n := range nodes {
		value := n(r)
		r.args = append(r.args, value)
	}
	values := r.args[first:]
	r.args = r.args[:first]
	return values
}

func call(name string, args []node) node {
	return func(r *run) any {
		values := r.values(args)
		if r.err != nil {
			return nil
		}
		return r.checked(r.host(name, values))
	}
}

func method(of node, name string, args []node) node {
	return func(r *run) any { return r.send(of(r), name, r.values(args)) }
}

func (r *run) send(receiver any, name string, args []any) any {
	if r.err != nil {
		return nil
	}
	switch receiver := receiver.(type) {
	case Object:
		return r.checked(receiver.Call(name, args))
	case []any:
		if name == "size" && len(args) == 0 {
			return int64(len(receiver))
		}
		return r.checked(nil, lacking("the method "+name+" of a list"))
	}
	return r.checked(nil, fmt.Errorf("%.40s has no method %s", toString(receiver), name))
}

func unary(operator string, operand node) node {
	return func(r *run) any {
		value := operand(r)
		if is[Object](value) {
			return r.send(value, operator+"@", nil)
		}
		if operator == "~" {
			return r.checked(onWholes("^", value, int64(-1)))
		}
		if operator == "+" {
			return value
		}
		if whole, is := value.(int64); is {
			return -whole
		}
		number, err := toFloat(value)
		return r.checked(-number, err)
	}
}

func binary(operator string, left, right node) node {
	switch operator {
	case "&&", "||":
		return func(r *run) any {
			if first := left(r); True(first) == (operator == "||") {
				return first
			}
			return right(r)
		}
	case "~", "!~":
		return func(r *run) any { return r.matches(toString(left(r)), toString(right(r))) == (operator == "~") }
	}
	operate := operators[operator]
	return func(r *run) any {
		a, b := left(r), right(r)
		if is[Object](a) && (b != nil || !slices.Contains(levels[1], operator)) {
			return r.send(a, operator, []any{b})
		}
		return r.checked(operate(operator, a, b))
	}
}

func (r *run) matches(subject, pattern string) bool {
	if r.glob == nil || r.pattern != pattern {
		glob, err := text.CompileGlob(pattern)
		if err != nil {
			r.checked(nil, lacking(fmt.Sprintf("the pattern %.40q", pattern)))
			return false
		}
		r.glob, r.pattern = glob, pattern
	}
	r.groups = r.glob.FindStringSubmatch(subject)
	return r.groups != nil
}
