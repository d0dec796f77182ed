package lyrdb

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/layq/layq/drc/internal/shape"
)

// QuotedForm is a regular expression for a string in either kind of quotes.
const QuotedForm = `'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`

var (
	tagForm = regexp.MustCompile(`^\[(?:` + QuotedForm + `|[^\]'"])*\]`)
	// namedForm fits "name: value" and "name = value".
	namedForm = regexp.MustCompile(`^\s*(\pL[^:=]{0,40}?)\s*[:=]\s*(\S.*?)\s*$`)
	// numberForm fits a number, and a remark in parentheses after it.
	numberForm = regexp.MustCompile(`^([-+.\deE]+)(?:\s+\([^()]*\))?$`)
)

// CutValue splits an item's value, such as "[#ratio] float: 853.5", into its parts. The tag may be empty.
func CutValue(value string) (tag, kind, body string) {
	value = strings.TrimSpace(value)
	if strings.HasPrefix(value, "[") {
		tag = tagForm.FindString(value)
	}
	kind, body, _ = strings.Cut(value[len(tag):], ":")
	return strings.TrimSuffix(strings.TrimPrefix(tag, "["), "]"), strings.TrimSpace(kind), strings.TrimSpace(body)
}

// PropsOf returns the numbers and texts among an item's values, each under its tag. A text without a tag may
// name itself, as "density: 0.32" does. The others are called "note", "note 2" and so on.
func PropsOf(values []string) (props shape.Props) {
	notes := 0
	for _, text := range values {
		tag, kind, body := CutValue(text)
		if kind != "float" && kind != "text" {
			continue
		}
		name, body := Unquote(strings.TrimPrefix(tag, "#")), Unquote(body)
		var value any = body
		if parts := namedForm.FindStringSubmatch(body); tag == "" && parts != nil {
			name, value = parts[1], numberOr(parts[2])
		} else if kind == "float" {
			value = numberOr(body)
		}
		if tag == "" && (name == "" || props.Get(name) != nil) {
			notes++
			name, value = strings.TrimSuffix(fmt.Sprint("note ", notes), " 1"), numberOr(body)
		}
		props = props.With(name, value)
	}
	return props
}

// numberOr returns the number in a text, or else the text.
func numberOr(text string) any {
	if parts := numberForm.FindStringSubmatch(text); parts != nil {
		if number, err := strconv.ParseFloat(parts[1], 64); err == nil {
			return number
		}
	}
	return text
}

// Unquote returns a text or a category's path without its quotes, and with escapes such as \', \n and \303 undone.
func Unquote(path string) string {
	var name []byte
	var quote byte
	for i := 0; i < len(path); i++ {
		c := path[i]
		switch {
		case quote == 0 && (c == '\'' || c == '"'):
			quote = c
			continue
		case quote != 0 && c == quote:
			quote = 0
			continue
		case quote != 0 && c == '\\' && i+1 < len(path):
			i++
			c = path[i]
			if code, err := strconv.ParseUint(path[i:min(i+3, len(path))], 8, 8); err == nil {
				c, i = byte(code), i+2
			} else if k := strings.IndexByte("nrt", c); k >= 0 {
				c = "\n\r\t"[k]
			}
		}
		name = append(name, c)
	}
	return string(name)
}
