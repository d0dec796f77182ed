package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
)

// raceScript runs a KLayout script through one command line in both programs, in the mode that the script chooses.
func (t *track) raceScript(ctx context.Context) error {
	return t.raceProgram(ctx, t.klayoutName, "klayout")
}

// raceRelease runs a script in this layq and in that of an earlier commit.
func (t *track) raceRelease(ctx context.Context) error {
	if t.commit == "" {
		return errors.New("name the earlier layq with -commit COMMIT")
	}
	source, program := t.file("earlier"), t.file("earlier.exe")
	for _, step := range [][]string{
		{"git", "clone", "--quiet", "--no-checkout", "--shared", ".", source}, {"git", "-C", source, "checkout", "--quiet", t.commit},
		{"go", "build", "-C", source, "-o", program, "./cmd/layq"},
	} {
		if _, err := output(ctx, step[0], step[1:]...); err != nil {
			return err
		}
	}
	return t.raceProgram(ctx, "layq "+t.commit, program, "klayout")
}

// raceCores runs a script on one core and on all, and works out by Amdahl's law what share of the work is serial.
func (t *track) raceCores(ctx context.Context) error {
	cores := float64(runtime.GOMAXPROCS(0))
	if cores < 2 {
		return errors.New("this race needs two cores or more")
	}
	theirs, ours, err := t.runBoth(ctx, "env", "GOMAXPROCS=1", t.file("layq.exe"), "klayout")
	if err == nil {
		serial := (cores*ours.seconds/theirs.seconds - 1) / (cores - 1)
		t.record(fmt.Sprintf("%s on %g cores; %.0f%% is serial", t.work, cores, 100*max(serial, 0)), "one core", theirs.cost, ours.cost)
	}
	return err
}

func (t *track) raceProgram(ctx context.Context, peer string, program ...string) error {
	theirs, ours, err := t.runBoth(ctx, program...)
	if err == nil {
		t.record(t.work, peer, theirs.cost, ours.cost)
	}
	return err
}

// runBoth runs the script in another program and in layq, which must agree on the violated rules.
func (t *track) runBoth(ctx context.Context, program ...string) (theirs, ours scriptRun, err error) {
	if t.deck == "" {
		return theirs, ours, errors.New("name the script with -deck FILE")
	}
	if err := t.buildLayq(ctx); err != nil {
		return theirs, ours, err
	}
	ours, err = t.runScript(ctx, t.runs, t.file("layq.exe"), "klayout")
	if err != nil {
		return theirs, ours, err
	}
	theirs, err = t.runScript(ctx, 1, program...)
	if err != nil {
		return theirs, ours, err
	}
	return theirs, ours, sameRulesViolated(theirs.outcome, ours.outcome)
}

// A scriptRun is what one side's whole process took and found.
type scriptRun struct {
	cost
	outcome *drc.Outcome
}

func (t *track) runScript(ctx context.Context, runs int, program ...string) (r scriptRun, err error) {
	found, threads := t.file("found.lyrdb"), fmt.Sprint(runtime.GOMAXPROCS(0))
	args := slices.Concat(program, []string{"-b", "-r", t.deck})
	usual := []string{
		"input=" + t.path, "topcell=" + t.top.Name(), "top_cell=" + t.top.Name(), "report=" + found, "thr=" + threads, "threads=" + threads,
	}
	for _, variable := range append(usual, t.variables...) {
		args = append(args, "-rd", variable)
	}
	r.cost, err = t.measure(ctx, runs, args...)
	if err != nil {
		return r, err
	}
	r.outcome, err = report.Read(ctx, found, t.top.Layout().Unit())
	return r, errors.Join(err, os.Remove(found))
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
			return fmt.Errorf("rule %s: only %s has markers", id, map[bool]string{true: "the peer", false: "layq"}[sides[0]])
		}
	}
	return nil
}
