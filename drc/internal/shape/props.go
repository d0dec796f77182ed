package shape

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Props are the properties of a shape, such as its net: a set of keys with
// values. Each key and value is an int64, a float64, a string, a bool or nil.
// Equal sets are equal as Props, and the zero Props are none.
type Props string // a sorted line for each property: its key, a tab, its value

// Greatest returns every key of some sets, each with its greatest value among them.
func Greatest(sets []Props, compare func(a, b any) int) Props {
	var few [32]string
	lines := few[:0]
	for _, set := range sets {
		lines = slices.AppendSeq(lines, strings.Lines(string(set)))
	}
	slices.Sort(lines)
	greatest := lines[:0]
	for _, line := range lines {
		last, key := len(greatest)-1, line[:strings.IndexByte(line, '\t')+1]
		if last < 0 || !strings.HasPrefix(greatest[last], key) {
			greatest = append(greatest, line)
		} else if old := greatest[last]; compare(decode(line[len(key):len(line)-1]), decode(old[len(key):len(old)-1])) > 0 {
			greatest[last] = line
		}
	}
	return Props(strings.Join(greatest, ""))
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
	start := append(appendEncoded(append(buffer[:0], '\n'), key), '\t')
	rest, found := strings.CutPrefix(string(p), string(start[1:]))
	if !found {
		if _, rest, found = strings.Cut(string(p), string(start)); !found {
			return nil
		}
	}
	return decode(rest[:strings.IndexByte(rest, '\n')])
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
		return hex.AppendEncode(append(text, 'f'), binary.BigEndian.AppendUint64(make([]byte, 0, 8), math.Float64bits(value)))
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
		var bits [8]byte
		_, _ = hex.Decode(bits[:], []byte(text[1:]))
		value = math.Float64frombits(binary.BigEndian.Uint64(bits[:]))
	case 's':
		value, _ = strconv.Unquote(text[1:])
	}
	return value
}
