//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// Each command opens the index, and then waits on a pipe. It gets its answer only once the index has been cut.
func TestAnIndexThatIsCutInUseIsAnError(t *testing.T) {
	const rule = "layer(68,20).space(0.14)"
	folder := t.TempDir()
	index, pipe, known := filepath.Join(folder, "demo.lqx"), filepath.Join(folder, "pipe"), filepath.Join(folder, "known.json")
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	const demo = "../../testdata/layouts/demo.gds"
	must(syscall.Mkfifo(pipe, 0o600))
	must(exec.CommandContext(t.Context(), "layq", "drc", demo, "-e", rule, "--report", known, "--exit-zero").Run())
	output := filepath.Join(folder, "out.png")
	for _, run := range []struct {
		args  []string
		piped string
	}{
		{[]string{"drc", index, "-e", rule, "--waive", pipe}, known},
		{[]string{"render", index, "--layer", "*", "--markers", pipe, "-o", output}, known},
		{[]string{"diff", index, pipe}, "../../testdata/layouts/demo-clean.gds"},
	} {
		must(exec.CommandContext(t.Context(), "layq", "index", demo, "-o", index).Run())
		layq, said := exec.CommandContext(t.Context(), "layq", run.args...), new(strings.Builder)
		layq.Stdout, layq.Stderr = said, said
		must(layq.Start())
		content, err := os.ReadFile(run.piped)
		must(err)
		writer, err := os.OpenFile(pipe, os.O_WRONLY, 0) // which waits for the reader
		must(err)
		must(os.Truncate(index, 0))
		_, err = writer.Write(content)
		must(err)
		must(writer.Close())
		_ = layq.Wait() // its status is checked below
		oneLine := regexp.MustCompile(`^layq: .*demo\.lqx.*cut short or written over while in use.*\n$`)
		if _, err := os.Stat(output); layq.ProcessState.ExitCode() != exitFailed || !oneLine.MatchString(said.String()) || err == nil {
			t.Errorf("%s ended with %v, and said: %s", run.args[0], layq.ProcessState, said)
		}
	}
}
