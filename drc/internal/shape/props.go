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
		lines = append(lines, string(append(appendEncoded(append(appendEncoded(nil, key), '\t'), value), '\n')))
	}
	slices.Sort(lines)
	return Props(strings.Join(lines, ""))
}

// With returns p with a key set.
func (p Props) With(key, value any) Props {
	var buffer [64]byte
	line := append(appendEncoded(buffer[:0], key), '\t')
	from, to := p.find(line)
	return p[:from] + Props(append(appendEncoded(line, value), '\n')) + p[to:]
}

// Get returns the value of a key, or nil.
func (p Props) Get(key any) any {
	var buffer [64]byte
	prefix := append(appendEncoded(buffer[:0], key), '\t')
	if from, to := p.find(prefix); from < to {
		return decode(string(p[from+len(prefix) : to-1]))
	}
	return nil
}

// find returns where the line with a prefix lies, or twice where it would begin.
func (p Props) find(prefix []byte) (from, to int) {
	for ; from < len(p); from = to {
		to = from + strings.IndexByte(string(p[from:]), '\n') + 1
		switch start := string(p[from:min(from+len(prefix), to)]); {
		case start == string(prefix):
			return from, to
		case start > string(prefix):
			return from, from
		}
	}
	return from, from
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

func appendEncoded(text []byte, value any) []byte {
	switch value := value.(type) {
	case nil:
		return append(text, 'n')
	case bool:
		return strconv.AppendBool(append(text, 'b'), value)
	case int:
		return strconv.AppendInt(append(text, 'i'), int64(value), 10)
	case int64:
		return strconv.AppendInt(append(text, 'i'), value, 10)
	case float64:
		return strconv.AppendFloat(append(text, 'f'), value, 'g', -1, 64)
	case string:
		if !strings.ContainsFunc(value, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) { // as most are
			return append(append(append(text, 's', '"'), value...), '"')
		}
	}
	return strconv.AppendQuote(append(text, 's'), fmt.Sprint(value))
}

// decode is the inverse of appendEncoded, so parsing cannot fail.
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
