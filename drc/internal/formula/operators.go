package formula

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// operators are the binary ones that need both operands and nothing else.
var operators = map[string]func(operator string, a, b any) (any, error){
	"==": comparison, "!=": comparison, "<": comparison, "<=": comparison, ">": comparison, ">=": comparison,
	"+": sum, "-": arithmetic, "*": product, "/": arithmetic,
	"%": onWholes, "&": onWholes, "|": onWholes, "^": onWholes, "<<": onWholes, ">>": onWholes,
	"[]": item,
}

// mostBytes bounds a string that a formula makes.
const mostBytes = 1 << 20

var errTooLong = errors.New("a string grows too long")

// ErrDivisionByZero is the fault of / and %.
var ErrDivisionByZero = errors.New("division by zero")

func comparison(operator string, a, b any) (any, error) {
	order := compare(a, b, fuzz)
	switch operator {
	case "==", "!=":
		return order == 0 == (operator == "=="), nil
	case "<", ">=":
		return order < 0 == (operator == "<"), nil
	}
	return order > 0 == (operator == ">"), nil
}

func sum(operator string, a, b any) (any, error) {
	if !is[string](a) && !is[string](b) {
		return arithmetic(operator, a, b)
	}
	joined := toString(a) + toString(b)
	if len(joined) > mostBytes {
		return nil, errTooLong
	}
	return joined, nil
}

func product(operator string, a, b any) (any, error) {
	if !is[string](a) && is[string](b) {
		a, b = b, a
	}
	text, isText := a.(string)
	if !isText {
		return arithmetic(operator, a, b)
	}
	switch times, err := toWhole(b); {
	case err != nil:
		return nil, err
	case times < 0:
		return nil, fmt.Errorf("a string cannot be repeated %d times", times)
	case times > mostBytes/int64(max(len(text), 1)):
		return nil, errTooLong
	default:
		return strings.Repeat(text, int(times)), nil
	}
}

// arithmetic is on whole numbers if one operand is whole, and neither is a float.
func arithmetic(operator string, a, b any) (any, error) {
	if !is[float64](a) && !is[float64](b) && (is[int64](a) || is[int64](b)) {
		return onWholes(operator, a, b)
	}
	x, errX := toFloat(a)
	y, errY := toFloat(b)
	if err := cmp.Or(errX, errY); err != nil {
		return nil, err
	}
	return basic(operator, x, y)
}

func basic[T int64 | float64](operator string, x, y T) (any, error) {
	switch {
	case operator == "+":
		return x + y, nil
	case operator == "-":
		return x - y, nil
	case operator == "*":
		return x * y, nil
	case y == 0:
		return nil, ErrDivisionByZero
	}
	return x / y, nil
}

func onWholes(operator string, a, b any) (any, error) {
	x, errX := toWhole(a)
	y, errY := toWhole(b)
	if err := cmp.Or(errX, errY); err != nil {
		return nil, err
	}
	switch operator {
	case "&":
		return x & y, nil
	case "|":
		return x | y, nil
	case "^":
		return x ^ y, nil
	case "<<":
		return x << (y & 63), nil
	case ">>":
		return x >> (y & 63), nil
	case "%":
		if y == 0 {
			return nil, ErrDivisionByZero
		}
		return x % y, nil
	}
	return basic(operator, x, y)
}

// item is nil past the end of the list.
func item(_ string, of, index any) (any, error) {
	items, isList := of.([]any)
	switch i, err := toWhole(index); {
	case !isList:
		return nil, fmt.Errorf("%.40q is no list", toString(of))
	case err != nil || i >= int64(len(items)):
		return nil, err
	case i < 0:
		return nil, fmt.Errorf("a list has no item %d", i)
	default:
		return items[i], nil
	}
}
