//go:build unix

package main

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// Each command opens the index, and is kept waiting until that has been cut.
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
	windows := filepath.Join(folder, "windows.txt")
	must(os.WriteFile(windows, []byte(strings.Repeat("0 0 99 99\n", 1000)), 0o600))
	oneLine := regexp.MustCompile(`^layq: .*demo\.lqx.*cut short or written over while in use.*\n$`)

	// These map the index, and wait until their first rows are taken.
	for _, args := range [][]string{{"window", index, "--batch", windows}, {"nearest", index, "0", "0", "-k", "99999", "--format", "jsonl"}} {
		must(exec.CommandContext(t.Context(), "layq", "index", demo, "-o", index).Run())
		layq, said := exec.CommandContext(t.Context(), "layq", args...), new(strings.Builder)
		rows, err := layq.StdoutPipe()
		layq.Stderr = said
		must(errors.Join(err, layq.Start()))
		_, err = rows.Read(make([]byte, 1))
		must(errors.Join(err, os.Truncate(index, 0)))
		_, err = io.Copy(io.Discard, rows)
		must(err)
		if layq.Wait() == nil || layq.ProcessState.ExitCode() != exitFailed || !oneLine.MatchString(said.String()) {
			t.Errorf("%s ended with %v, and said: %s", args[0], layq.ProcessState, said)
		}
	}

	// These copy from it, and wait for another input from a pipe.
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
		if _, err := os.Stat(output); layq.ProcessState.ExitCode() != exitFailed || !oneLine.MatchString(said.String()) || err == nil {
			t.Errorf("%s ended with %v, and said: %s", run.args[0], layq.ProcessState, said)
		}
	}
}
