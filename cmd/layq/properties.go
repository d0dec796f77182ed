package main

import (
	"fmt"
	"math"

	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// appendProperties appends the field of a jsonl row that maps each property's name to its
// value, or to a list if it has none or several. With no properties it appends nothing.
func appendProperties(dst []byte, properties []layout.Property) []byte {
	if len(properties) == 0 {
		return dst
	}
	// A name may repeat in a file, but a JSON reader would keep only the last.
	var names []string
	values := map[string][]any{}
	for _, p := range properties {
		if _, seen := values[p.Name]; !seen {
			names = append(names, p.Name)
		}
		values[p.Name] = append(values[p.Name], p.Values...)
	}
	before := `,"properties":{`
	for _, name := range names {
		dst, before = append(text.AppendJSON(append(dst, before...), name), ':'), ","
		dst = appendValues(dst, values[name])
	}
	return append(dst, '}')
}

func appendValues(dst []byte, values []any) []byte {
	if len(values) == 1 {
		return appendValue(dst, values[0])
	}
	dst = append(dst, '[')
	for i, value := range values {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendValue(dst, value)
	}
	return append(dst, ']')
}

func appendValue(dst []byte, value any) []byte {
	switch v := value.(type) {
	case string:
		return text.AppendJSON(dst, v)
	case float64:
		if math.IsInf(v, 0) || math.IsNaN(v) { // JSON has no such number
			return text.AppendJSON(dst, fmt.Sprint(v))
		}
	}
	return fmt.Append(dst, value)
}
