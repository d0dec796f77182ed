package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	all, err := files()
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range all {
		if got, err := os.ReadFile(filepath.Join("../..", path)); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is behind the table of operations; run go generate ./drc/...", filepath.Join("drc", path))
		}
	}
}

func TestDecksCanGiveEveryArgument(t *testing.T) {
	for _, o := range op.All() {
		for _, slot := range front.Slots(o.Params) {
			if values(o.Name, slot) == "" {
				t.Errorf("%s: package front has no form for %s", o.Name, slot.Name)
			}
		}
	}
}

// If this fails for a new entry, give its method or its option a line in wording.go.
func TestCommentsSpeakOfTheGoMethods(t *testing.T) {
	forScripts := regexp.MustCompile(`\b[a-z]+_[a-z]+|\bscript\b[^-]|\bgiven [a-z]|; with an? `)
	for _, on := range front.Kinds {
		for _, o := range front.Operations(on) {
			for _, m := range methodsOf(o, on) {
				returns := m.returns()
				for param := range strings.SplitSeq(strings.Join(m.params, ", "), ", ") {
					if name, _, _ := strings.Cut(param, " "); !regexp.MustCompile(`\b` + name + `\b`).MatchString(returns) {
						t.Errorf("%s.%s: %q does not name the parameter %s", typeNames[on], m.name, returns, name)
					}
				}
				if odd := forScripts.FindString(regexp.MustCompile(`".*?"`).ReplaceAllString(returns, "")); odd != "" {
					t.Errorf("%s.%s: %q is for scripts, in %q", typeNames[on], m.name, odd, returns)
				}
				if comment := m.comment(); strings.Contains(comment, unexplained) || strings.Contains(comment, "():") {
					t.Errorf("an option is not explained in\n%s", comment)
				}
			}
		}
	}
}
