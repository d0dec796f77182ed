// Package promise compares the code with the listings in the folder api, which say
// what users may rely on.
package promise

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// Keep fails t unless the file at path lists exactly the lines that are offered now.
// With UPDATE_API set it adds those that are new. It never takes one away.
func Keep(t testing.TB, path string, offered []string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	if broken := without(promised, offered); broken != nil {
		t.Errorf("%s promises what has been removed or changed; restore it, and add the new form beside it:\n%s", path,
			strings.Join(broken, "\n"))
	}
	switch added := without(offered, promised); {
	case added == nil:
	case os.Getenv("UPDATE_API") == "":
		t.Errorf("%s lacks these; hide them, or promise them for good with `make api`:\n%s", path, strings.Join(added, "\n"))
	default:
		all := slices.Compact(slices.Sorted(slices.Values(append(promised, added...))))
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Error(err)
		}
	}
}

func without(lines, others []string) (rest []string) {
	for _, line := range lines {
		if !slices.Contains(others, line) {
			rest = append(rest, line)
		}
	}
	return rest
}
