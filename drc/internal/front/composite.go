package front

import (
	"cmp"
	"fmt"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
)

// A form is what a parameter of the type Value takes.
type form struct {
	what    string
	convert func(d Dialect, value any) (converted any, fits bool)
}

// forms are found by "operation.parameter", or else by the parameter's name.
var forms = map[string]*form{
	"expression":        {"an expression, such as primary.width() < 0.2", Dialect.expression},
	"diodes":            {"a list of layers, or of (layer, factor) pairs", Dialect.diodes},
	"secondary":         {"a dict from names to polygons", Dialect.namedLayers},
	"variables":         {"a dict from names to numbers or strings", Dialect.variables},
	"prop":              {"a whole number or a string, or False for no property", Dialect.prop},
	"transform":         {"a dict with any of mirror, magnification, degrees, dx and dy", Dialect.transform},
	"without_cells":     {`a list of cell names, such as ["sram_*"]`, Dialect.globs},
	"only_cells":        {`a list of cell names, such as ["sram_*"]`, Dialect.globs},
	"select_props.keys": {"a list of whole numbers or strings", Dialect.keyList},
	"map_props.keys":    {"a dict of whole numbers or strings", Dialect.keyMap},
}

// Form says what a parameter of the type Value takes, or returns "" if Go and Starlark cannot give it.
func Form(owner, name string) string {
	if f := cmp.Or(forms[owner+"."+name], forms[name]); f != nil {
		return f.what
	}
	return ""
}

func (d Dialect) composite(owner, name string, value any) (any, error) {
	f := cmp.Or(forms[owner+"."+name], forms[name])
	if f == nil {
		return nil, &op.UnsupportedError{Feature: fmt.Sprintf("the argument %s in a deck", name)}
	}
	converted, fits := f.convert(d, value)
	if !fits {
		return nil, want(name, f.what, value)
	}
	// A script learns of a faulty expression when the layer is built, as an error that it may rescue.
	if term, isTerm := converted.(*op.Term); isTerm && d == deck {
		_, err := term.Kind()
		return term, err
	}
	return converted, nil
}

func (Dialect) expression(value any) (any, bool) { return termOf(value) }

// isConductor reports whether a value is a layer that may be measured on a net.
func (d Dialect) isConductor(value any) bool {
	layer, _ := value.(*op.Expr)
	return layer != nil && (layer.Kind == shape.Polygons || d == Script)
}

func (d Dialect) diodes(value any) (any, bool) {
	list, isList := value.([]any)
	if !isList {
		list = []any{value}
	}
	var all op.Diodes
	for _, item := range list {
		pair, _ := item.([]any)
		if len(pair) != 2 {
			pair = []any{item, 0.0}
		}
		factor, err := d.measure("factor", op.Limit, pair[1])
		if err != nil || !d.isConductor(pair[0]) {
			return nil, false
		}
		all = append(all, op.Diode{Layer: pair[0].(*op.Expr), Factor: factor})
	}
	return all, true
}

func (d Dialect) namedLayers(value any) (any, bool) {
	dict, fits := value.(map[any]any)
	layers := op.NamedLayers{}
	for key, layer := range dict {
		name, isText := key.(string)
		if !isText || !d.isConductor(layer) {
			return nil, false
		}
		layers[name] = layer.(*op.Expr)
	}
	return layers, fits
}

func (d Dialect) variables(value any) (any, bool) {
	dict, fits := value.(map[any]any)
	values := map[string]any{}
	for key, v := range dict {
		name, isText := key.(string)
		if whole, isWhole := v.(int64); isWhole {
			v = float64(whole) // a formula's numbers are all floating point
		}
		_, isNumber := v.(float64)
		_, isFlag := v.(bool)
		suits := isNumber || isKey(v) || d == Script && (isFlag || v == nil)
		if !isText || !suits {
			return nil, false
		}
		values[name] = v
	}
	return values, fits
}

func (d Dialect) transform(value any) (any, bool) {
	dict, fits := value.(map[any]any)
	t := op.Transform{Magnification: 1}
	numbers := map[any]*float64{"magnification": &t.Magnification, "degrees": &t.Degrees, "dx": &t.X, "dy": &t.Y}
	for key, v := range dict {
		number, err := d.measure("", op.Number, v)
		if mirror, isFlag := v.(bool); isFlag && key == "mirror" {
			t.Mirror = mirror
		} else if err == nil && numbers[key] != nil {
			*numbers[key] = number
		} else {
			fits = false
		}
	}
	return t, fits
}

func isKey(value any) bool {
	switch value.(type) {
	case int64, string:
		return true
	}
	return false
}

func (Dialect) prop(value any) (any, bool) {
	if on, isFlag := value.(bool); isFlag {
		return op.NoProp{}, !on
	}
	return value, isKey(value)
}

func (Dialect) keyList(value any) (any, bool) {
	keys, fits := value.([]any)
	for _, key := range keys {
		fits = fits && isKey(key)
	}
	return keys, fits
}

func (Dialect) keyMap(value any) (any, bool) {
	keys, fits := value.(map[any]any)
	for from, to := range keys {
		fits = fits && isKey(from) && isKey(to)
	}
	return keys, fits
}
