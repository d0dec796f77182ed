package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/internal/testkit/demochip"
	"github.com/layq/layq/internal/text"
)

// startUp is more than KLayout takes to reach a script's first line.
const startUp = 10 * time.Second

// raceDRC times the basic deck in layq and in the quickest of KLayout's three modes.
func (t *track) raceDRC(ctx context.Context) error {
	if err := t.buildLayq(ctx); err != nil {
		return err
	}
	// Agreeing on a clean chip proves little, so the two decks first meet one with faults.
	faulty, err := t.generate(ctx, "faulty.gds", demochip.Demo)
	if err != nil {
		return err
	}
	if _, _, err := t.checkBoth(ctx, faulty, "demo"); err != nil {
		return err
	}
	theirs, ours, err := t.checkBoth(ctx, t.path, t.top.Name())
	if err != nil {
		return err
	}
	quickest := "deep"
	for _, mode := range []string{"tiled", "flat"} {
		limited, stop := context.WithTimeout(ctx, time.Duration(theirs*float64(time.Second))+startUp)
		a, err := t.checkInKLayout(limited, t.path, t.top.Name(), mode)
		stop()
		if err != nil && !errors.Is(err, context.DeadlineExceeded) {
			return err
		}
		if err == nil && a.Seconds < theirs {
			theirs, quickest = a.Seconds, mode
		}
	}
	t.printRatio("basic deck", t.klayoutName+", "+quickest, theirs, ours)
	return nil
}

func (t *track) checkInKLayout(ctx context.Context, path, top, mode string) (answer, error) {
	return t.klayout(ctx, "basic.drc", "input="+path, "top="+top, "mode="+mode, fmt.Sprint("threads=", runtime.GOMAXPROCS(0)))
}

// checkBoth returns the seconds of KLayout's deep mode and of layq, if they find the same faults.
func (t *track) checkBoth(ctx context.Context, path, top string) (theirs, ours float64, err error) {
	found := t.file("found.json")
	_, ours, err = t.layq(ctx, "drc", path, "--top", top, "--deck", t.file("scripts/basic.star"), "--report", found, "--exit-zero")
	if err != nil {
		return 0, 0, err
	}
	outcome, err := report.Read(ctx, found, 0)
	if err != nil {
		return 0, 0, err
	}
	a, err := t.checkInKLayout(ctx, path, top, "deep")
	if err != nil {
		return 0, 0, err
	}
	if err := sameFaults(a.Markers, outcome); err != nil {
		return 0, 0, fmt.Errorf("%s: %w", path, err)
	}
	fmt.Fprintf(t.out, "%s: both agree on %s\n", top, text.Count(outcome.Violations(), "violation"))
	return a.Seconds, ours, nil
}

// sameFaults wants each marker to touch one of the other side's for the same rule.
// Counts cannot be compared, since deep mode may cut a marker where cells meet.
func sameFaults(markers map[string][][4]int32, outcome *drc.Outcome) error {
	if len(markers) != len(outcome.Rules) {
		return fmt.Errorf("KLayout ran %d rules, and layq %d", len(markers), len(outcome.Rules))
	}
	for _, rule := range outcome.Rules {
		var theirs, ours []geom.Rect
		for _, box := range markers[rule.ID] {
			theirs = append(theirs, geom.Rect{MinX: box[0], MinY: box[1], MaxX: box[2], MaxY: box[3]})
		}
		for _, marker := range rule.Markers {
			ours = append(ours, marker.Bounds())
		}
		if box, found := stray(theirs, ours); found {
			return fmt.Errorf("rule %s: only KLayout has a marker at %v, in database units", rule.ID, box)
		}
		if box, found := stray(ours, theirs); found {
			return fmt.Errorf("rule %s: only layq has a marker at %v, in database units", rule.ID, box)
		}
	}
	return nil
}

// stray returns the first of boxes that touches none of the others.
func stray(boxes, others []geom.Rect) (box geom.Rect, found bool) {
	index := dynbucket.Build(others)
	for _, box := range boxes {
		if len(index.AppendSearch(nil, box)) == 0 {
			return box, true
		}
	}
	return box, false
}
