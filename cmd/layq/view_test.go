//go:build unix

package main

import (
	"bufio"
	"errors"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestViewServesUntilInterrupted(t *testing.T) {
	const demo = "../../testdata/layouts/demo.gds"
	folder := t.TempDir()
	index, deck, markers := filepath.Join(folder, "demo.lqx"), filepath.Join(folder, "li.star"), filepath.Join(folder, "demo.lyrdb")
	if err := os.WriteFile(deck, []byte(`rule("li.3", "li1 spacing", layer(67, 20).space(0.17))`), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, args := range [][]string{{"index", demo, "-o", index}, {"drc", demo, "--deck", deck, "--report", markers, "--exit-zero"}} {
		if output, err := exec.CommandContext(t.Context(), "layq", args...).CombinedOutput(); err != nil {
			t.Fatalf("%s: %s", err, output)
		}
	}
	for want, args := range map[string][]string{
		"in 13 top cells":             {"../../testdata/layouts/library.gds", "--deck", deck},
		`"report":null`:               {demo},
		`"name":"spare","first":0`:    {demo, "--deck", deck, "--layer", "68/20"},
		"demo.lyrdb holds 4 markers.": {index, "--markers", markers},
	} {
		view := exec.CommandContext(t.Context(), "layq", append([]string{"view"}, args...)...)
		stdout, _ := view.StdoutPipe()
		if err := view.Start(); err != nil {
			t.Fatal(err)
		}
		address, _ := bufio.NewReader(stdout).ReadString('\n')
		found := regexp.MustCompile(`^(http://127\.0\.0\.1:(\d+)/\w{26}/)\n$`).FindStringSubmatch(address)
		if found == nil {
			t.Fatalf("%v printed %q", args, address)
		}
		if chip := fetch(t, found[1]+"chip"); !strings.Contains(chip, want) {
			t.Errorf("%v serves %s, without %s", args, chip, want)
		}
		if output, _ := exec.CommandContext(t.Context(), "layq", "view", demo, "--port",
			found[2]).CombinedOutput(); !strings.Contains(string(output), "already in use") {
			t.Errorf("a second viewer on the port said %s", output)
		}
		if err := errors.Join(view.Process.Signal(os.Interrupt), view.Wait()); err != nil {
			t.Errorf("%v ended with %v", args, err)
		}
	}
}

func fetch(t *testing.T, address string) string {
	t.Helper()
	response, err := http.Get(address)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return string(body)
}
