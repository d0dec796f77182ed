//go:build unix

package main

import (
	"bufio"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/layq/layq/internal/testkit/tools"
)

// A watcher is layq --watch, at work in a folder that has the files chip.gds and rules.star.
type watcher struct {
	*testing.T
	folder string
	output *bufio.Scanner
}

const (
	narrowWire = "cell top\nbox 1/0 0 0 100 1000\nbox 1/0 5000 0 6000 1000\n"
	otherFault = "cell top\nbox 1/0 0 0 300 1000\nbox 1/0 5000 0 5100 1000\n"
	waiting    = "waiting for the next save"
)

func startWatcher(t *testing.T, command string) *watcher {
	return watchDeck(t, command, "rules.star", map[string]string{"rules.star": `rule("thin", "too narrow", layer(1, 0).width(0.2))`})
}

func watchDeck(t *testing.T, command, deck string, files map[string]string) *watcher {
	t.Parallel()
	w := &watcher{T: t, folder: t.TempDir()}
	w.save("chip.gds", w.layout(narrowWire))
	for name, content := range files {
		w.save(name, content)
	}

	ctx, stop := context.WithTimeout(context.Background(), time.Minute)
	layq := exec.CommandContext(ctx, "layq", command, "chip.gds", "--watch")
	if deck != "" {
		layq.Args = append(layq.Args, "--deck", deck)
	}
	output, err := layq.StdoutPipe()
	w.check(err)
	temporary := t.TempDir()
	layq.Dir, layq.Env, layq.Stderr, w.output = w.folder, append(os.Environ(), "TMPDIR="+temporary), layq.Stdout, bufio.NewScanner(output)
	layq.Cancel = func() error { return layq.Process.Signal(os.Interrupt) }
	w.check(layq.Start())
	t.Cleanup(func() {
		stop()
		_ = layq.Wait() // it was interrupted
		if left, _ := os.ReadDir(temporary); len(left) > 0 {
			t.Errorf("it left %v behind", left)
		}
	})
	return w
}

func (w *watcher) check(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

// layout returns the GDSII of a sketch.
func (w *watcher) layout(sketch string) string {
	base := filepath.Join(w.TempDir(), "drawn")
	w.check(os.WriteFile(base+".sketch", []byte(sketch), 0o600))
	w.check(drawSketch(base + ".sketch"))
	gds, err := os.ReadFile(base + ".gds")
	w.check(err)
	return string(gds)
}

func (w *watcher) save(name, content string) {
	w.check(os.WriteFile(filepath.Join(w.folder, name), []byte(content), 0o600))
}

// round returns what is printed until layq waits again. That must fit a pattern.
func (w *watcher) round(pattern string) string {
	w.Helper()
	var printed strings.Builder
	for !strings.Contains(printed.String(), waiting) && w.output.Scan() {
		printed.WriteString(w.output.Text() + "\n")
	}
	if !regexp.MustCompile("(?s)" + pattern).MatchString(printed.String()) {
		w.Fatalf("want %s, got:\n%s", pattern, &printed)
	}
	return printed.String()
}

func TestWatchPrintsWhatEachSaveChanges(t *testing.T) {
	w := startWatcher(t, "drc")
	w.round("Failed: 1 violation")

	w.save("chip.tmp", w.layout(otherFault))
	w.check(os.Rename(filepath.Join(w.folder, "chip.tmp"), filepath.Join(w.folder, "chip.gds")))
	w.round(`mended +thin +top +0,0 .*new +thin +top +5,0 .*1 new, 1 mended\.`)

	w.save("rules.star", `rule("thin", "too narrow", layer(1, 0).widht(0.2))`)
	if printed := w.round("rules.star:1.*widht"); strings.Contains(printed, "Clean") {
		t.Errorf("a broken deck gave a verdict:\n%s", printed)
	}
	w.save("rules.star", `rule("thin", "too narrow", layer(1, 0).width(0.1))`)
	w.round(`0 new, 1 mended\..*Clean`)
	w.save("chip.gds", w.layout(otherFault))
	w.round(`0 new, 0 mended\..*Reused 100%`)
}

func TestWatchSeesWhatAScriptReads(t *testing.T) {
	tools.Need(t, "ruby")
	w := watchDeck(t, "drc", "rules.drc", map[string]string{
		"limits.json": `{"width": 0.2}`, "scale.rb": "SCALE = 1", "more.rb": "MORE = 0", "less.txt": "0", "run.log": "",
		"rules.drc": `require 'json'; require_relative 'scale'; load 'more.rb'
			File.open('run.log', 'a') { _1.puts 'run' }; File.write('own.txt', '1'); File.read('own.txt')
			source($input); report('')
			limit = JSON.load_file('limits.json')['width'] * SCALE + MORE - open('less.txt', &:read).to_f
			input(1, 0).width(limit).output('thin')`,
	})
	w.round("Failed: 1 violation")
	for _, step := range [][3]string{
		{"limits.json", `{"width": 0.05}`, "0 new, 1 mended"}, {"scale.rb", "SCALE = 4", "1 new, 0 mended"},
		{"more.rb", "MORE = -0.1", "0 new, 1 mended"}, {"less.txt", "-0.1", "1 new, 0 mended"},
	} {
		w.save(step[0], step[1])
		w.round(step[2])
	}
}

func TestWatchWaitsOutASlowWriter(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells whether a file is open")
	}
	w := startWatcher(t, "drc")
	w.round("Failed: 1 violation")
	gds := w.layout(otherFault)
	file, err := os.Create(filepath.Join(w.folder, "chip.gds"))
	w.check(err)
	for _, half := range []string{gds[:len(gds)/2], gds[len(gds)/2:]} {
		_, err = file.WriteString(half)
		w.check(err)
		time.Sleep(600 * time.Millisecond)
	}
	w.check(file.Close())
	w.round(`1 new, 1 mended\.`)
}

func TestViewWatchServesTheLastSave(t *testing.T) {
	w := startWatcher(t, "view")
	address := regexp.MustCompile(`http://\S+`).FindString(w.round("http://"))
	for _, step := range []struct{ layout, want string }{
		{w.layout("cell top\nbox 1/0 0 0 300 1000\n"), "Clean"}, {"no layout", "Out of date: chip.gds"},
		{w.layout(otherFault), "Failed: 1 violation"},
	} {
		w.save("chip.gds", step.layout)
		w.round(waiting)
		if chip := fetch(t, address+"chip"); !strings.Contains(chip, step.want) {
			t.Errorf("it serves %s, without %s", chip, step.want)
		}
	}
}

func TestViewWatchDoubtsASaveFromItsFirstByte(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells whether a file is open")
	}
	w := watchDeck(t, "view", "", nil)
	address := regexp.MustCompile(`http://\S+`).FindString(w.round("http://"))
	gds := w.layout(otherFault)
	file, err := os.Create(filepath.Join(w.folder, "chip.gds"))
	w.check(err)
	_, err = file.WriteString(gds[:len(gds)/2])
	w.check(err)
	for !strings.Contains(fetch(t, address+"status"), `"pending"`) { // it fails once layq has timed out
		time.Sleep(10 * time.Millisecond)
	}
	w.check(file.Close())
	w.round(waiting)
	if status := fetch(t, address+"status"); !strings.Contains(status, `"failed","message":"Out of date: chip.gds`) {
		t.Errorf("after a truncated save, the status is %s", status)
	}
}
