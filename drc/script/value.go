package script

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
)

// An argument of a script is one of package front's values, an op.Netter, or one of these two.
type (
	// A word is an option, such as projection or angle_limit(45).
	word struct {
		name string
		args []any
	}
	// An interval is a Ruby range.
	interval struct {
		from, to any
		open     bool // it has three dots
	}
)

func (w word) String() string { return w.name }

func (i interval) String() string { return describe(i.from) + ".." + describe(i.to) }

func describe(v any) string {
	if v == nil {
		return "nil"
	}
	return front.Describe(v)
}

func is[T any](v any) bool {
	_, ok := v.(T)
	return ok
}

func isNumber(v any) bool { return is[int64](v) || is[float64](v) }

// decode reads an argument of a request. A layer, and a list of a script's arguments, are as Layq::Host.encode writes them.
func (w *workspace) decode(data json.RawMessage, into any) error {
	switch into := into.(type) {
	case **op.Expr:
		v, err := w.value(data)
		*into, _ = v.(*op.Expr)
		return err
	case *[]any:
		v, err := w.value(data)
		*into, _ = v.([]any)
		return err
	}
	return json.Unmarshal(data, into)
}

func (w *workspace) values(list []json.RawMessage) (values []any, err error) {
	values = make([]any, len(list))
	for i := 0; i < len(list) && err == nil; i++ {
		values[i], err = w.value(list[i])
	}
	return values, err
}

func (w *workspace) value(data json.RawMessage) (v any, err error) {
	switch text := string(data); {
	case text[0] == '{':
		return w.object(data)
	case text[0] == '[':
		var list []json.RawMessage
		if err := json.Unmarshal(data, &list); err != nil {
			return nil, err
		}
		return w.values(list)
	case strings.Trim(text, "-0123456789") == "":
		whole, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return nil, fmt.Errorf("the number %.30s is out of range", text)
		}
		return whole, nil
	}
	err = json.Unmarshal(data, &v)
	return v, err
}

// object decodes what JSON has no notation for. One field says what it is, and Args holds its parts.
func (w *workspace) object(data json.RawMessage) (any, error) {
	var o struct {
		Layer             *reference
		Netter            *int
		Word, Term, Float string
		Range, Hash, Deep bool
		Args              []json.RawMessage
	}
	if err := json.Unmarshal(data, &o); err != nil {
		return nil, err
	}
	switch args, err := w.values(o.Args); {
	case err != nil:
		return nil, err
	case o.Layer != nil:
		return w.expr(*o.Layer)
	case o.Netter != nil:
		netter := w.netters[*o.Netter]
		netter.Hierarchical = o.Deep
		return netter, nil
	case o.Word != "":
		return word{o.Word, args}, nil
	case o.Float != "":
		return strconv.ParseFloat(o.Float, 64)
	case o.Term != "" && len(args) > 0:
		receiver, _ := args[0].(*op.Term)
		return w.term(o.Term, cmp.Or(receiver, front.Primary), args[1:])
	case o.Range && len(args) == 3:
		return interval{args[0], args[1], args[2] == true}, nil
	case o.Hash && len(args)%2 == 0:
		return dict(args)
	}
	return nil, errors.New("an argument is of no known kind")
}

// dict returns the hash of some keys, each followed by its value.
func dict(parts []any) (map[any]any, error) {
	hash := map[any]any{}
	for pair := range slices.Chunk(parts, 2) {
		if !is[string](pair[0]) && !is[int64](pair[0]) {
			return nil, unsupported(describe(pair[0]) + " as the key of a hash")
		}
		hash[pair[0]] = pair[1]
	}
	return hash, nil
}
