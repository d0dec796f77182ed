package script

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/layq/layq/internal/text"
)

// reading is what a script reads beside its layouts, as ruby/layq/reading.rb tells it.
type reading struct {
	onFile func(path string) // may be nil
	taken  []string          // the variables that it takes from outside, in order
}

func (r *reading) wantsFiles() bool { return r.onFile != nil }

func (r *reading) reads(path string) error {
	if r.onFile != nil {
		r.onFile(path)
	}
	return nil
}

// wantsVariables spares Ruby the search where no message can come of it.
func (s *server) wantsVariables() bool { return s.checked != nil || !s.asked }

func (r *reading) takes(names []string) error {
	for _, name := range names {
		if !slices.Contains(r.taken, name) {
			r.taken = append(r.taken, name)
		}
	}
	return nil
}

// unset returns the variables that the script takes and was not given.
func (r *reading) unset(given map[string]string) (names []string) {
	for _, name := range r.taken {
		if _, isGiven := given[name]; !isGiven {
			names = append(names, name)
		}
	}
	return names
}

// checkAllTaken fails for a variable that was given and is never read. Its name may be a slip for that of a switch.
func checkAllTaken(script string, given map[string]string, taken []string) error {
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if slices.Contains(taken, name) {
			continue
		}
		known := slices.Compact(slices.Sorted(slices.Values(taken)))
		if len(known) == 0 {
			return fmt.Errorf("%s reads no variable, so it never reads %q; leave out that --rd", script, name)
		}
		return fmt.Errorf("%s never reads the variable %q; correct that --rd, or leave it out. It reads %s", script, name, text.Some(known, 40))
	}
	return nil
}

// noRule is the error for a script that has output nothing. If it has asked questions, it may output only what it finds to be wrong.
func (s *server) noRule(unset []string, flag string) error {
	what := "ran no rule"
	if s.asked {
		what = "reported nothing, but may have its rules switched off"
	}
	if unset == nil {
		return fmt.Errorf("%s %s", s.program.path, what)
	}
	return fmt.Errorf("%s %s: it reads variables that are not set: %s; set them with %s NAME=VALUE", s.program.path, what,
		strings.Join(unset, ", "), flag)
}
