package drc

import "errors"

// [errors.Is] finds these in the error of a run that could have found no violation, and so must not pass for clean.
var (
	// ErrNoRules says that the deck has no rules, or that none is selected.
	ErrNoRules = errors.New("no rule is selected")
	// ErrNoInput says that the layout lacks the layers that could violate the rules.
	ErrNoInput = errors.New("no rule has any input")
)
