package op

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/text"
)

// A Term is a node of the expression that the operation drc evaluates on each polygon. [Forms] lists the names.
//
// Terms holds the operands, the receiver first. A function such as area stands for
// the method primary.area, so its receiver is the term "primary". A layer among the operands is
// the term "secondary", with the argument "layer". Args holds the arguments by the names of the
// form's parameters, and the condition by its [Comparisons], each a float64 in the unit of [Form.Compares]:
//
//	0.1 <= width(projection) < 0.2    {"width", {"metric": "projection", ">=": 0.1, "<": 0.2}, nil}
//	separation(b) == 0.3              {"separation", {"==": 0.3}, [{"secondary", {"layer": b}}]}
//	corners.count > 4                 {"count", {">": 4.0}, [{"corners", nil, [{"primary"}]}]}
//	!(primary & b)                    {"!", nil, [{"&", nil, [{"primary"}, {"secondary", {"layer": b}}]}]}
type Term struct {
	Name  string
	Args  Args
	Terms []*Term
}

// Comparisons are the keys of a term's condition in its Args.
var Comparisons = []string{"<", "<=", ">", ">=", "==", "!="}

// A Form is one entry of the table of terms.
type Form struct {
	Name    string
	Aliases []string
	Doc     string

	// On is the kinds that its receiver may give; 0 if it has no receiver.
	On shape.Kind
	// Function says that it may be written without a receiver. If it has one, that is then the primary.
	Function bool
	// Operands is how many terms it takes besides its receiver, or [Several].
	Operands int
	// Compares is the type of range that gives the unit of its condition: Lengths, Areas, Counts,
	// Angles or Ratios. It is 0 if it takes no condition.
	Compares Type

	gives     shape.Kind // 0 for the receiver's
	needsTest bool       // the condition may not be left out
	params    []Param
	like      shape.Kind // if not 0, its parameters are those of the operation of its name on this kind
}

// Several is the [Form.Operands] of a term that takes one or more.
const Several = -1

// Params returns the parameters, apart from the operands and the condition.
func (f *Form) Params() []Param {
	if o := f.operation(); o != nil {
		return o.Params
	}
	return f.params
}

func (f *Form) operation() *Op {
	if f.like == 0 {
		return nil
	}
	return Find(f.Name, f.like)
}

// Forms returns the table of terms.
func Forms() []*Form { return forms }

// FindForm returns the form that has a name or an alias, or nil.
func FindForm(name string) *Form {
	for _, f := range forms {
		if f.Name == name || slices.Contains(f.Aliases, name) {
			return f
		}
	}
	return nil
}

// Layers returns the term's secondary layers.
func (t *Term) Layers() (layers []*Expr) {
	seen := map[*Term]bool{nil: true}
	var enter func(t *Term)
	enter = func(t *Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		if layer, _ := t.Args["layer"].(*Expr); layer != nil && !slices.Contains(layers, layer) {
			layers = append(layers, layer)
		}
		for _, operand := range t.Terms {
			enter(operand)
		}
	}
	enter(t)
	return layers
}

// Kind returns what the term gives, or what is wrong with it.
func (t *Term) Kind() (shape.Kind, error) { return kindsOf{}.term(t) }

// kindsOf remembers the kinds of terms, since one may be the operand of many.
type kindsOf map[*Term]shape.Kind

func (known kindsOf) term(t *Term) (shape.Kind, error) {
	if t == nil {
		return 0, errors.New("a term is missing")
	}
	if kind := known[t]; kind != 0 {
		return kind, nil
	}
	f := FindForm(t.Name)
	if f == nil {
		return 0, &UnsupportedError{t.Name + " in a drc expression"}
	}
	operands := make([]shape.Kind, len(t.Terms))
	for i, operand := range t.Terms {
		var err error
		operands[i], err = known.term(operand)
		if err != nil {
			return 0, err
		}
	}
	if err := f.check(t, operands); err != nil {
		return 0, fmt.Errorf("%s: %w", t.Name, err)
	}
	kind, err := f.result(t, operands)
	known[t] = kind
	return kind, err
}

