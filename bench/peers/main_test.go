package main

import (
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/demochip"
)

func TestAMissingPeerIsNamedWithItsPackage(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for race, want := range map[string]string{"index": "libboost-dev", "window": "install klayout", "drc": "install klayout", "other": "usage"} {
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
