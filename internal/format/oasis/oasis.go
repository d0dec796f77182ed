// Package oasis holds the rules of OASIS for names, texts and paths.
package oasis

import (
	"fmt"
	"strings"

	"github.com/layq/layq/geom"
)

// IsText reports whether the standard allows a label to be s: it is printable ASCII.
func IsText[S string | []byte](s S) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

// Name returns the name that stands for that of a cell, layer or property. A name must be printable ASCII without
// spaces, so any other byte becomes % and two hexadecimal digits, as in a URL. An empty name becomes % alone.
func Name(name string) string {
	if name == "" {
		return "%"
	}
	if IsText(name) && !strings.Contains(name, " ") {
		return name
	}
	var allowed []byte
	for _, b := range []byte(name) {
		if b > ' ' && b <= '~' {
			allowed = append(allowed, b)
		} else {
			allowed = fmt.Appendf(allowed, "%%%02X", b)
		}
	}
	return string(allowed)
}

// HoldsPath reports whether a PATH can stand for p. It has square ends, a whole half width, and at least one segment.
func HoldsPath(p geom.Path) bool { return !p.Round && p.Width%2 == 0 && len(p.Spine) > 1 }
