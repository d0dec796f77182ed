package lyp

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
)

// A source is what an entry of a .lyp file shows.
type source struct {
	name             string
	number, datatype int64 // or Any
	layout           int64 // of those in KLayout's window, from 1; or Any
}

var (
	anySource = source{number: Any, datatype: Any, layout: Any}
	// sourceWord fits a quoted name, a transform in parentheses, a selector in brackets, "@2", or any other word.
	sourceWord = regexp.MustCompile(`'[^']*'|"[^"]*"|\([^)]*\)|\[[^\]]*\]|\{[^}]*\}|@\s*\S*|[^\s@(]+`)
)

// parseSource reads "68/20@1", "68", "*/*@*", "met1 68/20", "'met 1' (68/20)" or "met1".
// It fails for one that is no layer of the file, such as "!CellFrame".
func parseSource(text string) (s source, ok bool) {
	s = anySource
	s.layout = 1
	var words []string
	numbered := false
	for _, word := range sourceWord.FindAllString(text, -1) {
		number, datatype, isNumbers := parseNumbers(word)
		switch {
		case isNumbers && (!numbered || strings.Contains(word, "/")):
			s.number, s.datatype, numbered = number, datatype, true
		case word[0] == '@':
			s.layout, _, ok = parseNumbers(strings.TrimSpace(word[1:]))
			if !ok {
				return s, false
			}
		case word[0] == '!' || word[0] == '%':
			return s, false
		case !numbered && !strings.ContainsAny(word[:1], "([{#"):
			words = append(words, strings.Trim(word, `'"`))
		}
	}
	s.name = strings.Join(words, " ")
	return s, true
}

// within fills in what a member's source leaves open from that of its group.
func (s source) within(group source) source {
	or := func(own, inherited int64) int64 {
		if own == Any {
			return inherited
		}
		return own
	}
	return source{cmp.Or(s.name, group.name), or(s.number, group.number), or(s.datatype, group.datatype), or(s.layout, group.layout)}
}

func parseNumbers(word string) (number, datatype int64, ok bool) {
	parse := func(text string) (int64, bool) {
		if text == "*" {
			return Any, true
		}
		n, err := strconv.ParseUint(text, 10, 32)
		return int64(n), err == nil
	}
	first, second, _ := strings.Cut(strings.Trim(word, "()"), "/")
	number, numberOK := parse(first)
	datatype, datatypeOK := parse(cmp.Or(second, "0"))
	return number, datatype, numberOK && datatypeOK
}
