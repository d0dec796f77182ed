package script

import (
	"errors"
	"fmt"
	"math"

	"github.com/layq/layq/drc/internal/formula"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/geom"
)

// A tile script is a formula whose objects live in Ruby, so a region has there the methods that it has in any script.
// Ruby asks for the script's next call, makes it, and asks again with all the answers so far. A formula has no loops,
// so running it anew each time costs little, and nothing is kept between requests.

// An operand is a formula's value, as expression.rb has it. At most one of the first five fields is set.
type operand struct {
	Plain   any        `json:"plain"` // nil, a bool or a string
	Whole   *int64     `json:"whole,omitempty"`
	Bits    *uint64    `json:"bits,omitempty"` // of a float, since JSON has no infinity
	List    *[]operand `json:"list,omitempty"`
	Object  *int       `json:"object,omitempty"`
	Keyword string     `json:"keyword,omitempty"` // under which it is an argument
}

// A step is the next call that a formula makes; or with no name, its value.
type step struct {
	Name     string    `json:"name,omitempty"`
	Receiver *operand  `json:"receiver,omitempty"` // nil for a function or a variable
	Args     []operand `json:"args"`
	Value    operand   `json:"value"`
}

// A replay answers a formula's calls in turn, and notes the first that it has no answer for.
type replay struct {
	answers []operand
	next    step
}

var errUnanswered = errors.New("a call has no answer yet")

// A remote is an object of Ruby's.
type remote struct {
	replay *replay
	number int
}

// Call implements formula.Object.
func (o remote) Call(method string, args []any) (any, error) {
	return o.replay.call(&operand{Object: &o.number}, method, args)
}

func (o remote) String() string { return fmt.Sprint("object ", o.number) }

func (r *replay) call(receiver *operand, name string, args []any) (any, error) {
	if len(r.answers) == 0 {
		r.next = step{Name: name, Receiver: receiver, Args: operandsOf(args)}
		return nil, errUnanswered
	}
	answer := r.answers[0]
	r.answers = r.answers[1:]
	return r.value(answer), nil
}

func (r *replay) value(o operand) any {
	switch {
	case o.Whole != nil:
		return *o.Whole
	case o.Bits != nil:
		return math.Float64frombits(*o.Bits)
	case o.Object != nil:
		return remote{r, *o.Object}
	case o.List != nil:
		values := make([]any, len(*o.List))
		for i, item := range *o.List {
			values[i] = r.value(item)
		}
		return values
	}
	return o.Plain
}

func operandsOf(values []any) []operand {
	operands := make([]operand, len(values))
	for i, value := range values {
		operands[i] = operandOf(value)
	}
	return operands
}

func operandOf(value any) operand {
	switch value := value.(type) {
	case int64:
		return operand{Whole: &value}
	case float64:
		return operand{Bits: new(math.Float64bits(value))}
	case remote:
		return operand{Object: &value.number}
	case []any:
		return operand{List: new(operandsOf(value))}
	case formula.Keyword:
		named := operandOf(value.Value)
		named.Keyword = value.Name
		return named
	}
	return operand{Plain: value}
}

// nextStep runs a formula as far as the answers to its calls go.
func nextStep(source string, answers []operand) (*step, error) {
	r := &replay{answers: answers}
	var value any
	program, err := formula.Parse(source, nil)
	if err == nil {
		value, err = program.Runner(func(name string, args []any) (any, error) { return r.call(nil, name, args) }).Run()
	}
	switch {
	case errors.Is(err, errUnanswered):
		return &r.next, nil
	case errors.Is(err, errors.ErrUnsupported):
		return nil, unsupported(err.Error())
	case errors.Is(err, formula.ErrDivisionByZero):
		return nil, ownFault{err}
	}
	return &step{Value: operandOf(value)}, err
}

// narrow makes the layer that a box leaves of another, as a source's box would.
func (s *server) narrow(e *op.Expr, box [4]int32, mode string) ([]string, error) {
	return s.add(node{Expr: op.Narrowed(e, geom.Rect{MinX: box[0], MinY: box[1], MaxX: box[2], MaxY: box[3]}, narrowings[mode])})
}
