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
	convert func(value any) (converted any, fits bool)
}

// forms are found by "operation.parameter", or else by the parameter's name.
var forms = map[string]*form{
	"expression":        {"an expression, such as primary.width() < 0.2", func(value any) (any, bool) { return termOf(value) }},
	"diodes":            {"a list of layers, or of (layer, factor) pairs", diodes},
	"secondary":         {"a dict from names to polygons", namedLayers},
	"variables":         {"a dict from names to numbers or strings", variables},
	"prop":              {"a whole number or a string, or False for no property", prop},
	"transform":         {"a dict with any of mirror, magnification, degrees, dx and dy", transform},
	"without_cells":     {`a list of cell names, such as ["sram_*"]`, globs},
	"only_cells":        {`a list of cell names, such as ["sram_*"]`, globs},
	"select_props.keys": {"a list of whole numbers or strings", keyList},
	"map_props.keys":    {"a dict of whole numbers or strings", keyMap},
}

// Form says what a parameter of the type Value takes, or returns "" if Go and Starlark cannot give it.
func Form(owner, name string) string {
	if f := cmp.Or(forms[owner+"."+name], forms[name]); f != nil {
		return f.what
	}
	return ""
}

func composite(owner, name string, value any) (any, error) {
	f := cmp.Or(forms[owner+"."+name], forms[name])
	if f == nil {
		return nil, &op.UnsupportedError{Feature: fmt.Sprintf("the argument %s in a deck", name)}
	}
	converted, fits := f.convert(value)
	if !fits {
		return nil, want(name, f.what, value)
	}
	if term, isTerm := converted.(*op.Term); isTerm {
		_, err := term.Kind()
		return term, err
	}
	return converted, nil
}

func isPolygons(value any) bool {
	layer, _ := value.(*op.Expr)
	return layer != nil && layer.Kind == shape.Polygons
}

func diodes(value any) (any, bool) {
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
		factor, err := measure("factor", op.Limit, pair[1])
		if err != nil || !isPolygons(pair[0]) {
			return nil, false
		}
		all = append(all, op.Diode{Layer: pair[0].(*op.Expr), Factor: factor})
	}
	return all, true
}

func namedLayers(value any) (any, bool) {
	dict, fits := value.(map[any]any)
	layers := op.NamedLayers{}
	for key, layer := range dict {
		name, isText := key.(string)
		if !isText || !isPolygons(layer) {
			return nil, false
		}
		layers[name] = layer.(*op.Expr)
	}
	return layers, fits
}

func variables(value any) (any, bool) {
	dict, fits := value.(map[any]any)
	values := map[string]any{}
	for key, v := range dict {
		name, isText := key.(string)
		if whole, isWhole := v.(int64); isWhole {
			v = float64(whole) // a formula's numbers are all floating point
		}
		_, isNumber := v.(float64)
		if !isText || !isNumber && !isKey(v) {
			return nil, false
		}
		values[name] = v
	}
	return values, fits
}

func transform(value any) (any, bool) {
	dict, fits := value.(map[any]any)
	t := op.Transform{Magnification: 1}
	numbers := map[any]*float64{"magnification": &t.Magnification, "degrees": &t.Degrees, "dx": &t.X, "dy": &t.Y}
	for key, v := range dict {
		number, err := measure("", op.Number, v)
		if mirror, isFlag := v.(bool); isFlag && key == "mirror" {
			t.Mirror = mirror
		} else if fits = fits && err == nil && numbers[key] != nil; fits {
			*numbers[key] = number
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

func prop(value any) (any, bool) {
	if on, isFlag := value.(bool); isFlag {
		return op.NoProp{}, !on
	}
	return value, isKey(value)
}

func keyList(value any) (any, bool) {
	keys, fits := value.([]any)
	for _, key := range keys {
		fits = fits && isKey(key)
	}
	return keys, fits
}

func keyMap(value any) (any, bool) {
	keys, fits := value.(map[any]any)
	for from, to := range keys {
		fits = fits && isKey(from) && isKey(to)
	}
	return keys, fits
}
