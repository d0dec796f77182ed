// Package tools finds the other programs that some tests need.
package tools

import (
	"os"
	"os/exec"
	"testing"
)

// Need returns the path of a program. Without it the test is skipped, or if LAYQ_NEED_TOOLS is set fails.
func Need(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil && os.Getenv("LAYQ_NEED_TOOLS") != "" {
		t.Fatalf("%s is not on the PATH", program)
	} else if err != nil {
		t.Skipf("skipping %s: %s is not on the PATH", t.Name(), program)
	}
	return path
}
