// Package errkind holds the kinds of error that several packages return and that callers tell apart. The public packages export them.
package errkind

import (
	"errors"
	"fmt"
)

// The kinds.
var (
	ErrDamaged       = errors.New("the file is damaged")
	ErrUnknownFormat = errors.New("the file is not a layout")
	ErrNoSuchCell    = errors.New("there is no such cell")
	ErrOutOfRange    = errors.New("a coordinate is out of range")
)

// Newf is like [fmt.Errorf], but [errors.Is] also finds kind in the result, whose message does not show it.
func Newf(kind error, format string, args ...any) error {
	return &ofKind{fmt.Errorf(format, args...), kind}
}

type ofKind struct {
	error
	kind error
}

func (e *ofKind) Is(target error) bool { return target == e.kind }
func (e *ofKind) Unwrap() error        { return e.error }
