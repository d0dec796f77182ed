package deck

import (
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/internal/text"
)

// A term is an expression for the method drc, or a part of one. Its methods are the table's forms.
type term struct{ *op.Term }

func (term) Type() string          { return "drc expression" }
func (t term) String() string      { return t.Type() }
func (term) Freeze()               {}
func (term) Truth() starlark.Bool  { return true }
func (term) Hash() (uint32, error) { return 0, errors.New("a drc expression cannot be a key") }

// termMethods are written after a term, and termStarts begin one.
var termMethods, termStarts = func() (methods map[string]*op.Form, starts starlark.StringDict) {
	methods, starts = map[string]*op.Form{}, starlark.StringDict{}
	for _, f := range op.Forms() {
		for _, name := range front.Spellings(f.Name, f.Aliases) {
			switch {
			case front.IsMethod(f):
				methods[name] = f
			case name == "primary":
				starts[name] = term{front.Primary}
			case f.Operands == 0 && f.Params() == nil:
				starts[name] = term{&op.Term{Name: name}}
			default:
				starts[name] = function{name, func(c *call) starlark.Value { return c.term(f, nil) }}
			}
		}
	}
	return methods, starts
}()

func (term) AttrNames() (names []string) {
	for name := range termMethods {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

func (t term) Attr(name string) (starlark.Value, error) {
	if f := termMethods[name]; f != nil {
		return function{name, func(c *call) starlark.Value { return c.term(f, t.Term) }}, nil
	}
	return nil, fmt.Errorf("a drc expression has no method %q%s", name, text.Hint(name, t.AttrNames()))
}

// term makes a term from the call's arguments. Its operands come first.
func (c *call) term(f *op.Form, receiver *op.Term) starlark.Value {
	count := f.Operands
	if count == op.Several {
		count = max(len(c.args), 1)
	}
	if len(c.args) < count {
		c.failf("a layer or a drc expression is missing")
		count = 0
	}
	operands := plain(c.args[:count], 0).([]any)
	c.args = c.args[count:]
	given := c.bindSlots(front.TermSlots(f))
	if c.err != nil {
		return nil
	}
	t, err := front.Term(f, receiver, operands, given)
	c.err = err
	return term{t}
}

func (t term) Unary(operator syntax.Token) (starlark.Value, error) {
	if operator != syntax.TILDE {
		return nil, nil
	}
	inverse, err := front.Term(op.FindForm("!"), t.Term, nil, nil)
	return term{inverse}, err
}

func (t term) Binary(operator syntax.Token, y starlark.Value, side starlark.Side) (starlark.Value, error) {
	f := op.FindForm(operator.String())
	if _, compares := y.(comparison); compares || f == nil {
		return nil, nil
	}
	joined, err := front.Term(f, t.Term, []any{plain(y, 0)}, nil)
	if err == nil && side == starlark.Right {
		slices.Reverse(joined.Terms)
	}
	return term{joined}, err
}

// A comparison is an operator such as < with its right side. Starlark's own give only
// True or False, so [guard] rewrites x < y as x ^ comparison, which can give a term.
type comparison struct {
	starlark.Value
	operator syntax.Token
}

// mirrored gives each comparison as it reads from right to left.
var mirrored = map[syntax.Token]syntax.Token{
	syntax.LT: syntax.GT, syntax.LE: syntax.GE, syntax.GT: syntax.LT, syntax.GE: syntax.LE, syntax.EQL: syntax.EQL, syntax.NEQ: syntax.NEQ,
}

func (c comparison) Binary(_ syntax.Token, x starlark.Value, _ starlark.Side) (starlark.Value, error) {
	for _, side := range []starlark.Value{x, c.Value} {
		if q, uncalled := side.(question); uncalled {
			return nil, q.uncalled()
		}
	}
	subject, operator, limit := x, c.operator, c.Value
	if _, isTerm := limit.(term); isTerm {
		subject, operator, limit = limit, mirrored[operator], subject
	}
	if t, isTerm := subject.(term); isTerm && limit != starlark.None {
		compared, err := front.Compare(t.Term, operator.String(), plain(limit, 0))
		return term{compared}, err
	}
	holds, err := starlark.Compare(c.operator, x, c.Value)
	return starlark.Bool(holds), err
}
