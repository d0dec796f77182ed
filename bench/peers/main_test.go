package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq"
	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/demochip"
	"github.com/layq/layq/layout"
)

func TestAMissingPeerIsNamedWithItsPackage(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for race, want := range map[string]string{
		"index": "libboost-dev", "window": "install klayout", "drc": "install klayout", "script": "install klayout", "other": "usage",
	} {
		if err := run(t.Context(), []string{race}, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", race, err, want)
		}
	}
}

func TestBothDecksHoldTheSameNumbers(t *testing.T) {
	rows := func(name string) []string {
		text, err := scripts.ReadFile("scripts/" + name)
		if err != nil {
			t.Fatal(err)
		}
		return regexp.MustCompile(`(?m)^ +\[".*\],`).FindAllString(string(text), -1)
	}
	if ours, theirs := rows("basic.star"), rows("basic.drc"); len(ours) == 0 || !slices.Equal(ours, theirs) {
		t.Errorf("basic.star has %q, and basic.drc %q", ours, theirs)
	}
}

func TestAMissedOrExtraFaultIsADisagreement(t *testing.T) {
	chip, err := demochip.Demo()
	if err != nil {
		t.Fatal(err)
	}
	basic, err := deck.Load(t.Context(), "scripts/basic.star", deck.Options{})
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := drc.Run(t.Context(), chip.Tops()[0], basic, drc.Options{})
	if err != nil {
		t.Fatal(err)
	}
	markers := map[string][][4]int32{}
	for _, rule := range outcome.Rules {
		markers[rule.ID] = nil
		for _, marker := range rule.Markers {
			box := marker.Bounds()
			markers[rule.ID] = append(markers[rule.ID], [4]int32{box.MinX, box.MinY, box.MaxX, box.MaxY})
		}
	}
	if err := sameFaults(markers, outcome); err != nil {
		t.Error(err)
	}
	for want, boxes := range map[string][][4]int32{"only layq": nil, "only KLayout": append(markers["m1.space"], [4]int32{-9, -9, -8, -8})} {
		markers["m1.space"] = boxes
		if err := sameFaults(markers, outcome); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCountsMustAgreeWindowByWindow(t *testing.T) {
	for printed, same := range map[string]bool{"1000\n3000\n": true, "1001\n2999\n": true, "3000\n1000\n": false, "4000\n": false} {
		if err := sameCounts([]uint64{1000, 3000}, printed); (err == nil) != same {
			t.Errorf("%q: got %v", printed, err)
		}
	}
}

// The digest is the one that scripts/boost.cpp prints for the same work.
func TestALapGivesBoostsDigest(t *testing.T) {
	work := workload{"small": {{MaxX: 500, MaxY: 500}}, "medium": {{MaxX: 2000, MaxY: 2000}}, "large": {{MinX: -9000, MaxX: 9000, MaxY: 9000}}}
	for i := range int32(100) {
		x, y := i%10*400, i/10*400
		work["rects"] = append(work["rects"], geom.Rect{MinX: x, MinY: y, MaxX: x + 300, MaxY: y + 100})
	}
	if got, want := runLap(work, 1).Digest, uint64(9871162293325166472); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func TestARuleViolatedOnOneSideIsADisagreement(t *testing.T) {
	outcome := func(markers int) *drc.Outcome {
		o := &drc.Outcome{Rules: make([]drc.RuleOutcome, 1)}
		o.Rules[0].ID, o.Rules[0].Markers = "m1.1", make([]drc.Marker, markers)
		return o
	}
	for counts, want := range map[[2]int]string{{0, 0}: "<nil>", {1, 4}: "<nil>", {1, 0}: "only the peer", {0, 1}: "only layq"} {
		if err := sameRulesViolated(outcome(counts[0]), outcome(counts[1])); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v: got %v, want %s", counts, err, want)
		}
	}
}

func TestTheEditAddsOneBoxToTheTopCell(t *testing.T) {
	chip, err := demochip.Clean()
	var stream bytes.Buffer
	err = cmp.Or(err, gdswrite.Write(t.Context(), &stream, chip))
	if err != nil {
		t.Fatal(err)
	}
	path, layer, box := filepath.Join(t.TempDir(), "edited.gds"), layout.Layer{Number: 7, Datatype: 3}, geom.Rect{MinX: -5, MaxX: 10, MaxY: 20}
	if err := os.WriteFile(path, withBox(stream.Bytes(), "demo", layer, box), 0o644); err != nil {
		t.Fatal(err)
	}
	edited, err := layq.Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	defer edited.Close()
	var found []geom.Rect
	for shape := range edited.Window(geom.Everywhere(), layer) {
		found = append(found, shape.Bounds)
	}
	if !slices.Equal(found, []geom.Rect{box}) {
		t.Errorf("got %v, want %v", found, box)
	}
}

func TestARowReplacesThatOfTheSameRace(t *testing.T) {
	var rows []string
	for _, seconds := range []float64{30, 0.04} {
		race := &track{name: "chip", out: io.Discard}
		race.record("main", "KLayout", cost{60, 900}, cost{seconds, 300})
		race.printRatio(fmt.Sprint(seconds), "flat", 1, 3)
		rows = append(rows, race.rows...)
	}
	page, _ := withRows("# Speed\n<!-- drc -->\n\nNotes.\n", "drc", rows[:2])
	want := "# Speed\n<!-- drc -->\n" + tableHead + "| main | chip | KLayout | 60 s, 900 MB | 40 ms, 300 MB | 1500 |\n" +
		"| 30 | chip | flat | 1 s | 3 s | 0.33 |\n| 0.04 | chip | flat | 1 s | 3 s | 0.33 |\n\nNotes.\n"
	if got, found := withRows(page, "drc", rows[2:]); got != want || !found {
		t.Errorf("got\n%s", got)
	}
}
