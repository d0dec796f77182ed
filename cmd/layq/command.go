package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/cmd/layq/internal/watch"
	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/format/lyp"
	"github.com/layq/layq/internal/saved"
)

// A command is one of layq's verbs, with its help page.
type command struct {
	name     string
	args     string   // as "FILE X Y"
	summary  string   // a line for the list of commands
	details  string   // optional, for the help page
	examples []string // at least one
	flags    []cli.Flag
	// copiesLayout is set if the command writes what it reads, and so needs properties, spines and the styles of labels.
	copiesLayout bool
	// run returns nil, errFound, or an error of one line. Results go to standard output, and all else through notef.
	run func(*call) error
}

// commands are sorted by name.
var commands []*command

func register(c command) {
	commands = append(commands, &c)
	slices.SortFunc(commands, func(a, b *command) int { return strings.Compare(a.name, b.name) })
}

// A call is one run of a command: its flags, its other arguments, and a context that Ctrl-C ends.
type call struct {
	*cli.Context
	ctx     context.Context
	args    []string
	command *command
	// deckNames are layer names that --layer takes beside those of the file and of --lyp.
	deckNames lyp.Properties
	// needsProperties is set if the call names instances, or once a script, which may ask for them, is to run.
	needsProperties bool
	// eachTop is set if a file may have several top cells, none of which is named.
	eachTop bool
	// warnings are those that [call.warnf] has printed.
	warnings []string
	started  time.Time

	guard *saved.Guard // of the saved indexes that are mapped, or nil
	cache *drc.Cache   // that the check uses, or nil
	// With --watch:
	files       *watch.Files
	cacheFolder string // a temporary one, if there is no --cache
}

// wantArgs returns a usage error unless the number of arguments is one of counts.
func (c *call) wantArgs(counts ...int) error {
	if slices.Contains(counts, len(c.args)) {
		return nil
	}
	given := "nothing"
	if len(c.args) > 0 {
		given = fmt.Sprintf("%q", strings.Join(c.args, " "))
	}
	return fmt.Errorf("%s takes %s, but was given %s; for example: %s", c.command.name, c.command.args, given, c.command.examples[0])
}

func run(ctx context.Context, args []string) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error, please report it with the command and the file: %v", fault)
		}
	}()
	args, err = normalize(args)
	if err != nil {
		return err
	}
	// Package cli drops the errors of writing help, so it writes to memory.
	var help bytes.Buffer
	app := newApp()
	app.Writer = &help
	err = app.RunContext(ctx, append([]string{"layq"}, args...))
	if err == nil {
		_, err = help.WriteTo(os.Stdout)
	}
	return err
}

func newApp() *cli.App {
	app := &cli.App{
		Name:      "layq",
		Usage:     "region queries and design-rule checks on chip layouts",
		UsageText: "layq COMMAND FILE ARGS...\nlayq help COMMAND",
		Description: "FILE is GDSII or OASIS, plain or compressed, or a saved index. Coordinates are\n" +
			"micrometres, and flags may stand anywhere. The exit status is 0 when done and\n" +
			"clean, 1 for violations or differences, and 2 for anything else.\n\n" +
			"Examples:\n  layq info chip.gds\n  layq window chip.gds 0 0 10 10 --layer 68/20",
		Version:                   fullVersion(),
		HideHelpCommand:           true,
		DisableSliceFlagSeparator: true,
		ExitErrHandler:            func(*cli.Context, error) {},
	}
	for _, c := range commands {
		app.Commands = append(app.Commands, &cli.Command{
			Name:            c.name,
			Usage:           c.summary,
			UsageText:       "layq " + c.name + " " + c.args + " [flags]",
			Description:     strings.TrimSpace(c.details + "\n\nExamples:\n  " + strings.Join(c.examples, "\n  ")),
			Flags:           c.flags,
			HideHelpCommand: true,
			Action:          c.start,
			OnUsageError: func(_ *cli.Context, err error, _ bool) error {
				return fmt.Errorf("%s; see layq help %s", strings.NewReplacer("flag -", "--", ": parse error", "").Replace(err.Error()), c.name)
			},
		})
	}
	return app
}

func (c *command) start(flags *cli.Context) error {
	if flags.IsSet("threads") {
		n := flags.Int("threads")
		if n < 1 || n > mostThreads {
			return fmt.Errorf("--threads must be from 1 to %d, not %d", mostThreads, n)
		}
		runtime.GOMAXPROCS(n)
	}
	setting, gigabytes := "LAYQ_MEMORY", os.Getenv("LAYQ_MEMORY")
	if flags.IsSet("memory") {
		setting, gigabytes = "--memory", cmp.Or(flags.String("memory"), " ")
	}
	if err := capMemory(setting, gigabytes); err != nil {
		return err
	}
	return c.run(&call{Context: flags, ctx: flags.Context, args: flags.Args().Slice(), command: c, started: time.Now()})
}
