package text

import (
	"regexp"
	"slices"
	"strings"
)

// This file matches the names of cells, labels and rules.

// Match reports whether text fits a pattern, as [Matcher] has them.
func Match(pattern, text string) bool { return Matcher(pattern).MatchString(text) }

var (
	withoutGroups   = strings.NewReplacer("{", `\{`, "(", `\(`)
	withoutBrackets = strings.NewReplacer("{", `\{`, "(", `\(`, "[", `\[`, `\`, `\\`)
)

// Matcher returns the regular expression for a pattern of *, ? and [classes]. Names in layouts hold
// bus brackets, so brackets also match themselves: data[3] and data[*] find what one expects.
func Matcher(pattern string) *regexp.Regexp {
	literal, classes := translate(withoutBrackets.Replace(pattern)), translate(withoutGroups.Replace(pattern))
	either, err := regexp.Compile(literal + "|" + classes)
	if err != nil || classes == literal {
		return regexp.MustCompile(literal)
	}
	return either
}

// CompileGlob returns the regular expression for a pattern as KLayout has them: with *, ?, [a-z],
// [^a-z], {one,other}, (groups) and \ to take the next character as it is. The end closes whatever is open.
func CompileGlob(pattern string) (*regexp.Regexp, error) { return regexp.Compile(translate(pattern)) }

func translate(pattern string) string {
	var expression strings.Builder
	var open []rune // the brackets that are still to come
	escaped := false
	for _, r := range pattern {
		var within rune
		if len(open) > 0 {
			within = open[len(open)-1]
		}
		switch {
		case escaped && r == '-':
			expression.WriteString(`\-`)
		case escaped || within == ']' && r == '[':
			expression.WriteString(regexp.QuoteMeta(string(r)))
		case r == '\\':
		case r == within:
			open = open[:len(open)-1]
			expression.WriteString(closings[r])
		case within == ']':
			expression.WriteRune(r)
		case r == '[':
			open = append(open, ']')
			expression.WriteRune(r)
		case r == '{':
			open = append(open, '}')
			expression.WriteByte('(')
		case r == '(':
			open = append(open, ')')
			expression.WriteByte('(')
		case r == ',' && within == '}':
			expression.WriteByte('|')
		case r == '*':
			expression.WriteString(".*")
		case r == '?':
			expression.WriteByte('.')
		default:
			expression.WriteString(regexp.QuoteMeta(string(r)))
		}
		escaped = !escaped && r == '\\'
	}
	for _, r := range slices.Backward(open) {
		expression.WriteString(closings[r])
	}
	return "(?s)^" + expression.String() + "$"
}

var closings = map[rune]string{']': "]", '}': ")", ')': ")"}
