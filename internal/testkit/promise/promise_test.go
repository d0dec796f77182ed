package promise

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type spy struct {
	testing.TB
	failed bool
}

func (s *spy) Errorf(string, ...any) { s.failed = true }

func TestAListingOnlyGrows(t *testing.T) {
	for _, c := range []struct {
		offered, update string
		fails           bool
		after           string
	}{
		{"c a", "", false, "a\nc\n"},
		{"a", "", true, "a\nc\n"},
		{"a", "1", true, "a\nc\n"},
		{"a b c", "", true, "a\nc\n"},
		{"a b c", "1", false, "a\nb\nc\n"},
		{"a b", "1", true, "a\nb\nc\n"},
	} {
		path := filepath.Join(t.TempDir(), "listing.txt")
		if err := os.WriteFile(path, []byte("a\nc\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		t.Setenv("UPDATE_API", c.update)
		s := &spy{TB: t}
		Keep(s, path, strings.Fields(c.offered))
		if after, _ := os.ReadFile(path); s.failed != c.fails || string(after) != c.after {
			t.Errorf("%+v: failed is %v, and the listing %q", c, s.failed, after)
		}
	}
}
