package demochip

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/layout"
)

func TestCommittedLayoutsAreCurrent(t *testing.T) {
	for name, draw := range Files() {
		var fresh bytes.Buffer
		l, err := draw()
		if err == nil {
			err = gdswrite.Write(t.Context(), &fresh, l)
		}
		if err != nil {
			t.Fatal(name, err)
		}
		if kept, _ := os.ReadFile(filepath.Join("../../../testdata/layouts", name)); !bytes.Equal(kept, fresh.Bytes()) {
			t.Errorf("%s differs from what the generator draws; run go generate ./internal/testkit/demochip", name)
		}
	}
}

func TestTheCheckerFindsThePlantedFaultsAndNoOthers(t *testing.T) {
	rules, err := deck.Load(t.Context(), "sky130", deck.Options{})
	if err != nil {
		t.Fatal(err)
	}
	l, err := Demo()
	if err != nil {
		t.Fatal(err)
	}
	top, err := l.Top("")
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := drc.Run(t.Context(), top, rules, drc.Options{})
	if err != nil {
		t.Fatal(err)
	}
	unseen := Faults()
	for _, rule := range outcome.Rules {
		for _, m := range rule.Markers {
			i := slices.IndexFunc(unseen, func(f Fault) bool { return f.Rule == rule.ID && f.Cell == m.Cell && f.Place.Contains(m.Bounds()) })
			if i < 0 {
				t.Errorf("%s at %v in %s was not planted", rule.ID, m.Bounds(), m.Cell)
				continue
			}
			unseen[i].Markers--
			if unseen[i].Markers == 0 {
				unseen = slices.Delete(unseen, i, i+1)
			}
		}
	}
	if len(unseen) > 0 {
		t.Errorf("not found: %v", unseen)
	}
}

func TestABlockIsAboutAMillionShapes(t *testing.T) {
	l, err := Chip(2)
	if err != nil {
		t.Fatal(err)
	}
	top, err := l.Top("")
	if err != nil {
		t.Fatal(err)
	}
	if n, err := top.Count(t.Context(), layout.Query{Window: top.Extent()}); n < 1_900_000 || n > 2_100_000 || err != nil {
		t.Errorf("two blocks hold %d shapes, %v", n, err)
	}
}
