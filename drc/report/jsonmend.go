package report

import "bytes"

// mendJSON undoes what editing by hand does to a report, and keeps its line numbers.
// It drops comments, and puts commas where they belong between the elements of a list.
//
// The first release wrote a list's closing brackets on the line of its last
// element, so deleting that line takes them away too. They are put back where
// the next rule or list begins. If that is at the end of the file, endsEarly is set.
func mendJSON(source []byte) (mended []byte, endsEarly bool) {
	m := mender{text: make([]byte, 0, len(source)), last: -1}
	lineBegins := true
	for len(source) > 0 {
		n := 1
		switch c := source[0]; {
		case c == '\n' || c == '\r' || c == ' ' || c == '\t':
			m.text, lineBegins = append(m.text, c), lineBegins || c == '\n' || c == '\r'
		case commentLength(source) > 0:
			n = commentLength(source)
			m.text = append(m.text, bytes.Repeat([]byte("\n"), bytes.Count(source[:n], []byte("\n")))...)
		default:
			if lineBegins {
				m.beginLine(source)
			}
			if c == '"' {
				n = stringLength(source)
			}
			m.add(source[:n])
			lineBegins = false
		}
		source = source[n:]
	}
	if open := string(m.open); lineBegins && (open == inList || open == inMarkers) {
		m.closeTo("")
		endsEarly = true
	}
	return m.text, endsEarly
}

// The brackets that are open within one of a report's own lists, and within a rule's markers.
const inList, inMarkers = "{[", "{[{["

type mender struct {
	text []byte
	open []byte // brackets
	last int    // the position in text of the last byte that is not space, or -1
}

// add appends a string, or one byte of any other token.
func (m *mender) add(token []byte) {
	switch token[0] {
	case '{', '[':
		m.open = append(m.open, token[0])
	case '}', ']':
		m.open = m.open[:max(len(m.open)-1, 0)]
		if m.follows(',') {
			m.text[m.last] = ' '
		}
	}
	m.text = append(m.text, token...)
	m.last = len(m.text) - 1
}

func (m *mender) follows(c byte) bool { return m.last >= 0 && m.text[m.last] == c }

// beginLine adds what a deleted or pasted line left missing before the rest of the source.
func (m *mender) beginLine(rest []byte) {
	begins := func(prefix string) bool { return bytes.HasPrefix(rest, []byte(prefix)) }
	switch open := string(m.open); {
	case open == inMarkers && begins(`{"id":`):
		m.closeTo(inList)
	case open == inList && (begins(`"unchecked":`) || begins(`"rules":`)):
		m.closeTo("{")
	case len(m.open) == 0 || !begins("{") || !m.follows('}'):
		return
	}
	m.add([]byte(","))
}

// closeTo closes brackets until only those given are open.
func (m *mender) closeTo(open string) {
	for len(m.open) > len(open) {
		if m.open[len(m.open)-1] == '{' {
			m.add([]byte("}"))
		} else {
			m.add([]byte("]"))
		}
	}
}

// commentLength returns the length of the //, # or /* */ comment that source begins with, or 0.
func commentLength(source []byte) int {
	switch {
	case bytes.HasPrefix(source, []byte("//")) || bytes.HasPrefix(source, []byte("#")):
		if end := bytes.IndexAny(source, "\r\n"); end >= 0 {
			return end
		}
		return len(source)
	case bytes.HasPrefix(source, []byte("/*")):
		if end := bytes.Index(source[2:], []byte("*/")); end >= 0 {
			return end + len("/**/")
		}
		return len(source)
	}
	return 0
}

// stringLength returns the length of the string that source begins with, quotes included.
func stringLength(source []byte) int {
	for i := 1; i < len(source); i++ {
		switch source[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(source)
}
