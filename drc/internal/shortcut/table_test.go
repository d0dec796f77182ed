package shortcut

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestTheManualListsEachShortcut(t *testing.T) {
	page, err := os.ReadFile("../../../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range Table {
		if row := fmt.Sprintf("| %s | %s | %s |", entry.Name, entry.Claim, entry.Condition); !strings.Contains(string(page), row) {
			t.Errorf("docs/architecture.md lacks the row %s", row)
		}
	}
}
