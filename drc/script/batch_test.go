package script_test

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/layq/layq/drc/script"
	"github.com/layq/layq/internal/testkit/tools"
)

// A call like an earlier one is queued. Its error must still be the first that counts, and name its own line.
func TestAQueuedErrorNamesItsLine(t *testing.T) {
	tools.Need(t, "ruby")
	const start = "source($input); report('', $report); a = input(1, 0); a.output('a')\n" +
		"def read(filter) = input(filter)\n"
	input := generated(t, 1)
	for _, c := range []struct {
		text, want  string
		unsupported bool
	}{
		{"begin; input('5-3'); rescue Exception; end", `µ.drc:3: not supported: the layer filter "5-3"`, true},
		{"input('5-3')\nraise 'later'", "µ.drc:3: not supported", true},
		{"input('5-3')\n9999.times { a = a.sized(1) }", "µ.drc:3: not supported", true},
		{"\nread('5-3')\nexit", "µ.drc:2: not supported.*; reached from .*µ.drc:4", true},
		{"polygon_layer.moved(1e6, 0)\na.moved(1e6, 0).moved(1e6, 0).moved(1e6, 0)\na.count", "µ.drc:4: not supported.* reaches over", true},
	} {
		folder := t.TempDir()
		path, report := filepath.Join(folder, "µ.drc"), filepath.Join(folder, "out.lyrdb")
		if err := os.WriteFile(path, []byte(start+c.text), 0o600); err != nil {
			t.Fatal(err)
		}
		s, err := script.Open(path)
		if err == nil {
			_, err = s.Run(t.Context(), script.Options{Variables: map[string]string{"input": input, "report": report}})
		}
		if err == nil || !regexp.MustCompile(c.want).MatchString(err.Error()) || errors.Is(err, errors.ErrUnsupported) != c.unsupported {
			t.Errorf("%q: got %v", c.text, err)
		}
		if _, err := os.Stat(report); err == nil {
			t.Errorf("%q wrote its report", c.text)
		}
	}
}
