package script

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
)

// A table tells Ruby which methods and options the operations have.
type table struct {
	Methods []string `json:"methods"`
	InPlace []string `json:"in_place"` // those that change their receiver
	Known   []string `json:"known"`    // KLayout's methods, which layq may lack
	Words   []string `json:"words"`
	// Terms are the methods of a term, and Functions those terms that stand alone, with whether they take operands.
	Terms     []string        `json:"terms"`
	Functions map[string]bool `json:"functions"`
}

func tableOfOperations() table {
	t := table{Known: op.KLayoutMethods, Functions: map[string]bool{}}
	addWords := func(params []op.Param) {
		for _, p := range params {
			t.Words = append(t.Words, p.Words...)
			if p.Named && p.Type != op.Word {
				t.Words = append(t.Words, p.Name)
			}
		}
	}
	for _, o := range op.All() {
		if o.On != 0 && !o.DecksOnly {
			t.Methods = append(append(t.Methods, o.Name), o.Aliases...)
			if o.InPlace != "" {
				t.Methods, t.InPlace = append(t.Methods, o.InPlace), append(t.InPlace, o.InPlace)
			}
			addWords(o.Params)
		}
	}
	for _, f := range op.Forms() {
		for _, name := range append([]string{f.Name}, f.Aliases...) {
			if f.On != 0 {
				t.Terms = append(t.Terms, name)
			}
			if f.Function {
				t.Functions[name] = f.Operands != 0 || f.Name == "secondary"
			}
		}
		addWords(f.Params())
	}
	return t
}

// A binder hands the arguments of one call to the parameters that Ruby means them for, as values that package front takes.
// Options may stand anywhere, and so may layers among the other values. An Integer is in database units.
type binder struct {
	name   string
	params []op.Param
	unit   float64
	given  front.Given
}

func (w *workspace) bind(name string, params []op.Param, args []any) (front.Given, error) {
	b := binder{name, params, w.session.Unit, front.Given{}}
	var layers, plain []any
	for _, v := range args {
		switch isOption, err := b.option(v); {
		case err != nil:
			return nil, err
		case isOption:
		case is[*op.Expr](v):
			layers = append(layers, v)
		default:
			plain = append(plain, v)
		}
	}
	positional := slices.DeleteFunc(slices.Clone(params), func(p op.Param) bool { return p.Named })
	options := maps.Clone(b.given)
	if name == "corners" {
		plain = lastAngle(plain)
	}
	for _, p := range positional {
		if p.Type == op.Layer {
			layers = b.take(p, layers)
		} else {
			plain = b.take(p, plain)
		}
	}
	maps.Copy(b.given, options) // a value that is given by its name as well still takes up its place
	if rest := slices.Concat(layers, plain); len(rest) > 0 {
		return nil, b.refuse(rest[0])
	}
	return b.given, nil
}

// lastAngle returns the angle of corners, or their range of angles. Two numbers are no range here: the last stands.
func lastAngle(values []any) []any {
	if len(values) == 0 {
		return nil
	}
	last := values[len(values)-1]
	if span, _ := last.(interval); span.open {
		const hair = 1e-6
		switch to := span.to.(type) {
		case int64:
			last = interval{from: span.from, to: float64(to) - hair}
		case float64:
			last = interval{from: span.from, to: to - hair}
		}
	}
	return []any{last}
}

func (b *binder) refuse(v any) error {
	return unsupported(fmt.Sprintf("%s as an argument of %s", describe(v), b.name))
}

// option binds v if it is an option, or a hash of them.
func (b *binder) option(v any) (isOption bool, err error) {
	switch v := v.(type) {
	case word:
		return true, b.word(v)
	case string: // KLayout takes the names of some words too
		if slices.ContainsFunc(b.params, func(p op.Param) bool { return slices.Contains(p.Words, v) }) {
			return true, b.word(word{name: v})
		}
	case map[any]any:
		if slices.ContainsFunc(b.params, func(p op.Param) bool { return p.Type == op.Value }) {
			return false, nil
		}
		for key, value := range v {
			err = cmp.Or(err, b.word(word{fmt.Sprint(key), []any{value}}))
		}
		return true, err
	}
	return false, nil
}

// lastStands are the parameters of whose words KLayout takes the last.
var lastStands = []string{"metric", "mode", "form", "shielding", "opposite"}

