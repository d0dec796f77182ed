package script

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// A value is an argument as a script gave it. It holds nil, a bool, an int64, a
// float64, a string, a []value, or one of the types below.
type value struct{ any }

type (
	// A word is an option, such as projection or angle_limit(45).
	word struct {
		name string
		args []value
	}
	// An interval is a Ruby range.
	interval struct {
		from, to value
		open     bool // it has three dots
	}
	// A hash is pairs of key and value.
	hash [][2]value
	// A netterID is the position of a netter in the workspace.
	netterID int
	// A transform is the magnification, the degrees, whether it mirrors, and the move in micrometres.
	transform struct {
		magnification, degrees float64
		mirror                 bool
		x, y                   float64
	}
)

func (i *interval) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]any{&i.from, &i.to, &i.open})
}

func (t *transform) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]any{&t.magnification, &t.degrees, &t.mirror, &t.x, &t.y})
}

func (v *value) UnmarshalJSON(data []byte) (err error) {
	switch text := string(data); {
	case data[0] == '[':
		list := []value{}
		err = json.Unmarshal(data, &list)
		v.any = list
	case data[0] == '{':
		v.any, err = parseObject(data)
	case strings.Trim(text, "-0123456789") == "":
		if v.any, err = strconv.ParseInt(text, 10, 64); err != nil {
			return fmt.Errorf("the number %.30s is out of range", text)
		}
	default:
		err = json.Unmarshal(data, &v.any)
	}
	return err
}

func parseObject(data []byte) (any, error) {
	var o struct {
		Layer     *reference
		Word      string
		Args      []value
		Range     *interval
		Hash      hash
		Transform *transform
		Float     string
		Term      *term
		Netter    *netterID
	}
	switch err := json.Unmarshal(data, &o); {
	case err != nil:
		return nil, err
	case o.Layer != nil:
		return *o.Layer, nil
	case o.Word != "":
		return word{o.Word, o.Args}, nil
	case o.Range != nil:
		return *o.Range, nil
	case o.Hash != nil:
		return o.Hash, nil
	case o.Transform != nil:
		return *o.Transform, nil
	case o.Term != nil:
		return *o.Term, nil
	case o.Netter != nil:
		return *o.Netter, nil
	case o.Float != "":
		return strconv.ParseFloat(o.Float, 64)
	}
	return nil, errors.New("an argument is of no known kind")
}

// String describes v for an error.
func (v value) String() string {
	switch v := v.any.(type) {
	case nil:
		return "nil"
	case string:
		return strconv.Quote(v)
	case word:
		return v.name
	case reference:
		return "a layer"
	case interval:
		return fmt.Sprintf("%v..%v", v.from, v.to)
	case term:
		return v.Name
	case hash:
		return "a hash"
	case transform:
		return "a transform"
	}
	return fmt.Sprint(v.any)
}

func is[T any](v value) bool {
	_, ok := v.any.(T)
	return ok
}

func (v value) isNumber() bool { return is[int64](v) || is[float64](v) }

// number returns a float as it is, and an integer times a scale.
func (v value) number(scale float64) float64 {
	if whole, ok := v.any.(int64); ok {
		return float64(whole) * scale
	}
	number, _ := v.any.(float64)
	return number
}
