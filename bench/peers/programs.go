package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
)

// output runs a program to its end, and returns what it printed.
func output(ctx context.Context, program string, args ...string) ([]byte, error) {
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Stderr = &complaint
	printed, err := command.Output()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("%s: %w: %.600s", program, err, strings.TrimSpace(complaint.String()))
	}
	return printed, nil
}

// measure returns the least time of some runs of a program, and its memory. GNU time measures
// that, since a child of this process would be charged for this one's too.
func (t *track) measure(ctx context.Context, runs int, program ...string) (c cost, err error) {
	c.seconds = least(runs, func() {
		if err == nil {
			_, err = output(ctx, "time", append([]string{"-f", "%M", "-o", t.file("peak")}, program...)...)
		}
	})
	if err != nil {
		return c, err
	}
	printed, err := os.ReadFile(t.file("peak"))
	kilobytes, _ := strconv.Atoi(strings.TrimSpace(string(printed)))
	return cost{c.seconds, kilobytes >> 10}, err
}

// klayoutRelease returns KLayout's name with its release, as in "KLayout 0.30.0".
func klayoutRelease(ctx context.Context) (string, error) {
	printed, err := output(ctx, "klayout", "-v")
	return strings.TrimSpace(string(printed)), err
}

func (t *track) buildLayq(ctx context.Context) error {
	_, err := output(ctx, "go", "build", "-o", t.file("layq.exe"), "github.com/layq/layq/cmd/layq")
	return err
}

// layq returns what the command printed, and the least seconds that its whole process took.
func (t *track) layq(ctx context.Context, args ...string) (printed []byte, seconds float64, err error) {
	seconds = least(t.runs, func() {
		if err == nil {
			printed, err = output(ctx, t.file("layq.exe"), args...)
		}
	})
	return printed, seconds, err
}

// An answer is what a KLayout script writes. The script times itself, so that KLayout's start-up does not count.
type answer struct {
	Seconds float64
	Calls   map[string]timing     // by name
	Counts  []uint64              // of each window
	Markers map[string][][4]int32 // the boxes of each rule's markers, in the top cell
}

// klayout runs a script, with settings as name=value.
func (t *track) klayout(ctx context.Context, script string, settings ...string) (a answer, err error) {
	args := []string{"-b", "-r", t.file("scripts/" + script), "-rd", "answer=" + t.file("answer.json")}
	for _, setting := range settings {
		args = append(args, "-rd", setting)
	}
	if _, err := output(ctx, "klayout", args...); err != nil {
		return a, err
	}
	text, err := os.ReadFile(t.file("answer.json"))
	if err != nil {
		return a, err
	}
	err = json.Unmarshal(text, &a)
	return a, errors.Join(err, os.Remove(t.file("answer.json")))
}