func (b *binder) word(w word) error {
	if w.name == "+" {
		for _, part := range w.args {
			if isOption, err := b.option(part); !isOption || err != nil {
				return b.refuse(part)
			}
		}
		return nil
	}
	for _, p := range b.params {
		switch {
		case len(w.args) == 0 && slices.Contains(p.Words, w.name):
			if earlier := b.given[p.Name]; earlier != nil && earlier != w.name && !slices.Contains(lastStands, p.Name) {
				return unsupported(fmt.Sprintf("%s together with %s", earlier, w.name))
			}
			b.given[p.Name] = w.name
		case p.Name != w.name:
			continue
		case len(w.args) == 0 && p.Type == op.Flag:
			b.given[p.Name] = true
		default:
			rest := b.take(p, w.args)
			if len(rest) > 0 || len(w.args) == 0 {
				return unsupported(fmt.Sprintf("these arguments of the option %s of %s", w.name, b.name))
			}
		}
		return nil
	}
	return unsupported(fmt.Sprintf("the option %s of %s", w.name, b.name))
}

// take gives a parameter as many of the first values as it has use for, and returns the others.
func (b *binder) take(p op.Param, from []any) (rest []any) {
	if len(from) == 0 {
		return nil
	}
	isEnd := func(v any) bool { return v == nil || isNumber(v) }
	first, taken := from[0], 1
	span, isInterval := first.(interval)
	switch t := p.Type; {
	case t.IsRange() && isInterval: // as in KLayout, three dots are read as two
		first = []any{scaled(span.from, t, b.unit), scaled(span.to, t, b.unit)}
	case t.IsRange() && len(from) > 1 && isEnd(first) && isEnd(from[1]),
		(t == op.Distances || t == op.Numbers) && len(from) > 1 && isNumber(first) && isNumber(from[1]):
		first, taken = []any{scaled(first, t, b.unit), scaled(from[1], t, b.unit)}, 2
	case first == nil && t == op.Value: // prop(nil) asks for no property, whereas front takes nil as left out
		first = false
	case first == nil && !t.IsRange(), !takesNumbers(t):
	case isNumber(first):
		first = scaled(first, t, b.unit)
	default:
		return from
	}
	b.given[p.Name] = first
	return from[taken:]
}

func takesNumbers(t op.Type) bool {
	return !slices.Contains([]op.Type{op.Layer, op.Flag, op.Word, op.Text, op.Value}, t)
}

// scaled returns an Integer in the unit of a type, and any other value as it is.
func scaled(v any, t op.Type, unit float64) any {
	whole, isWhole := v.(int64)
	switch {
	case isWhole && t == op.Areas:
		return float64(whole) * (unit * unit)
	case isWhole && slices.Contains([]op.Type{op.Distance, op.Limit, op.Distances, op.Lengths}, t):
		return float64(whole) * unit
	}
	return v
}

// results applies the operation that a script means by a name. The receiver of a function is nil.
func (w *workspace) results(receiver *op.Expr, name string, args ...any) ([]*op.Expr, error) {
	var kind shape.Kind
	if receiver != nil {
		kind = receiver.Kind
	}
	o := op.Find(name, kind)
	if o == nil {
		i := slices.IndexFunc(op.All(), func(o *op.Op) bool { return o.InPlace == name && o.On&kind != 0 && !o.DecksOnly })
		if i < 0 {
			return nil, unsupported(strings.TrimSuffix(fmt.Sprintf("%s on %v", name, kind), " on "))
		}
		o = op.All()[i]
	}
	given, err := w.bind(name, o.Params, args)
	if err != nil {
		return nil, err
	}
	netter, _ := given["netter"].(op.Netter)
	delete(given, "netter")
	results, err := front.Script.Apply(o, receiver, netter, given)
	return results, misuse(name, err)
}

// result is for an operation with one result.
func (w *workspace) result(receiver *op.Expr, name string, args ...any) (*op.Expr, error) {
	results, err := w.results(receiver, name, args...)
	if err != nil {
		return nil, err
	}
	return results[0], nil
}

// term returns a step of a drc expression, or a comparison of the receiver. The terms and layers among the arguments are the operands.
func (w *workspace) term(name string, receiver *op.Term, args []any) (*op.Term, error) {
	if slices.Contains(op.Comparisons, name) && len(args) == 1 {
		return front.Script.Compare(receiver, name, scaled(args[0], op.FindForm(receiver.Name).Compares, w.session.Unit))
	}
	form := op.FindForm(name)
	if form == nil {
		return nil, unsupported(name + " in a drc expression")
	}
	var operands, others []any
	for _, v := range args {
		if is[*op.Term](v) || is[*op.Expr](v) && form.Operands != 0 {
			operands = append(operands, v)
		} else {
			others = append(others, v)
		}
	}
	given, err := w.bind(name, form.Params(), others)
	if err != nil {
		return nil, err
	}
	t, err := front.Script.Term(form, receiver, operands, given)
	return t, misuse(name, err)
}

// misuse marks front's refusal of a call as something that layq lacks, since KLayout may well take it.
func misuse(name string, err error) error {
	if err == nil {
		return nil
	}
	return unsupported(fmt.Sprintf("this use of %s: %v", name, err))
}
