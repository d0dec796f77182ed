package formula

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"regexp"
	"strconv"
	"strings"
)

// A function is built in, and takes from least to most arguments.
type function struct {
	least, most int
	do          func(args []any) (any, error)
}

func (f function) call(name string, args []node) node {
	return func(r *run) any {
		if len(args) < f.least || len(args) > f.most {
			return r.checked(nil, fmt.Errorf("%s cannot take %d arguments", name, len(args)))
		}
		return r.checked(f.do(r.values(args)))
	}
}

// functions are all of KLayout's but those that look at files or the environment, on which no layer may depend.
var functions = map[string]function{
	"sin": ofFloat(math.Sin), "cos": ofFloat(math.Cos), "tan": ofFloat(math.Tan),
	"asin": ofFloat(math.Asin), "acos": ofFloat(math.Acos), "atan": ofFloat(math.Atan), "atan2": ofFloats(math.Atan2),
	"sinh": ofFloat(math.Sinh), "cosh": ofFloat(math.Cosh), "tanh": ofFloat(math.Tanh),
	"sqrt": ofFloat(math.Sqrt), "exp": ofFloat(math.Exp), "log": ofFloat(math.Log), "log10": ofFloat(math.Log10), "pow": ofFloats(math.Pow),
	"floor": ofFloat(math.Floor), "ceil": ofFloat(math.Ceil), "round": ofFloat(func(x float64) float64 { return math.Floor(x + 0.5) }),
	"abs": {1, 1, abs}, "min": extreme(-1), "max": extreme(1),

	"to_f": ofFloat(func(x float64) float64 { return x }),
	"to_i": {1, 1, func(args []any) (any, error) { return toWhole(args[0]) }},
	"to_s": ofValue(toString),

	"is_array": ofValue(is[[]any]), "is_string": ofValue(is[string]), "is_nil": ofValue(func(v any) bool { return v == nil }),
	"is_numeric": ofValue(func(v any) bool {
		_, err := toFloat(v)
		return err == nil && !is[[]any](v)
	}),

	"len": ofValue(length), "substr": {2, 3, substr}, "sub": replacing(1), "gsub": replacing(-1), "sprintf": {1, math.MaxInt, sprintf},
	"find": finding(strings.Index), "rfind": finding(strings.LastIndex),
	"upcase": ofText(strings.ToUpper), "downcase": ofText(strings.ToLower),
	"split": {2, 2, split}, "join": {2, 2, joinList},
	"item":  {2, 2, func(args []any) (any, error) { return item("", args[0], args[1]) }},
	"error": {1, 1, func(args []any) (any, error) { return nil, errors.New(toString(args[0])) }},

	"path":      ofText(path.Dir),
	"basename":  ofText(func(file string) string { return nameParts(file)[0] }),
	"extension": ofText(func(file string) string { return nameParts(file)[1] }),
	"combine":   {2, 2, func(args []any) (any, error) { return join(args, "/"), nil }},
}

func ofValue[T any](f func(any) T) function {
	return function{1, 1, func(args []any) (any, error) { return f(args[0]), nil }}
}

func ofText(f func(string) string) function {
	return ofValue(func(v any) string { return f(toString(v)) })
}

func ofFloat(f func(float64) float64) function {
	return function{1, 1, func(args []any) (any, error) {
		x, err := toFloat(args[0])
		return f(x), err
	}}
}

func ofFloats(f func(x, y float64) float64) function {
	return function{2, 2, func(args []any) (any, error) {
		x, errX := toFloat(args[0])
		y, errY := toFloat(args[1])
		return f(x, y), cmp.Or(errX, errY)
	}}
}

func abs(args []any) (any, error) {
	if x, is := args[0].(float64); is {
		return math.Abs(x), nil
	}
	whole, err := toWhole(args[0])
	return max(whole, -whole), err
}

// extreme returns min for the sign -1, and max for 1.
func extreme(sign int) function {
	return function{0, math.MaxInt, func(args []any) (best any, _ error) {
		for _, arg := range args {
			if best == nil || compare(arg, best, fuzz) == sign {
				best = arg
			}
		}
		return best, nil
	}}
}

// length counts a string in bytes, as all functions of strings do.
func length(value any) int64 {
	if items, is := value.([]any); is {
		return int64(len(items))
	}
	return int64(len(toString(value)))
}

func substr(args []any) (any, error) {
	text := toString(args[0])
	size := int64(len(text))
	from, err := toWhole(args[1])
	if from < 0 {
		from += size
	}
	text = text[min(max(from, 0), size):]
	if len(args) == 2 || err != nil {
		return text, err
	}
	count, err := toWhole(args[2])
	return text[:min(max(count, 0), int64(len(text)))], err
}

func replacing(times int) function {
	return function{3, 3, func(args []any) (any, error) {
		text, old, replacement := toString(args[0]), toString(args[1]), toString(args[2])
		if strings.Count(text, old) > mostBytes/max(len(replacement), 1) {
			return nil, errTooLong
		}
		return strings.Replace(text, old, replacement, times), nil
	}}
}

func finding(index func(text, part string) int) function {
	return function{2, 2, func(args []any) (any, error) {
		if i := index(toString(args[0]), toString(args[1])); i >= 0 {
			return int64(i), nil
		}
		return nil, nil
	}}
}

func split(args []any) (any, error) {
	parts := []any{}
	for part := range strings.SplitSeq(toString(args[0]), toString(args[1])) {
		parts = append(parts, part)
	}
	return parts, nil
}

func joinList(args []any) (any, error) {
	items, isList := args[0].([]any)
	if !isList {
		return nil, fmt.Errorf("%.40q is no list", toString(args[0]))
	}
	return join(items, toString(args[1])), nil
}

// nameParts returns a file's name before and after its first dot.
func nameParts(file string) [2]string {
	base, extension, _ := strings.Cut(path.Base(file), ".")
	return [2]string{base, extension}
}

var conversion = regexp.MustCompile(`%(-?0?\d{0,3})(\.\d{0,3})?l*(.)`)

func sprintf(args []any) (any, error) {
	var fault error
	rest := args[1:]
	text := conversion.ReplaceAllStringFunc(toString(args[0]), func(found string) string {
		if found == "%%" {
			return "%"
		}
		if len(rest) == 0 {
			return ""
		}
		parts := conversion.FindStringSubmatch(found)
		text, err := formatted("%"+parts[1], parts[2], parts[3], rest[0])
		rest, fault = rest[1:], cmp.Or(fault, err)
		return text
	})
	return text, fault
}

func formatted(width, precision, verb string, value any) (string, error) {
	switch verb {
	case "s":
		return fmt.Sprintf(width+verb, toString(value)), nil
	case "d", "u", "x", "X", "c":
		whole, err := toWhole(value)
		return fmt.Sprintf(width+strings.Replace(verb, "u", "d", 1), whole), err
	case "e", "E", "f", "g", "G":
		number, err := toFloat(value)
		return fmt.Sprintf(width+cmp.Or(precision, ".6")+verb, number), err
	}
	return "", lacking("the format " + strconv.Quote(verb) + " of sprintf")
}
