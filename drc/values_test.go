package drc_test

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// gates places copies of one gate of 1 um2, each on a wire of that many um2.
func gates(t *testing.T, wires ...int32) *layout.Cell {
	var b layout.Builder
	b.Cell("gate").Box(layout.Layer{Number: 2}, box(0, 0, 1000, 1000))
	for i, length := range wires {
		b.Cell("top").Place(b.Cell("gate"), geom.Place(geom.R0, pt(5000*int32(i), 0)))
		b.Cell("top").Box(metal, box(5000*int32(i), 0, 1000, 1000*length))
	}
	return layouttest.Build(t, &b, "top")
}

func antennaDeck(t *testing.T, formula string) *drc.Deck {
	const source = "gate, wire = layer(2, 0), layer(1, 0)\nconnect(gate, wire)\nrule('r', '', evaluate_nets(gate, {'m': wire}, %q))"
	d, err := deck.Parse(t.Context(), "antenna.star", fmt.Appendf(nil, source, "skip(area(m) < 10); "+formula), deck.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func saved(t *testing.T, write func(io.Writer, *drc.Outcome) error, o *drc.Outcome) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "report"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if err := write(file, o); err != nil {
		t.Fatal(err)
	}
	return file.Name()
}

var reportWriters = map[string]func(io.Writer, *drc.Outcome) error{"json": report.WriteJSON, "lyrdb": report.WriteLyrdb}

func TestValuesReachReports(t *testing.T) {
	top, rules := gates(t, 20, 1), antennaDeck(t, `put('ratio', area(m) / area); put('a <note>', "it's ]"); put(7, true)`)
	want := []drc.Value{{Name: "7", Value: "true"}, {Name: "a <note>", Value: "it's ]"}, {Name: "ratio", Value: 20.0}}
	folder := t.TempDir()
	for range 2 { // the second time, from the cache
		cache, err := drc.OpenCache(folder, drc.DefaultCacheLimit)
		if err != nil {
			t.Fatal(err)
		}
		shard := func(i int) *drc.Outcome {
			return run(t, top, rules, drc.Options{Tile: 3, Shard: drc.Shard{Index: i, Count: 2}, Cache: cache})
		}
		whole, err := drc.Merge(shard(1), shard(2))
		if err != nil || cache.Close() != nil {
			t.Fatal(err)
		}
		for format, write := range reportWriters {
			back, err := report.Read(t.Context(), saved(t, write, whole), whole.Unit)
			if err != nil {
				t.Fatal(err)
			}
			if got := back.Rules[0].Markers; len(got) != 1 || !reflect.DeepEqual(got[0].Values, want) {
				t.Errorf("%s: got %+v", format, got)
			}
		}
	}
}

func TestAnAntennaCheckIsWaivedByItsRatio(t *testing.T) {
	gate, wire := drc.Layer(2, 0), drc.Layer(1, 0)
	check := func(gate drc.Polygons) *drc.Deck {
		return oneRule(drc.Netter{}.Connect(gate, wire).AntennaCheck(gate, wire, 10))
	}
	waive := drc.Options{Waive: map[string][]drc.Marker{"r": run(t, gates(t, 1, 20), check(gate), drc.Options{}).Rules[0].Markers}}
	if got := run(t, gates(t, 2, 20, 3), check(gate), waive).Rules[0]; got.Count != 0 || got.Waived != 1 {
		t.Errorf("after an edit of other nets: got %+v", got)
	}
	if got := run(t, gates(t, 1, 20), check(gate.Sized(-0.1)), waive).Rules[0]; got.Count != 1 || got.Waived != 0 {
		t.Errorf("with the same metal on a smaller gate: got %+v", got)
	}
}

func TestAnAntennaWaiverHoldsForOneNetWhileItIsNoWorse(t *testing.T) {
	const ratio, margin = "put('ratio', area(m) / area / 3)", "put('margin', 10 - area(m))"
	for _, c := range []struct {
		name, before, now string
		wires             []int32
		left              int64
	}{
		{"the same", ratio, ratio, []int32{20, 1}, 0},
		{"better", ratio, ratio, []int32{15, 1}, 0},
		{"worse", ratio, ratio, []int32{21, 1}, 1},
		{"another net alike", ratio, ratio, []int32{20, 20}, 1},
		{"a number that falls as it gets worse", margin, margin, []int32{21, 1}, 1},
		{"a waiver with no values", "1", ratio, []int32{200, 20}, 2},
	} {
		known := run(t, gates(t, 20, 1), antennaDeck(t, c.before), drc.Options{})
		for format, write := range reportWriters {
			for _, byCell := range []bool{false, true} {
				top := gates(t, c.wires...)
				waivers, err := report.WaiverReader{ByCell: byCell}.Read(t.Context(), top, saved(t, write, known))
				if err != nil {
					t.Fatal(err)
				}
				if got := run(t, top, antennaDeck(t, c.now), drc.Options{Waive: waivers}).Violations(); got != c.left {
					t.Errorf("%s, %s, by cell %v: %d violations are left, want %d", c.name, format, byCell, got, c.left)
				}
			}
		}
	}
}
