package drc_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

func TestAWaivedWidthDoesNotHideASpace(t *testing.T) {
	a := drc.Layer(1, 0)
	wire, gap := boxes(t, box(0, 0, 100, 1000)), boxes(t, box(-500, 0, 500, 1000), box(100, 0, 500, 1000))
	for name, deck := range map[string]*drc.Deck{
		"pairs": oneRule(a.Width(0.14), a.Space(0.14)),
		"edges": oneRule(a.Width(0.14).FirstEdges(), a.Space(0.14).FirstEdges()),
	} {
		for _, everyCopy := range []bool{false, true} {
			known := run(t, wire, deck, drc.Options{}).Rules[0].Markers
			for i := range known {
				known[i].EveryCopy = everyCopy
			}
			options := drc.Options{Waive: map[string][]drc.Marker{"r": known}}
			if same, other := run(t, wire, deck, options).Rules[0], run(t, gap, deck, options).Rules[0]; same.Count != 0 || other.Waived != 0 {
				t.Errorf("%s, every copy %v: %d of the same markers are left, and %d others are waived", name, everyCopy, same.Count, other.Waived)
			}
		}
	}
}

func TestWaiversFollowACell(t *testing.T) {
	chip := func(at geom.Point, gap int32) *layout.Cell {
		var b layout.Builder
		vendor, top := b.Cell("vendor"), b.Cell("top")
		vendor.Box(metal, box(0, 0, 300, 300))
		vendor.Box(metal, box(300+gap, 0, 300, 200))
		for o := range geom.Orientation(8) {
			top.Place(vendor, geom.Place(o, pt(at.X+5000*int32(o), at.Y)))
		}
		top.Place(vendor, geom.NewTransform(false, 30, 1, pt(at.X, at.Y+9000)))
		return layouttest.Build(t, &b, "top")
	}
	a := drc.Layer(1, 0)
	deck := oneRule(a.Space(0.14), a.Sized(0.03).Not(a).Not(a.Sized(0.02)))
	known := run(t, chip(pt(0, 0), 100), deck, drc.Options{}).Rules[0].Markers
	for i := range known {
		known[i].EveryCopy = true
	}
	options := drc.Options{Waive: map[string][]drc.Marker{"r": known}}
	if got := run(t, chip(pt(70, 7000), 100), deck, options).Rules[0]; got.Count != 0 || got.Waived != int64(len(known)) {
		t.Errorf("moved: %d are left and %d waived, of %d", got.Count, got.Waived, len(known))
	}
	if got := run(t, chip(pt(0, 0), 90), oneRule(a.Space(0.14)), options).Rules[0]; got.Waived != 0 {
		t.Errorf("changed: %d are waived", got.Waived)
	}
	one := slices.IndexFunc(known, func(m drc.Marker) bool { return m.Kind == drc.EdgePairMarker && m.Bounds().MinX > 20_000 })
	options.Waive["r"] = known[one : one+1]
	if got := run(t, chip(pt(0, 0), 100), deck, options).Rules[0]; got.Waived < 8 {
		t.Errorf("one copy waives only %d", got.Waived)
	}
}

func TestFaultsWithTheSameBoundsAreDistinct(t *testing.T) {
	var b layout.Builder
	cell, top := b.Cell("cell"), b.Cell("top")
	cell.Box(metal, box(0, 0, 100, 100))
	top.Box(metal, box(-5000, 0, 100, 100))
	for o := range geom.Orientation(8) {
		top.Place(cell, geom.Place(o, pt(5000*int32(o), 0)))
	}
	groups := run(t, layouttest.Build(t, &b, "top"), oneRule(drc.Layer(1, 0).Width(0.14)), drc.Options{}).Rules[0].ByCell("top")
	if len(groups) != 2 || len(groups[0].Markers) != 16 || groups[0].Distinct != 2 || groups[1].Cell != "top" || groups[1].Distinct != 2 {
		t.Fatalf("got %+v, want two widths of each square", groups)
	}
	if first := groups[0].Markers; first[0].Bounds() != first[1].Bounds() {
		t.Errorf("the group begins with %v and %v, not with the two faults of one copy", first[0], first[1])
	}
}

func TestAnOutcomeKeepsWhatAListWaived(t *testing.T) {
	var b layout.Builder
	vendor, top := b.Cell("vendor"), b.Cell("top")
	vendor.Box(metal, box(0, 0, 100, 300))
	for i := range int32(6) {
		top.Box(metal, box(5000*i, 0, 100, 300))
		top.Place(vendor, geom.Place(geom.R0, pt(5000*i, 2000)))
	}
	chip, deck := layouttest.Build(t, &b, "top"), oneRule(drc.Layer(1, 0).Width(0.14))
	known := run(t, chip, deck, drc.Options{}).Rules[0].Markers[3:9]
	options := drc.Options{Waive: map[string][]drc.Marker{"r": known}, WaiveCells: []string{"vendor"}, Tile: 4}
	whole := run(t, chip, deck, options)
	var parts []*drc.Outcome
	for i := range 3 {
		options.Shard = drc.Shard{Index: 3 - i, Count: 3}
		parts = append(parts, run(t, chip, deck, options))
	}
	merged, err := drc.Merge(parts...)
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range []*drc.Outcome{whole, merged} {
		if got := o.Rules[0]; got.Waived != 9 || !reflect.DeepEqual(got.WaivedMarkers, known) {
			t.Errorf("%d are waived, of which these are kept: %v", got.Waived, got.WaivedMarkers)
		}
	}
}
