package drc

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
)

// A Term is an expression for the operation "drc", which evaluates it on each polygon; or a part of one.
type Term struct {
	term *op.Term
	err  error
}

// NewTerm returns one of the terms that docs/operations.md lists. If it is a method, its
// receiver is the first operand, or else the primary. Among args, the names < <= > >= == and !=
// give its condition. Another layer is the term "secondary", with the argument "layer".
func NewTerm(name string, args Args, operands ...Term) Term {
	form := op.FindForm(name)
	if form == nil {
		return Term{err: fmt.Errorf("a drc expression has no term %q", name)}
	}
	var err error
	var terms []any
	for _, operand := range operands {
		terms = append(terms, plain(operand, 0, &err))
	}
	receiver, given, limits := front.Primary, args.plain(&err), map[string]any{}
	if form.On != 0 && len(operands) > form.Operands {
		receiver, terms = operands[0].term, terms[1:]
	}
	for _, comparison := range op.Comparisons {
		limits[comparison] = given[comparison]
		delete(given, comparison)
	}
	if err != nil {
		return Term{err: err}
	}
	t, err := front.Term(form, receiver, terms, given)
	for _, comparison := range op.Comparisons {
		if err == nil && limits[comparison] != nil {
			t, err = front.Compare(t, comparison, limits[comparison])
		}
	}
	if err != nil {
		return Term{err: fmt.Errorf("%s: %w", name, err)}
	}
	return Term{term: t}
}

func (t Term) fault() error {
	if t.term == nil {
		return cmp.Or(t.err, errors.New("a term is the zero value, which describes nothing"))
	}
	return nil
}
