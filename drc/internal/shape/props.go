package shape

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// Props are the properties of a shape, such as its net: a set of keys with
// values. Each key and value is an int64, a float64, a string, a bool or nil.
// Equal sets are equal as Props, and the zero Props are none.
type Props string // a sorted line for each property: its key, a tab, its value

// PropsOf returns the properties that have some keys, each once, and values.
func PropsOf(all iter.Seq2[any, any]) Props {
	var lines []string
	for key, value := range all {
		lines = append(lines, encode(key)+"\t"+encode(value)+"\n")
	}
	slices.Sort(lines)
	return Props(strings.Join(lines, ""))
}

// With returns p with a key set.
func (p Props) With(key, value any) Props {
	prefix := encode(key) + "\t"
	lines := slices.DeleteFunc(slices.Collect(strings.Lines(string(p))), func(line string) bool { return strings.HasPrefix(line, prefix) })
	lines = append(lines, prefix+encode(value)+"\n")
	slices.Sort(lines)
	return Props(strings.Join(lines, ""))
}

// Get returns the value of a key, or nil.
func (p Props) Get(key any) any {
	prefix := encode(key) + "\t"
	for line := range strings.Lines(string(p)) {
		if value, found := strings.CutPrefix(line, prefix); found {
			return decode(value[:len(value)-1])
		}
	}
	return nil
}

// All yields each key with its value.
func (p Props) All(yield func(key, value any) bool) {
	for line := range strings.Lines(string(p)) {
		key, value, _ := strings.Cut(line[:len(line)-1], "\t")
		if !yield(decode(key), decode(value)) {
			return
		}
	}
}

func encode(value any) string {
	switch value := value.(type) {
	case nil:
		return "n"
	case bool:
		return "b" + strconv.FormatBool(value)
	case int:
		return "i" + strconv.Itoa(value)
	case int64:
		return "i" + strconv.FormatInt(value, 10)
	case float64:
		return "f" + strconv.FormatFloat(value, 'g', -1, 64)
	}
	return "s" + strconv.Quote(fmt.Sprint(value))
}

// decode is the inverse of encode, so parsing cannot fail.
func decode(text string) (value any) {
	switch text[0] {
	case 'b':
		value = text[1:] == "true"
	case 'i':
		value, _ = strconv.ParseInt(text[1:], 10, 64)
	case 'f':
		value, _ = strconv.ParseFloat(text[1:], 64)
	case 's':
		value, _ = strconv.Unquote(text[1:])
	}
	return value
}
