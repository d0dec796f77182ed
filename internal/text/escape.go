package text

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file keeps a layout's names and labels text, wherever they are
// printed. A byte that is not UTF-8 is taken as Latin-1.

// next returns the first character of s, and its size.
func next(s string) (rune, int) {
	r, size := utf8.DecodeRuneInString(s)
	if r == utf8.RuneError && size == 1 {
		r = rune(s[0])
	}
	return r, size
}

// isControl reports whether a terminal would act on r instead of showing it.
func isControl(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Terminal returns s on one line, with control codes spelt out, as \x1b.
func Terminal(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, isControl) {
		return s
	}
	var safe []byte
	for s != "" {
		r, size := next(s)
		s = s[size:]
		switch {
		case !isControl(r):
			safe = utf8.AppendRune(safe, r)
		case r <= unicode.MaxLatin1:
			safe = fmt.Appendf(safe, `\x%02x`, r)
		default:
			safe = fmt.Appendf(safe, `\u%04x`, r)
		}
	}
	return string(safe)
}

// OneLine joins the lines of some prose, such as a rule's description, with single spaces.
func OneLine(s string) string {
	if !strings.ContainsAny(s, "\n\r\t") {
		return s
	}
	return strings.Join(strings.Fields(s), " ")
}

// AppendCSV appends s as a field that no spreadsheet takes for a formula.
func AppendCSV(dst []byte, s string) []byte {
	s = Terminal(s)
	if strings.IndexAny(strings.TrimLeft(s, " "), "=+-@") == 0 {
		s = "'" + s
	}
	if strings.ContainsAny(s, `",;`) {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return append(dst, s...)
}

// AppendJSON appends s as a JSON string.
func AppendJSON(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for s != "" {
		r, size := next(s)
		s = s[size:]
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case isControl(r):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}
