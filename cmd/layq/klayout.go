package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/layq/layq/drc/script"
)

func init() {
	register(command{
		name: "klayout", args: "-b -r SCRIPT [-rd NAME=VALUE]...", summary: "run a KLayout DRC script, with KLayout's own command line",
		details: "It takes -b, -z, -zz, -nc, -rx, -n TECH, -r SCRIPT, -rd NAME=VALUE, -v and a layout.\n" +
			"So does layq when it is run through a link named klayout. The exit status is\n" +
			"KLayout's: 0 with or without violations, 1 after an error, or what the script gave\n" +
			"to exit. What is not supported goes to the program that LAYQ_KLAYOUT names, if\n" +
			"that is set. LAYQ_CACHE, LAYQ_CACHE_SIZE, LAYQ_MEMORY and LAYQ_PLAIN=1 do what\n" +
			"--cache, --cache-size, --memory and --plain do for drc.",
		examples: []string{"layq klayout -b -r sky130A_mr.drc -rd input=chip.gds -rd report=chip.lyrdb -rd beol=true"},
		run: func(*call) error {
			return errors.New("klayout must be the first word, as in: layq klayout -b -r deck.drc")
		},
	})
}

// klayoutArgs returns the arguments that are in KLayout's syntax, if layq was called in its place.
func klayoutArgs(line []string) (args []string, inItsPlace bool) {
	if strings.TrimSuffix(filepath.Base(line[0]), ".exe") == "klayout" {
		return line[1:], true
	}
	if len(line) < 2 || line[1] != "klayout" || slices.Equal(line[2:], []string{"--help"}) || slices.Equal(line[2:], []string{"-h"}) {
		return nil, false
	}
	return line[2:], true
}

// A klayoutCall is a command line in KLayout's syntax.
type klayoutCall struct {
	script, layout string
	variables      map[string]string
	batch, version bool
}

// notSupported is an error that LAYQ_KLAYOUT answers.
type notSupported string

func (n notSupported) Error() string { return "not supported: " + string(n) }
func (notSupported) Unwrap() error   { return errors.ErrUnsupported }

func parseKLayout(args []string) (k klayoutCall, err error) {
	if view := viewCommand(args); view != "" {
		return k, notSupported("KLayout's marker browser; to see the markers, run: " + view)
	}
	k.variables = map[string]string{}
	for i := 0; i < len(args) && !k.version; i++ {
		switch arg := args[i]; {
		case arg == "-v":
			k.version = true
		case arg == "-b" || arg == "-z" || arg == "-zz":
			k.batch = true
		case arg == "-nc" || arg == "-rx":
		case slices.Contains([]string{"-r", "-rd", "-n"}, arg) && i+1 == len(args):
			return k, fmt.Errorf("%s needs a value; see layq help klayout", arg)
		case arg == "-n": // layq has no technologies, and a script that asks for one is not supported
			i++
		case arg == "-rd":
			i++
			name, value, _ := strings.Cut(args[i], "=")
			k.variables[name] = value
		case arg == "-r" && k.script == "":
			i++
			k.script = args[i]
		case arg == "-r":
			return k, notSupported("a second script")
		case strings.HasPrefix(arg, "-"):
			return k, notSupported("KLayout's flag " + arg)
		case k.layout == "":
			k.layout = arg
		default:
			return k, notSupported("a second layout on the command line")
		}
	}
	switch {
	case k.version:
	case !k.batch:
		err = notSupported("KLayout's window; for a DRC script give -b -r SCRIPT, and to look at a layout use layq view")
	case k.script == "":
		err = notSupported("a call without -r SCRIPT")
	case !slices.Contains([]string{".drc", ".lydrc", ".lym", ".rb"}, strings.ToLower(filepath.Ext(k.script))):
		err = notSupported(k.script + " is no Ruby script, whose name ends in .drc, .lydrc, .lym or .rb")
	}
	return k, err
}

// viewCommand returns layq's command for a call that opens a layout with -m REPORT, or "" for any other call.
func viewCommand(args []string) string {
	values, layout := map[string]string{}, "FILE"
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case slices.Contains([]string{"-m", "-l", "-r", "-rd", "-n", "-nn", "-c"}, arg) && i+1 < len(args):
			i++
			values[arg] = args[i]
		case !strings.HasPrefix(arg, "-") && layout == "FILE":
			layout = arg
		}
	}
	if values["-m"] == "" || values["-r"] != "" {
		return ""
	}
	words := []string{"layq", "view", layout, "--markers", values["-m"]}
	if values["-l"] != "" {
		words = append(words, "--lyp", values["-l"])
	}
	return strings.Join(words, " ")
}

// runAsKLayout returns the exit status.
func runAsKLayout(ctx context.Context, args []string) int {
	status, err := runScript(ctx, args)
	err = causeOf(ctx, err)
	if klayout := os.Getenv("LAYQ_KLAYOUT"); klayout != "" && errors.Is(err, errors.ErrUnsupported) {
		notef("%v; handing the run to %s", err, klayout)
		status, err = handOver(ctx, klayout, args)
	}
	switch {
	case errors.Is(err, context.Canceled):
		notef("ERROR: interrupted")
	case errors.Is(err, errors.ErrUnsupported):
		notef("ERROR: %v; set LAYQ_KLAYOUT to KLayout's path to have it run such calls", err)
	case err != nil:
		notef("ERROR: %v", err)
	default:
		return status
	}
	return 1
}

func runScript(ctx context.Context, args []string) (status int, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error, please report it with the command and the files: %v", fault)
		}
	}()
	k, err := parseKLayout(args)
	if err != nil {
		return 0, err
	}
	if k.version {
		_, err := fmt.Println(script.VersionLine())
		return 0, err
	}
	if err := capMemory("LAYQ_MEMORY", os.Getenv("LAYQ_MEMORY")); err != nil {
		return 0, err
	}
	s, err := script.Open(k.script)
	if err != nil {
		return 0, err
	}
	cache, plain, err := reuseOfEnvironment()
	if err != nil {
		return 0, err
	}
	defer closeCache(cache)
	bar := newProgress("checking")
	progress := bar.set
	if bar == nil {
		beat := startHeartbeat(heartbeatPeriod, func(line string) { notef("%s", line) })
		defer beat.stop()
		progress = beat.set
	}
	status, err = s.Run(ctx, script.Options{
		Variables: k.variables, Layout: k.layout, Stdout: os.Stdout, Stderr: os.Stderr, Progress: progress, Cache: cache, Plain: plain,
		Warn: func(warning string) { notef("warning: %s", warning) },
	})
	bar.clear()
	if err == nil && cache != nil {
		notef("%s", reuseLines(cache)[0])
	}
	return status, err
}

// handOver has KLayout do the whole run.
func handOver(ctx context.Context, program string, args []string) (int, error) {
	// Should the variable lead back to layq, that one does not hand over again.
	if err := os.Unsetenv("LAYQ_KLAYOUT"); err != nil {
		return 0, err
	}
	klayout := exec.CommandContext(ctx, program, args...)
	klayout.Stdin, klayout.Stdout, klayout.Stderr = os.Stdin, os.Stdout, os.Stderr
	err := klayout.Run()
	if state := klayout.ProcessState; state != nil && state.Exited() {
		return state.ExitCode(), nil
	}
	return 0, cmp.Or(ctx.Err(), fmt.Errorf("LAYQ_KLAYOUT: %w", err))
}
