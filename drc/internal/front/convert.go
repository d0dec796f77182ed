package front

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
)

// A Foreign is a value that no parameter takes, as an error should name it.
type Foreign string

// MaxNesting is how deep lists and dicts lie in any argument that makes sense.
const MaxNesting = 2

// Describe names an argument in an error.
func Describe(value any) string {
	switch value := value.(type) {
	case nil:
		return "None"
	case string:
		return fmt.Sprintf("%.40q", value)
	case *op.Expr:
		return value.Kind.String()
	case *op.Term:
		return "a drc expression"
	case []any:
		return fmt.Sprintf("a list of %d", len(value))
	case map[any]any:
		return "a dict"
	}
	return strings.Replace(fmt.Sprint(value), "NaN", "nan", 1)
}

func want(name, what string, value any) error {
	return fmt.Errorf("%s must be %s, not %s", name, what, Describe(value))
}

// convert returns the value that the table wants for a slot. The owner is the operation or term.
func (d Dialect) convert(owner string, slot Slot, receiver shape.Kind, value any) (any, error) {
	switch p, name := slot.Param, slot.Name; {
	case p.Type == op.Layer:
		kinds := cmp.Or(p.Kinds, receiver)
		if layer, _ := value.(*op.Expr); layer == nil || layer.Kind&kinds == 0 {
			return nil, want("the "+name+" layer", kinds.String(), value)
		}
	case p.Type == op.Flag || slot.Role == Shielded:
		on, isFlag := value.(bool)
		switch {
		case !isFlag:
			return nil, want(name, "True or False", value)
		case slot.Role == Shielded && on:
			return p.Words[0], nil
		case slot.Role == Shielded:
			return p.Words[1], nil
		}
	case p.Type == op.Word:
		return word(name, p.Words, value)
	case p.Type == op.Text:
		if _, isText := value.(string); !isText {
			return nil, want(name, "a string", value)
		}
	case p.Type == op.Value:
		return d.composite(owner, p.Name, value)
	case p.Type == op.Distances || p.Type == op.Numbers:
		return d.forEachAxis(name, value)
	case p.Type.IsRange():
		if ends, _ := value.([]any); len(ends) == 2 {
			return d.span(p.Type, ends[0], ends[1])
		}
		single, err := d.measure(name, p.Type, value)
		return op.Exactly(single), err
	default:
		return d.measure(name, p.Type, value)
	}
	return value, nil
}

// measure returns a number that suits a type.
func (d Dialect) measure(name string, t op.Type, value any) (float64, error) {
	v, isNumber := value.(float64)
	if whole, isWhole := value.(int64); isWhole {
		v, isNumber = float64(whole), true
	}
	switch {
	case isNumber && d == Script:
	case !isNumber || math.IsNaN(v) || math.IsInf(v, 0):
		return 0, want(name, "a finite number", value)
	case v <= 0 && strings.HasPrefix(name, "grid"):
		return 0, want(name, "more than 0", value)
	case v < 0 && t != op.Distance && t != op.Number && t != op.Angles:
		return 0, want(name, "0 or more", value)
	case v != math.Trunc(v) && (t == op.Count || t == op.Counts):
		return 0, want(name, "a whole number", value)
	}
	return v, nil
}

func (d Dialect) forEachAxis(name string, value any) (numbers []float64, err error) {
	values, isList := value.([]any)
	if !isList {
		values = []any{value}
	} else if len(values) != 2 {
		return nil, want(name, "one number, or one for x and one for y", value)
	}
	numbers = make([]float64, len(values))
	for i := 0; i < len(values) && err == nil; i++ {
		numbers[i], err = d.measure(name, op.Number, values[i])
	}
	return numbers, err
}

func word(name string, words []string, value any) (any, error) {
	given, _ := value.(string)
	if given == "euclidean" {
		given = "euclidian" // as KLayout spells it
	}
	if !slices.Contains(words, given) {
		return nil, want(name, Choices(name, words), value)
	}
	return given, nil
}

// Choices lists the words that an argument may be, as a deck writes them.
func Choices(name string, words []string) string {
	if name == "metric" {
		return "EUCLIDEAN, PROJECTION or SQUARE"
	}
	last := len(words) - 1
	return strings.TrimPrefix(`"`+strings.Join(words[:last], `", "`)+`" or "`+words[last]+`"`, `"" or `)
}
