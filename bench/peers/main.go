// Peers races layq against Boost.Geometry, KLayout and itself, on a layout or on a generated chip.
// Both sides must give the same answers before any ratio is printed. From the root of the repository:
//
//	go run ./bench/peers [flags] RACE [LAYOUT]
package main

import (
	"cmp"
	"context"
	"embed"
	"flag"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/layq/layq"
	"github.com/layq/layq/internal/testkit/demochip"
	"github.com/layq/layq/layout"
)

//go:embed scripts
var scripts embed.FS

// races holds each comparison, with the programs that it needs.
var races = map[string]struct {
	run   func(*track, context.Context) error
	needs []string
}{
	"index":   {(*track).raceIndex, []string{"g++"}},
	"window":  {(*track).raceWindows, []string{"klayout"}},
	"library": {(*track).raceLibrary, []string{"klayout"}},
	"drc":     {(*track).raceDRC, []string{"klayout"}},
	"script":  {(*track).raceScript, []string{"klayout", "time"}},
	"fill":    {(*track).raceFill, []string{"klayout", "time"}},
	"release": {(*track).raceRelease, []string{"git", "time"}},
	"cores":   {(*track).raceCores, []string{"time"}},
	"convert": {(*track).raceConversion, []string{"klayout", "time"}},
	"recheck": {(*track).raceRecheck, nil},
	"live":    {(*track).raceLive, nil},
	"slanted": {(*track).raceSlanted, nil},
	"repeats": {(*track).raceRepeats, nil},
}

// remedies say how to get each program.
var remedies = map[string]string{
	"g++":     "install a C++ compiler and Boost's headers; on Debian or Ubuntu: apt-get install g++ libboost-dev",
	"klayout": "install KLayout from https://www.klayout.de; on Debian or Ubuntu: apt-get install klayout",
	"git":     "install git",
	"time":    "install GNU time; on Debian or Ubuntu: apt-get install time",
}

// A track is what both sides of a race share.
type track struct {
	path        string // absolute, since KLayout takes other paths as beside the layout
	name        string // of the layout, in a table
	work        string // likewise, of a script
	commit      string // of an earlier layq
	klayoutName string // with its release
	rows        []string
	top         *layout.Cell
	layer       string
	deck        string
	variables   []string // of a script, as NAME=VALUE
	runs        int
	folder      string // scratch, which holds a copy of scripts/
	out         io.Writer
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "peers:", err)
		os.Exit(2)
	}
}

func run(ctx context.Context, args []string, out io.Writer) (err error) {
	t, flags := &track{out: out}, flag.NewFlagSet("peers", flag.ExitOnError)
	blocks := flags.Int("blocks", 1, "without a layout, generate `N` blocks of about a million shapes each")
	top := flags.String("top", "", "start from `CELL`; needed if there are several top cells")
	flags.StringVar(&t.layer, "layer", "", "race the indexes on layer `L/D`, or edit it (default: the one with most shapes)")
	flags.StringVar(&t.deck, "deck", "", "the `SCRIPT` to race, the process to fill with, or the deck to check again")
	flags.Func("rd", "set a variable of the script, as `NAME=VALUE`; may repeat", func(variable string) error {
		t.variables = append(t.variables, variable)
		return nil
	})
	flags.IntVar(&t.runs, "runs", 3, "take the least time of `N` runs")
	flags.StringVar(&t.commit, "commit", "", "the `COMMIT` of the earlier layq, for the race release")
	flags.StringVar(&t.name, "name", "", "call the layout `NAME` in the table (default: its top cell)")
	flags.StringVar(&t.work, "work", "", "call the deck `NAME` in the table (default: its file)")
	page := flags.String("write", "", "put the results into the race's table in `PAGE`")
	_ = flags.Parse(args) // it exits on an error
	race, known := races[flags.Arg(0)]
	if !known || flags.NArg() > 2 || t.runs < 1 {
		return fmt.Errorf("usage: go run ./bench/peers [flags] %s [LAYOUT]", strings.Join(slices.Sorted(maps.Keys(races)), "|"))
	}
	for _, program := range race.needs {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("%s is not on the PATH; %s", program, remedies[program])
		}
	}
	if slices.Contains(race.needs, "klayout") {
		t.klayoutName, err = klayoutRelease(ctx)
		if err != nil {
			return err
		}
	}
	t.folder, err = os.MkdirTemp("", "layq-peers")
	if err != nil {
		return err
	}
	defer os.RemoveAll(t.folder)
	if err := os.CopyFS(t.folder, scripts); err != nil {
		return err
	}
	if flags.NArg() == 2 {
		t.path, err = filepath.Abs(flags.Arg(1))
	} else {
		t.path, err = t.generate(ctx, "chip.gds", func() (*layout.Layout, error) { return demochip.Chip(*blocks) })
	}
	if err != nil {
		return err
	}
	chip, err := layq.Open(ctx, t.path, layq.Top(*top))
	if err != nil {
		return err
	}
	defer chip.Close()
	t.top = chip.Cell
	if t.top.Extent().Empty() {
		return fmt.Errorf("%s: cell %q is empty", t.path, t.top.Name())
	}
	t.name, t.work = cmp.Or(t.name, t.top.Name()), cmp.Or(t.work, filepath.Base(cmp.Or(t.deck, "sky130")))
	if err := race.run(t, ctx); err != nil || *page == "" {
		return err
	}
	return writeRows(ctx, *page, flags.Arg(0), t.rows)
}

func (t *track) file(name string) string { return filepath.Join(t.folder, filepath.FromSlash(name)) }

// generate writes a layout into the scratch folder, and returns its path.
func (t *track) generate(ctx context.Context, name string, draw func() (*layout.Layout, error)) (string, error) {
	l, err := draw()
	if err != nil {
		return "", err
	}
	return t.file(name), layq.Write(ctx, t.file(name), l)
}

// least returns the seconds that the quickest of some runs took.
func least(runs int, step func()) float64 {
	best := math.Inf(1)
	for range runs {
		start := time.Now()
		step()
		best = min(best, time.Since(start).Seconds())
	}
	return best
}
