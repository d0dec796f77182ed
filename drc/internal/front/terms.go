package front

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
)

// Primary is the polygon that a drc expression visits.
var Primary = &op.Term{Name: "primary"}

// IsMethod reports whether a form is written after a term. A check is written
// after the primary, as in primary.width(), so that it takes no name from a deck.
func IsMethod(f *op.Form) bool { return f.On != 0 || f.Compares != 0 }

// TermSlots returns a form's arguments, apart from its operands.
func TermSlots(f *op.Form) []Slot {
	slots := Slots(f.Params())
	if f.Compares != 0 {
		limit := op.Param{Type: f.Compares, Optional: true}
		slots = append(slots, Slot{Name: "min", Param: limit, Role: Min}, Slot{Name: "max", Param: limit, Role: Max})
	}
	return slots
}

// Term returns a term of a form. The receiver is nil unless the form is a method. An operand is a term or a layer.
func Term(f *op.Form, receiver *op.Term, operands []any, given Given) (*op.Term, error) {
	return deck.Term(f, receiver, operands, given)
}

// Term is [Term] in a dialect.
func (d Dialect) Term(f *op.Form, receiver *op.Term, operands []any, given Given) (t *op.Term, err error) {
	if f.Name == Primary.Name && operands == nil && len(given) == 0 {
		return Primary, nil
	}
	if d == Script && f.Name == "!" && receiver.Inverse() != nil {
		return receiver.Inverse(), nil
	}
	t = &op.Term{Name: f.Name}
	if f.On != 0 {
		t.Terms = []*op.Term{receiver}
	} else if IsMethod(f) && receiver != Primary {
		return nil, fmt.Errorf("only the primary can be checked, as in primary.%s()", f.Name)
	}
	for _, value := range operands {
		operand, fits := termOf(value)
		if !fits {
			return nil, want("an operand", "a layer or a drc expression", value)
		}
		t.Terms = append(t.Terms, operand)
	}
	var least, most any
	if f.Compares != 0 {
		least, most, given = given["min"], given["max"], maps.Clone(given)
		delete(given, "min")
		delete(given, "max")
	}
	t.Args, err = d.bind(f.Name, f.Params(), shape.Polygons, given, nil)
	if err == nil && least != nil {
		t, err = d.Compare(t, ">=", least)
	}
	if err == nil && most != nil && f.Compares == op.Counts {
		return d.Compare(t, "<=", most)
	} else if err == nil && most != nil {
		return d.Compare(t, "<", most)
	}
	return t, err
}

// Compare returns t with one more of [op.Comparisons] in its condition.
func Compare(t *op.Term, comparison string, value any) (*op.Term, error) {
	return deck.Compare(t, comparison, value)
}

// Compare is [Compare] in a dialect.
func (d Dialect) Compare(t *op.Term, comparison string, value any) (*op.Term, error) {
	unit := op.FindForm(t.Name).Compares
	if unit == 0 {
		return nil, fmt.Errorf("%s has no measure to compare; take one first, such as its area or count", t.Name)
	}
	limit, err := d.measure("the limit", unit, value)
	if err != nil {
		return nil, err
	}
	// Only a lower and an upper limit go together.
	if slices.ContainsFunc(op.Comparisons, func(earlier string) bool {
		both := earlier[:1] + comparison[:1]
		return t.Args[earlier] != nil && both != "<>" && both != "><"
	}) {
		return nil, errors.New(t.Name + " has a limit on that side already")
	}
	compared := *t
	compared.Args = op.Args{comparison: limit}
	maps.Copy(compared.Args, t.Args)
	return &compared, nil
}

// termOf returns a term as it is, and a layer as a secondary.
func termOf(value any) (t *op.Term, fits bool) {
	if layer, isLayer := value.(*op.Expr); isLayer {
		return &op.Term{Name: "secondary", Args: op.Args{"layer": layer}}, true
	}
	t, fits = value.(*op.Term)
	return t, fits
}
