// Package report writes what a check found in the formats that people and
// flows read, and reads markers back. The formats are described in docs/drc.md.
//
// The writers stream: they hold little beside the outcome, and need no buffer.
package report

import (
	"fmt"
	"io"
)

// A stream gathers text and hands it on in large pieces. It keeps its first error.
type stream struct {
	w    io.Writer
	text []byte
	err  error
}

func (s *stream) add(text string) { s.text = append(s.text, text...) }

func (s *stream) addf(format string, args ...any) { s.text = fmt.Appendf(s.text, format, args...) }

// spill hands the text on if there is much, and reports whether to go on.
func (s *stream) spill() bool {
	if len(s.text) >= 1<<18 {
		return s.flush() == nil
	}
	return s.err == nil
}

func (s *stream) flush() error {
	if s.err == nil {
		_, s.err = s.w.Write(s.text)
	}
	s.text = s.text[:0]
	return s.err
}
