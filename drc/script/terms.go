package script

import (
	"fmt"
	"slices"

	"github.com/layq/layq/drc/internal/op"
)

// A term is a step of a drc expression, as a script wrote it.
type term struct {
	Name       string
	Receiver   *term
	Args       []value
	Conditions []struct {
		Relation string
		Limit    value
	}
}

// term returns the engine's form of t. The terms and layers among its arguments are its operands.
func (w *workspace) term(t *term) (*op.Term, error) {
	form := op.FindForm(t.Name)
	if form == nil {
		return nil, unsupported(t.Name + " in a drc expression")
	}
	var operands []*term
	if t.Receiver != nil {
		operands = append(operands, t.Receiver)
	} else if form.On != 0 {
		operands = append(operands, &term{Name: "primary"})
	}
	var others []value
	for _, v := range t.Args {
		switch operand, isTerm := v.any.(term); {
		case isTerm:
			operands = append(operands, &operand)
		case is[reference](v) && form.Operands != 0:
			operands = append(operands, &term{Name: "secondary", Args: []value{v}})
		default:
			others = append(others, v)
		}
	}
	args, err := w.bind(t.Name, form.Params(), others)
	if err != nil {
		return nil, err
	}
	for _, c := range t.Conditions {
		if args[c.Relation] != nil || !slices.Contains(op.Comparisons, c.Relation) {
			return nil, fmt.Errorf("%s has the condition %s twice", t.Name, c.Relation)
		}
		args[c.Relation] = c.Limit.number(w.scaleOf(form.Compares))
	}
	made := &op.Term{Name: form.Name, Args: args, Terms: make([]*op.Term, len(operands))}
	for i := 0; i < len(operands) && err == nil; i++ {
		made.Terms[i], err = w.term(operands[i])
	}
	return made, err
}
