package text

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestOneLine(t *testing.T) {
	for given, want := range map[string]string{"a  b": "a  b", "too\r\n\t close\n": "too close"} {
		if got := OneLine(given); got != want {
			t.Errorf("%q gives %q", given, got)
		}
	}
}

func TestForms(t *testing.T) {
	for _, c := range []struct{ in, terminal, csv, json string }{
		{"a[3]", "a[3]", "a[3]", `"a[3]"`},
		{"\x1b[2J\n", `\x1b[2J\x0a`, `\x1b[2J\x0a`, `"\u001b[2J\u000a"`},
		{"caf\xe9\x9b\u202e", `café\x9b\u202e`, `café\x9b\u202e`, `"café\u009b\u202e"`},
		{`=1,"x"`, `=1,"x"`, `"'=1,""x"""`, `"=1,\"x\""`},
		{"-v", "-v", "'-v", `"-v"`},
	} {
		terminal, csv, json := Terminal(c.in), string(AppendCSV(nil, c.in)), string(AppendJSON(nil, c.in))
		if terminal != c.terminal || csv != c.csv || json != c.json {
			t.Errorf("%q gives %s, %s and %s", c.in, terminal, csv, json)
		}
	}
}

func FuzzText(f *testing.F) {
	f.Add("a\\\"\x00\u2028\U0001F600")
	f.Fuzz(func(t *testing.T, s string) {
		var back string
		if err := json.Unmarshal(AppendJSON(nil, s), &back); err != nil || utf8.ValidString(s) && back != s {
			t.Errorf("%q comes back from JSON as %q, %v", s, back, err)
		}
		if safe := Terminal(s); !utf8.ValidString(safe) || strings.ContainsFunc(safe, isControl) {
			t.Errorf("%q is shown as %q", s, safe)
		}
	})
}
