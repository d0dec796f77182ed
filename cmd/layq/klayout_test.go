//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/layq/layq/internal/testkit/tools"
)

// TestKLayoutScripts runs testdata/klayout, as TestCheckScripts does its folder. There klayout is layq under that name.
func TestKLayoutScripts(t *testing.T) {
	tools.Need(t, "ruby")
	testscript.Run(t, sketchScripts("testdata/klayout"))
}

func TestASignalLeavesNoReportAndNoProcess(t *testing.T) {
	tools.Need(t, "ruby")
	const script = `source($input); report("", "out.lyrdb"); input(68, 20).output("m1"); spawn("sleep", "600"); puts "waiting"; sleep`
	demo, _ := filepath.Abs("../../testdata/layouts/demo.gds")
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			layq := exec.CommandContext(t.Context(), "layq", "klayout", "-b", "-r", "wait.drc", "-rd", "input="+demo)
			layq.Dir = t.TempDir()
			log, err := layq.StdoutPipe()
			for _, step := range []func() error{
				func() error { return os.WriteFile(filepath.Join(layq.Dir, "wait.drc"), []byte(script), 0o600) },
				layq.Start,
				func() error { _, err := bufio.NewReader(log).ReadString('\n'); return err },
				func() error { return layq.Process.Signal(signal) },
				func() error { _, err := io.ReadAll(log); return err }, // it ends when layq, Ruby and sleep all have
			} {
				if err == nil {
					err = step()
				}
			}
			if files, _ := os.ReadDir(layq.Dir); err != nil || layq.Wait() == nil || len(files) != 1 {
				t.Errorf("got %v, %v and the files %v", err, layq.ProcessState, files)
			}
		})
	}
}
