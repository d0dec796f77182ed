package script

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/op"
)

// A table tells Ruby which methods and options the operations have.
type table struct {
	Methods []string `json:"methods"`
	Known   []string `json:"known"` // KLayout's methods, which layq may lack
	Words   []string `json:"words"`
	// Terms are the methods of a term, and Functions those terms that stand alone, with whether they take operands.
	Terms     []string        `json:"terms"`
	Functions map[string]bool `json:"functions"`
}

func tableOfOperations() table {
	t := table{Known: op.KLayoutMethods, Functions: map[string]bool{}}
	addWords := func(params []op.Param) {
		for _, p := range params {
			if t.Words = append(t.Words, p.Words...); p.Named && p.Type != op.Word {
				t.Words = append(t.Words, p.Name)
			}
		}
	}
	for _, o := range op.All() {
		if o.On != 0 && !o.DecksOnly {
			t.Methods = append(append(t.Methods, o.Name, cmp.Or(o.InPlace, o.Name)), o.Aliases...)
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

// A binder matches the arguments of one call to parameters. Options may stand
// anywhere, and so may layers among the other values.
type binder struct {
	*workspace
	name   string
	params []op.Param
	args   op.Args
}

func (w *workspace) bind(name string, params []op.Param, given []value) (op.Args, error) {
	b := binder{w, name, params, op.Args{}}
	var layers, plain []value
	for _, v := range given {
		if isOption, err := b.option(v); err != nil {
			return nil, err
		} else if !isOption && is[reference](v) {
			layers = append(layers, v)
		} else if !isOption {
			plain = append(plain, v)
		}
	}
	positional := slices.DeleteFunc(slices.Clone(params), func(p op.Param) bool { return p.Named || b.args[p.Name] != nil })
	for i, p := range positional {
		var err error
		if p.Type == op.Layer {
			layers, err = b.take(p, layers)
		} else {
			// A parameter that may take two values leaves one for each that must follow.
			spare := len(plain) - count(positional[i+1:], func(p op.Param) bool { return !p.Optional && p.Type != op.Layer })
			spare = min(max(spare, 1), len(plain))
			var rest []value
			rest, err = b.take(p, plain[:spare])
			plain = plain[spare-len(rest):]
		}
		if err != nil {
			return nil, err
		}
	}
	if rest := slices.Concat(layers, plain); len(rest) > 0 {
		return nil, b.refuse(rest[0])
	}
	return b.args, nil
}

func count[T any](all []T, counts func(T) bool) (n int) {
	for _, one := range all {
		if counts(one) {
			n++
		}
	}
	return n
}

func (b *binder) refuse(v value) error {
	return unsupported(fmt.Sprintf("%v as an argument of %s", v, b.name))
}

// option binds v if it is an option, or a hash of them.
func (b *binder) option(v value) (isOption bool, err error) {
	switch o := v.any.(type) {
	case word:
		return true, b.word(o)
	case string: // KLayout takes the names of some words too
		if slices.ContainsFunc(b.params, func(p op.Param) bool { return slices.Contains(p.Words, o) }) {
			return true, b.word(word{name: o})
		}
	case hash:
		if slices.ContainsFunc(b.params, func(p op.Param) bool { return p.Type == op.Value }) {
			return false, nil
		}
		for _, pair := range o {
			name, _ := pair[0].any.(string)
			if err := b.word(word{name, pair[1:]}); err != nil {
				return true, err
			}
		}
		return true, nil
	}
	return false, nil
}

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
			if earlier := b.args[p.Name]; earlier != nil && earlier != w.name && p.Name != "metric" {
				return unsupported(fmt.Sprintf("%s together with %s", earlier, w.name))
			}
			b.args[p.Name] = w.name
		case p.Name != w.name:
			continue
		case len(w.args) == 0 && p.Type == op.Flag:
			b.args[p.Name] = true
		default:
			if rest, err := b.take(p, w.args); err != nil || len(rest) > 0 || len(w.args) == 0 {
				return unsupported(fmt.Sprintf("%s%v as an option of %s", w.name, w.args, b.name))
			}
		}
		return nil
	}
	return unsupported(fmt.Sprintf("the option %s of %s", w.name, b.name))
}

// take binds a parameter to as many of the first values as suit it, and returns the others.
func (b *binder) take(p op.Param, from []value) (rest []value, err error) {
	if len(from) == 0 {
		return nil, nil
	}
	first, scale := from[0], b.scaleOf(p.Type)
	taken, arg := 1, first.any
	switch {
	case p.Type.IsRange():
		arg, taken = rangeOf(from, scale, p.Type == op.Counts)
	case first.any == nil && p.Optional && p.Type != op.Value:
		return from[1:], nil
	case p.Type == op.Layer && is[reference](first):
		arg, err = b.expr(first.any.(reference))
	case p.Type == op.Value:
		arg, err = b.composite(p, first)
	case (p.Type == op.Distances || p.Type == op.Numbers) && first.isNumber():
		numbers := []float64{first.number(scale)}
		if len(from) > 1 && from[1].isNumber() {
			numbers = append(numbers, from[1].number(scale))
		}
		arg, taken = numbers, len(numbers)
	case (p.Type == op.Distance || p.Type == op.Limit || p.Type == op.Number || p.Type == op.Count) && first.isNumber():
		arg = first.number(scale)
	case p.Type == op.Flag && is[bool](first), p.Type == op.Text && is[string](first):
	default:
		taken = 0
	}
	switch {
	case err != nil:
		return nil, err
	case taken > 0:
		b.args[p.Name] = arg
	case !p.Optional:
		return nil, b.refuse(first)
	}
	return from[taken:], nil
}

// scaleOf returns what an Integer is multiplied by, since it means database units.
func (w *workspace) scaleOf(t op.Type) float64 {
	switch t {
	case op.Distance, op.Limit, op.Distances, op.Lengths:
		return w.session.Unit
	case op.Areas:
		return w.session.Unit * w.session.Unit
	}
	return 1
}

// rangeOf reads a range from the first values: one number, two ends, or a Ruby range.
func rangeOf(from []value, scale float64, counts bool) (r op.Range, taken int) {
	isEnd := func(v value) bool { return v.isNumber() || v.any == nil }
	var most value
	least, taken := from[0], 2
	switch given, isInterval := from[0].any.(interval); {
	case isInterval && (!counts || !given.open):
		least, most, taken = given.from, given.to, 1
	case len(from) > 1 && isEnd(from[1]):
		most = from[1]
	case least.isNumber():
		return op.Exactly(least.number(scale)), 1
	default:
		return r, 0
	}
	if !isEnd(least) || !isEnd(most) {
		return r, 0
	}
	r = op.Range{Min: math.Inf(-1), Max: math.Inf(1)}
	if least.any != nil {
		r.Min = least.number(scale)
	}
	if most.any != nil {
		r.Max = most.number(scale)
	}
	return r, taken
}
