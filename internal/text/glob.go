package text

import (
	"path"
	"strings"
)

// This file matches the names of cells, labels and rules.

// Match reports whether text fits a pattern of *, ? and [classes]. Names in
// layouts hold slashes and bus brackets, so * matches a slash, and brackets also
// match themselves: data[3] and data[*] find what one expects.
func Match(pattern, text string) bool {
	pattern, text = strings.ReplaceAll(pattern, "/", "\x00"), strings.ReplaceAll(text, "/", "\x00")
	if matched, _ := path.Match(pattern, text); matched || !strings.ContainsAny(pattern, `[\`) {
		return matched
	}
	matched, _ := path.Match(strings.ReplaceAll(strings.ReplaceAll(pattern, `\`, `\\`), "[", `\[`), text)
	return matched
}
