package script_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/layq/layq/drc/script"
)

func TestPlacesAreThoseOfEachFile(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		folder := t.TempDir()
		for name, text := range map[string]string{
			"main.drc":  "# a remark\n# %include inner.drc\nputs <<~TEXT, __LINE__, :__FILE__\n__FILE__ µ #{File.basename __FILE__}\nTEXT\n",
			"inner.drc": "\n\n\nputs \"µ __LINE__ #{__LINE__}\", '__FILE__', File.basename(__FILE__)\n",
		} {
			if err := os.WriteFile(filepath.Join(folder, name), []byte(strings.ReplaceAll(text, "\n", end)), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		const want = "µ __LINE__ 4\n__FILE__\ninner.drc\n__FILE__ µ main.drc\n3\n__FILE__\n"
		if got := run(t, filepath.Join(folder, "main.drc"), script.Options{}); got != want {
			t.Errorf("lines that end in %q: got %q", end, got)
		}
	}
}
