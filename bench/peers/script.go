package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/internal/text"
)

// raceScript runs a KLayout script through one command line in both programs, in the mode that the script chooses.
func (t *track) raceScript(ctx context.Context) error {
	if t.deck == "" {
		return errors.New("name the script with -deck FILE")
	}
	if err := t.buildLayq(ctx); err != nil {
		return err
	}
	ours, err := t.runScript(ctx, t.runs, t.file("layq.exe"), "klayout")
	if err != nil {
		return err
	}
	theirs, err := t.runScript(ctx, 1, "klayout")
	if err != nil {
		return err
	}
	if err := sameRulesViolated(theirs.outcome, ours.outcome); err != nil {
		return err
	}
	fmt.Fprintf(t.out, "%s: both agree on the violated rules; layq has %s\n", t.top.Name(), text.Count(ours.outcome.Violations(), "marker"))
	t.printRatio(filepath.Base(t.deck), "KLayout", theirs.seconds, ours.seconds)
	fmt.Fprintf(t.out, "%-16s %6.1fx   layq %d MB, KLayout %d MB\n", "memory", float64(theirs.kilobytes)/float64(ours.kilobytes),
		ours.kilobytes>>10, theirs.kilobytes>>10)
	return nil
}

// A scriptRun is what one side's whole process took and found.
type scriptRun struct {
	seconds   float64
	kilobytes int
	outcome   *drc.Outcome
}

// runScript has GNU time measure the memory, since a child of this process would be charged for this one's too.
func (t *track) runScript(ctx context.Context, runs int, program ...string) (r scriptRun, err error) {
	found, peak, threads := t.file("found.lyrdb"), t.file("peak"), fmt.Sprint(runtime.GOMAXPROCS(0))
	args := append(append([]string{"-f", "%M", "-o", peak}, program...), "-b", "-r", t.deck)
	usual := []string{
		"input=" + t.path, "topcell=" + t.top.Name(), "top_cell=" + t.top.Name(), "report=" + found, "thr=" + threads, "threads=" + threads,
	}
	for _, variable := range append(usual, t.variables...) {
		args = append(args, "-rd", variable)
	}
	r.seconds = least(runs, func() {
		if err == nil {
			_, err = output(ctx, "time", args...)
		}
	})
	if err != nil {
		return r, err
	}
	printed, errPeak := os.ReadFile(peak)
	r.kilobytes, _ = strconv.Atoi(strings.TrimSpace(string(printed)))
	r.outcome, err = report.Read(ctx, found, t.top.Layout().Unit())
	return r, errors.Join(errPeak, err, os.Remove(found))
}

// sameRulesViolated compares no places, since deep mode lists a cell's markers in only one of its copies.
func sameRulesViolated(theirs, ours *drc.Outcome) error {
	violated := map[string][2]bool{}
	for side, outcome := range []*drc.Outcome{theirs, ours} {
		for _, rule := range outcome.Rules {
			sides := violated[rule.ID]
			sides[side] = sides[side] || len(rule.Markers) > 0
			violated[rule.ID] = sides
		}
	}
	for id, sides := range violated {
		if sides[0] != sides[1] {
			return fmt.Errorf("rule %s: only %s has markers", id, map[bool]string{true: "KLayout", false: "layq"}[sides[0]])
		}
	}
	return nil
}
