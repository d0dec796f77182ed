package op

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// CompileGlob returns the regular expression for a pattern as KLayout has them: with *, ?, [a-z],
// [^a-z], {one,other}, (groups) and \ to take the next character as it is. The end closes whatever is open.
func CompileGlob(pattern string) (*regexp.Regexp, error) {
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
	compiled, err := regexp.Compile("(?s)^" + expression.String() + "$")
	if err != nil {
		return nil, &UnsupportedError{"the pattern " + strconv.Quote(pattern)}
	}
	return compiled, nil
}

var closings = map[rune]string{']': "]", '}': ")", ')': ")"}
