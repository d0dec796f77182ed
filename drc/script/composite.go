package script

import (
	"cmp"
	"errors"

	"github.com/layq/layq/drc/internal/op"
)

// composite returns v as the argument for a parameter of the type Value, each of which has a Go type of its own.
func (b *binder) composite(p op.Param, v value) (arg any, err error) {
	switch given := v.any.(type) {
	case term:
		if p.Name == "expression" {
			return b.term(&given)
		}
	case netterID:
		if p.Name == "netter" {
			return b.netter(&given)
		}
	case transform:
		return op.Transform{Mirror: given.mirror, Magnification: given.magnification, Degrees: given.degrees, X: given.x, Y: given.y}, nil
	case hash:
		return b.mapping(p, given)
	case []value:
		return b.list(p, given)
	case nil:
		if p.Name == "prop" {
			return op.NoProp{}, nil
		}
	case int64, string:
		if p.Name == "prop" {
			return given, nil
		}
	}
	return nil, b.refuse(v)
}

func isKey(v value) bool { return is[int64](v) || is[string](v) }

func (b *binder) mapping(p op.Param, pairs hash) (any, error) {
	keys, variables, layers := map[any]any{}, map[string]any{}, op.NamedLayers{}
	for _, pair := range pairs {
		key, v := pair[0], pair[1]
		name, named := key.any.(string)
		var err error
		switch {
		case p.Name == "keys" && isKey(key) && isKey(v):
			keys[key.any] = v.any
		case p.Name == "variables" && named && v.isNumber():
			variables[name] = v.number(1)
		case p.Name == "variables" && named && (is[string](v) || is[bool](v) || v.any == nil):
			variables[name] = v.any
		case p.Name == "secondary" && named && is[reference](v):
			layers[name], err = b.expr(v.any.(reference))
		default:
			err = b.refuse(v)
		}
		if err != nil {
			return nil, err
		}
	}
	if arg := map[string]any{"keys": keys, "variables": variables, "secondary": layers}[p.Name]; arg != nil {
		return arg, nil
	}
	return nil, b.refuse(value{pairs})
}

func (b *binder) list(p op.Param, items []value) (any, error) {
	var keys []any
	var diodes op.Diodes
	for _, v := range items {
		switch pair, _ := v.any.([]value); {
		case p.Name == "keys" && isKey(v):
			keys = append(keys, v.any)
		case p.Name == "diodes" && len(pair) == 2 && is[reference](pair[0]) && pair[1].isNumber():
			layer, err := b.expr(pair[0].any.(reference))
			if err != nil {
				return nil, err
			}
			diodes = append(diodes, op.Diode{Layer: layer, Factor: pair[1].number(1)})
		default:
			return nil, b.refuse(v)
		}
	}
	if arg := map[string]any{"keys": keys, "diodes": diodes}[p.Name]; arg != nil {
		return arg, nil
	}
	return nil, b.refuse(value{items})
}

// netter returns the netter with a number, or for nil the one that connects nothing.
func (w *workspace) netter(id *netterID) (n op.Netter, err error) {
	if id != nil && (*id < 0 || int(*id) >= len(w.netters)) {
		return n, errors.New("there is no such netter")
	} else if id != nil {
		n = w.netters[*id]
	}
	return n, nil
}

// connect returns the number of a netter with one more connection.
func (s *server) connect(args arguments) (any, error) {
	var id *netterID
	var first, second reference
	if err := args(&id, &first, &second); err != nil {
		return nil, err
	}
	n, noNetter := s.netter(id)
	a, noFirst := s.expr(first)
	b, noSecond := s.expr(second)
	if err := cmp.Or(noNetter, noFirst, noSecond); err != nil {
		return nil, err
	}
	return s.addNetter(n.Connect(a, b))
}

func (s *server) connectGlobal(args arguments) (any, error) {
	var id *netterID
	var layer reference
	var name string
	if err := args(&id, &layer, &name); err != nil {
		return nil, err
	}
	n, noNetter := s.netter(id)
	e, noLayer := s.expr(layer)
	if err := cmp.Or(noNetter, noLayer); err != nil {
		return nil, err
	}
	return s.addNetter(n.ConnectGlobal(e, name))
}

func (w *workspace) addNetter(n op.Netter, err error) (any, error) {
	w.netters = append(w.netters, n)
	return len(w.netters) - 1, err
}
