package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"layq": main, "klayout": main}) }

// TestScripts runs testdata/script. There $LAYOUTS is the folder of generated
// layouts, and "status N layq ARGS..." runs layq and checks its exit status.
func TestScripts(t *testing.T) {
	layouts, err := filepath.Abs("../../testdata/layouts")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: os.Getenv("UPDATE_SCRIPTS") != "",
		Setup: func(env *testscript.Env) error {
			env.Setenv("LAYOUTS", layouts)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": wantStatus},
	})
}

func wantStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARGS...")
	}
	status, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func TestEveryCommandHasAnExampleThatParses(t *testing.T) {
	for _, c := range commands {
		if len(c.examples) == 0 || c.summary == "" {
			t.Errorf("%s lacks an example or a summary", c.name)
		}
		for _, example := range c.examples {
			_, line, _ := strings.Cut(example, "layq ")
			line, _, _ = strings.Cut(line, " | ")
			_, err := normalize(strings.Fields(line))
			if args, inItsPlace := klayoutArgs(strings.Fields(example)); inItsPlace {
				_, err = parseKLayout(args)
			}
			if err != nil {
				t.Errorf("%s: %v", example, err)
			}
		}
	}
}
