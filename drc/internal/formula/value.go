package formula

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

func is[T any](value any) bool {
	_, is := value.(T)
	return is
}

// True reports whether a value counts as true: all do but nil and false.
func True(value any) bool { return value != nil && value != false }

// Number returns a value that is a number.
func Number(value any) (number float64, is bool) {
	switch value := value.(type) {
	case float64:
		return value, true
	case int64:
		return float64(value), true
	}
	return 0, false
}

// Compare orders values exactly: nil, then booleans, numbers, strings and lists.
func Compare(a, b any) int { return compare(a, b, 0) }

// fuzz is the share of their mean size by which two floats may differ and still be equal in a formula.
const fuzz = 1e-13

func compare(a, b any, tolerance float64) int {
	x, firstIsNumber := Number(a)
	y, secondIsNumber := Number(b)
	switch {
	case is[int64](a) && is[int64](b):
		return cmp.Compare(a.(int64), b.(int64))
	case firstIsNumber && secondIsNumber:
		if math.Abs(x-y) < tolerance*(math.Abs(x)+math.Abs(y))/2 {
			return 0
		}
		return cmp.Compare(x, y)
	case rank(a) != rank(b):
		return cmp.Compare(rank(a), rank(b))
	case is[[]any](a):
		return slices.CompareFunc(a.([]any), b.([]any), func(a, b any) int { return compare(a, b, tolerance) })
	}
	return cmp.Compare(toString(a), toString(b))
}

func rank(value any) int {
	switch value.(type) {
	case nil:
		return 0
	case bool:
		return 1
	case int64, float64:
		return 2
	case string:
		return 3
	case []any:
		return 4
	}
	return 5
}

func toString(value any) string {
	switch value := value.(type) {
	case nil:
		return "nil"
	case float64:
		if value == 0 {
			return "0" // with no sign
		}
		return strings.TrimPrefix(strings.ToLower(strconv.FormatFloat(value, 'g', 15, 64)), "+")
	case []any:
		return "(" + join(value, ",") + ")"
	}
	return fmt.Sprint(value)
}

func join(values []any, separator string) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = toString(value)
	}
	return strings.Join(texts, separator)
}

// toFloat converts a value for arithmetic. Nil and false are 0, and a list is its length.
func toFloat(value any) (float64, error) {
	if number, is := Number(value); is || !True(value) {
		return number, nil
	}
	switch value := value.(type) {
	case bool:
		return 1, nil
	case []any:
		return float64(len(value)), nil
	case string:
		if number, err := strconv.ParseFloat(strings.TrimSpace(value), 64); err == nil {
			return number, nil
		}
	}
	return 0, fmt.Errorf("%.40q is not a number", toString(value))
}

// toWhole is like toFloat, and cuts off the fraction. A string must have none.
func toWhole(value any) (int64, error) {
	if whole, is := value.(int64); is {
		return whole, nil
	}
	number, err := toFloat(value)
	if !(math.Abs(number) < math.MaxInt64) || is[string](value) && number != math.Trunc(number) {
		return 0, fmt.Errorf("%.40q is no whole number", toString(value))
	}
	return int64(number), err
}
