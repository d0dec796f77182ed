package model

import "unsafe"

// A Handle hides a value from users. A public type defined over it has the
// value's address, but none of its fields or methods.
type Handle[T any] struct{ value T } //nolint:unused // reached by conversion

// Wrap returns v as the public type H, which is defined over Handle[T].
func Wrap[H ~struct{ value T }, T any](v *T) *H { return (*H)(unsafe.Pointer(v)) }

// Unwrap undoes [Wrap].
func Unwrap[H ~struct{ value T }, T any](h *H) *T { return (*T)(unsafe.Pointer(h)) }