func (f *Form) check(t *Term, operands []shape.Kind) error {
	count := len(operands)
	if f.On != 0 {
		count--
	}
	switch {
	case f.Operands == Several && count < 1, f.Operands != Several && count != f.Operands:
		return fmt.Errorf("%d operands are too few or too many", len(operands))
	case f.On != 0 && operands[0]&f.On == 0:
		return fmt.Errorf("the operand must be %s, not %s", f.On, operands[0])
	case f.needsTest && !t.hasCondition():
		return errors.New("a condition is missing, such as < 0.2")
	}
	params := slices.Clone(f.Params())
	for _, comparison := range Comparisons {
		if f.Compares != 0 {
			params = append(params, Option(comparison, Number))
		}
	}
	names := []string{inverted}
	for _, p := range params {
		names = append(names, p.Name)
		if p.Type == Layer && p.Kinds == 0 {
			continue
		}
		if err := p.check(&Expr{Args: t.Args}); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(t.Args)) {
		if slices.Contains(Comparisons, name) && f.Compares == 0 {
			return errors.New("it takes no condition")
		} else if !slices.Contains(names, name) {
			return fmt.Errorf("there is no argument %q%s", name, text.Hint(name, names))
		}
	}
	return nil
}

func (t *Term) hasCondition() bool {
	return slices.ContainsFunc(Comparisons, func(name string) bool { return t.Args[name] != nil })
}

// inverted is the key of the flag that [Term.Inverse] sets.
const inverted = "inverted"

func (t *Term) isInverted() bool { return t.Args[inverted] == true }

// Inverse returns the filter that picks the shapes which t leaves, or nil if t is no filter by a measure or a relation.
// It is also nil if t only filters the primary, since "!" then gives the same.
func (t *Term) Inverse() *Term {
	f := FindForm(t.Name)
	filters := f.On != 0 && (f.Compares != 0 || t.Name == "inside" || t.Name == "outside")
	if !filters || t.Terms[0].Name == "primary" && f.gives == 0 && t.Name != "corners" {
		return nil
	}
	inverse := &Term{Name: t.Name, Args: Args{}, Terms: t.Terms}
	maps.Copy(inverse.Args, t.Args)
	inverse.Args[inverted] = !t.isInverted()
	return inverse
}

// result returns the kind that a term gives, once it has been checked.
func (f *Form) result(t *Term, operands []shape.Kind) (shape.Kind, error) {
	switch o := f.operation(); {
	case f.Name == "secondary":
		return t.Args["layer"].(*Expr).Kind, nil
	case f.Name == "switch":
		return switchKind(operands)
	case f.Name == "corners":
		return map[any]shape.Kind{
			nil: shape.Polygons, "as_boxes": shape.Polygons, "as_dots": shape.Edges, "as_edge_pairs": shape.Pairs,
		}[t.Args["as"]], nil
	case o != nil && o.GivesFor != nil:
		return o.GivesFor(&Expr{Op: o, Kind: operands[0], Receiver: &Expr{Kind: operands[0]}, Args: t.Args}), nil
	case f.gives == shape.Pairs && t.isBetween():
		return shape.Edges, nil
	case f.gives != 0:
		return f.gives, nil
	}
	return operands[0], nil
}

// isBetween reports whether a check's condition has two limits.
func (t *Term) isBetween() bool {
	has := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return t.Args[name] != nil })
	}
	return has("==", "!=") || has("<", "<=") && has(">", ">=")
}

func switchKind(operands []shape.Kind) (shape.Kind, error) {
	var results []shape.Kind
	var names []string
	for i, kind := range operands {
		if (i%2 == 1 || i == len(operands)-1) && !slices.Contains(results, kind) {
			results = append(results, kind)
			names = append(names, map[shape.Kind]string{shape.Polygons: "Region", shape.Edges: "Edges", shape.Pairs: "EdgePairs"}[kind])
		}
	}
	if len(results) > 1 {
		return 0, fmt.Errorf("%w (got '%s')", ErrMixedSwitch, strings.Join(names, ","))
	}
	return results[0], nil
}

// ErrMixedSwitch has KLayout's wording, since scripts test for it.
var ErrMixedSwitch = errors.New("All result arguments of 'switch' need to render the same type") //nolint:staticcheck // as above
