package script_test

import (
	"os"
	"strings"
	"testing"

	"github.com/layq/layq/drc/script"
)

func TestTheManualListsAllThatIsLacking(t *testing.T) {
	t.Parallel()
	table := run(t, "testdata/lacking.drc", script.Options{Variables: map[string]string{"input": generated(t, 1)}})
	manual, err := os.ReadFile("../../docs/scripts.md")
	if err != nil {
		t.Fatal(err)
	}
	if strings.Count(table, "\n") != 5 || !strings.Contains(string(manual), "|---|---|\n"+table+"\n") {
		t.Errorf("docs/scripts.md must have these rows:\n%s", table)
	}
}
