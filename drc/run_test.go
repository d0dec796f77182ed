package drc_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

var metal = layout.Layer{Number: 1}

func box(x, y, width, height int32) geom.Rect {
	return geom.Rect{MinX: x, MinY: y, MaxX: x + width, MaxY: y + height}
}

func oneRule(results ...drc.Result) *drc.Deck {
	return &drc.Deck{Rules: []drc.Rule{{ID: "r", Results: results}}}
}

func boxes(t *testing.T, rects ...geom.Rect) *layout.Cell {
	var b layout.Builder
	for _, r := range rects {
		b.Cell("top").Box(metal, r)
	}
	return layouttest.Build(t, &b, "top")
}

func someOperations() *drc.Deck {
	a, b := drc.Layer(1, 0), drc.Layer(2, 0)
	return deckOf([]operation{
		{name: "space", result: a.Space(4 * unit)}, {name: "isolated", result: a.Isolated(4 * unit)},
		{name: "edges", result: a.Edges().Not(b)}, {name: "interacting", result: a.Interacting(b)}, {name: "holes", result: a.Holes()},
	})
}

func TestShardsMergeIntoOneRun(t *testing.T) {
	for seed := range seeds(2) {
		s := sample(t, seed, layouttest.Options{Size: 12, TopShapes: 100, Placements: 3, Slanted: seed == 1})
		for _, most := range []int{0, 50} {
			options := drc.Options{Tile: 60 * unit, MaxMarkers: most}
			want := run(t, s.Top, someOperations(), options)
			var parts []*drc.Outcome
			for i := 5; i > 0; i-- {
				options.Shard = drc.Shard{Index: i, Count: 5}
				parts = append(parts, run(t, s.Top, someOperations(), options))
			}
			if got, err := drc.Merge(parts...); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("seed %d, keeping %d: the merge differs from one run: %v", seed, most, err)
			}
		}
	}
}

func TestMergeRefusesWrongParts(t *testing.T) {
	shard := func(i int, top *layout.Cell, distance float64) *drc.Outcome {
		return run(t, top, oneRule(drc.Layer(1, 0).Width(distance)), drc.Options{Shard: drc.Shard{Index: i, Count: 2}})
	}
	top := boxes(t, box(0, 0, 10, 10))
	for want, parts := range map[string][]*drc.Outcome{
		"no shards":            nil,
		"are missing: 2":       {shard(1, top, 1)},
		"twice":                {shard(1, top, 1), shard(1, top, 1)},
		"different layouts":    {shard(1, top, 1), shard(2, boxes(t, box(0, 0, 10, 11)), 1)},
		"decks":                {shard(1, top, 1), shard(2, top, 2)},
		"part 1 is not a shar": {run(t, top, oneRule(drc.Layer(1, 0)), drc.Options{})},
	} {
		if _, err := drc.Merge(parts...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAWindowKeepsTheMarkersThatTouchIt(t *testing.T) {
	touches := func(m drc.Marker, window geom.Rect) bool {
		outline := slices.Clone(geom.Polygon(m.Points))
		for _, hole := range m.Holes {
			outline = append(append(append(outline, m.Points[0]), hole...), hole[0])
		}
		for _, ring := range append(m.Holes, m.Points) {
			for i := range ring {
				if geom.Polygon(ring).Edge(i).Touches(window) {
					return true
				}
			}
		}
		return outline.Overlaps(window)
	}
	for seed := range seeds(2) {
		s := sample(t, seed, layouttest.Options{Size: 12, TopShapes: 300, Placements: 4})
		window, want := box(-20, -30, 50, 40), run(t, s.Top, someOperations(), drc.Options{})
		for i := range want.Rules {
			want.Rules[i].Markers = slices.DeleteFunc(want.Rules[i].Markers, func(m drc.Marker) bool { return !touches(m, window) })
		}
		for _, tile := range []float64{0, 17 * unit} {
			sameMarkers(t, fmt.Sprint("seed ", seed), run(t, s.Top, someOperations(), drc.Options{Window: &window, Tile: tile}), want)
		}
	}
}

func TestPastTheLimitEachRuleKeepsItsFirstMarkers(t *testing.T) {
	s := sample(t, 1, layouttest.Options{Size: 12, TopShapes: 300, Placements: 4})
	all, few := run(t, s.Top, someOperations(), drc.Options{}), run(t, s.Top, someOperations(), drc.Options{MaxMarkers: 40, Tile: 30 * unit})
	kept := 0
	for i, rule := range few.Rules {
		kept += len(rule.Markers)
		if rule.Count != all.Rules[i].Count || !reflect.DeepEqual(rule.Markers, all.Rules[i].Markers[:len(rule.Markers)]) {
			t.Errorf("%s: counted %d of %d, or kept other markers", rule.ID, rule.Count, all.Rules[i].Count)
		}
	}
	if kept > 40 || kept <= 40-len(few.Rules) {
		t.Errorf("kept %d markers", kept)
	}
}

// vendorChip places a cell with one narrow gap in every orientation, and comes too close to one copy.
func vendorChip(t *testing.T) *layout.Cell {
	var b layout.Builder
	vendor, top := b.Cell("vendor_pad"), b.Cell("top")
	vendor.Box(metal, box(0, 0, 300, 300))
	vendor.Box(metal, box(400, 0, 300, 200))
	for o := range geom.Orientation(8) {
		top.Place(vendor, geom.Place(o, pt(5000*int32(o), 0)))
	}
	top.Box(metal, box(-400, 0, 300, 300))
	return layouttest.Build(t, &b, "top")
}

func TestAMarkerNamesItsCell(t *testing.T) {
	places := map[string]int{}
	for _, m := range run(t, vendorChip(t), oneRule(drc.Layer(1, 0).Space(0.14, drc.Projection)), drc.Options{}).Rules[0].Markers {
		places[fmt.Sprint(m.Cell, m.InCell, m.Measured, m.Required)]++
	}
	if want := map[string]int{"vendor_pad(300,0;400,200) 0.1 0.14": 8, "top(-100,0;0,300) 0.1 0.14": 1}; !reflect.DeepEqual(places, want) {
		t.Errorf("got %v, want %v", places, want)
	}
}

func TestWaivers(t *testing.T) {
	top, deck := vendorChip(t), oneRule(drc.Layer(1, 0).Space(0.14))
	markers := run(t, top, deck, drc.Options{}).Rules[0].Markers
	moved := markers[1]
	moved.Points = slices.Concat(moved.Points[:3], []geom.Point{pt(moved.Points[3].X, moved.Points[3].Y+1)})
	for name, c := range map[string]struct {
		options       drc.Options
		count, waived int64
	}{
		"a cell's own faults, not its surroundings'": {drc.Options{WaiveCells: []string{"vendor*"}}, 1, 8},
		"no such cell":   {drc.Options{WaiveCells: []string{"other*"}}, 9, 0},
		"listed":         {drc.Options{Waive: map[string][]drc.Marker{"r": markers[:3]}}, 6, 3},
		"another rule's": {drc.Options{Waive: map[string][]drc.Marker{"s": markers}}, 9, 0},
		"a unit longer":  {drc.Options{Waive: map[string][]drc.Marker{"r": {moved}}}, 9, 0},
	} {
		if got := run(t, top, deck, c.options).Rules[0]; got.Count != c.count || got.Waived != c.waived || len(got.Markers) != int(c.count) {
			t.Errorf("%s: %d violations and %d waived, want %d and %d", name, got.Count, got.Waived, c.count, c.waived)
		}
	}
}

func TestAnOutlineThatCrossesItselfCoversBothLobes(t *testing.T) {
	var b layout.Builder
	b.Cell("top").Polygon(metal, geom.Polygon{pt(0, 0), pt(0, 10), pt(10, 10), pt(10, -30), pt(20, -30), pt(20, 0)})
	b.Cell("top").Box(metal, box(0, 0, 5, 20))
	got := run(t, layouttest.Build(t, &b, "top"), oneRule(drc.Layer(1, 0)), drc.Options{}).Rules[0].Markers
	if len(got) != 1 || got[0].Measured != 450e-6 {
		t.Errorf("got %v, want one polygon of 450 square units", got)
	}
}

func TestBadRunsAreErrors(t *testing.T) {
	a, far := drc.Layer(1, 0), box(5000, 5000, 1, 1)
	for want, c := range map[string]struct {
		deck    *drc.Deck
		options drc.Options
	}{
		"has no rules":         {deck: &drc.Deck{}},
		"no result":            {deck: oneRule()},
		"zero value":           {deck: oneRule(a.And(drc.Polygons{}))},
		"two rules":            {deck: &drc.Deck{Rules: slices.Repeat(oneRule(a).Rules, 2)}},
		"no rule has any":      {deck: oneRule(a.Separation(drc.Layer(9, 0), 1))},
		"0 or more, not -1":    {deck: oneRule(a.Width(-1))},
		"0 um is out of":       {deck: oneRule(a.Space(0))},
		"number, not NaN":      {deck: oneRule(a.Sized(math.NaN()))},
		"from the origin":      {deck: oneRule(a.Space(900_000))},
		"no rule is selected":  {oneRule(a), drc.Options{Select: func(drc.Rule) bool { return false }}},
		"misses the layout":    {oneRule(a), drc.Options{Window: &far}},
		"no shard 3 of 2":      {oneRule(a), drc.Options{Shard: drc.Shard{Index: 3, Count: 2}}},
		"choose larger ones":   {oneRule(a), drc.Options{Tile: 0.001}},
		"cannot keep -1 marke": {oneRule(a), drc.Options{MaxMarkers: -1}},
	} {
		if _, err := drc.Run(t.Context(), boxes(t, box(0, 0, 3000, 3000)), c.deck, c.options); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestADistanceInTheWrongUnitIsRefusedBeforeMemoryRunsOut(t *testing.T) {
	var dots []geom.Rect
	eachPoint(box(0, 0, 60, 60), func(p geom.Point) { dots = append(dots, box(400*p.X, 400*p.Y, 200, 200)) })
	_, err := drc.Run(t.Context(), boxes(t, dots...), oneRule(drc.Layer(1, 0).Space(140)), drc.Options{})
	if err == nil || !strings.Contains(err.Error(), "distances are in micrometres") {
		t.Errorf("got %v", err)
	}
}

func TestShapesThatCrossTooOftenAreRefusedBeforeMemoryRunsOut(t *testing.T) {
	var b layout.Builder
	for i := range int32(3000) {
		b.Cell("mesh").Box(metal, box(3*i, 0, 1, 9000))
		b.Cell("mesh").Box(metal, box(0, 3*i, 9000, 1))
		b.Cell("diamonds").Polygon(metal, geom.Polygon{{X: i, Y: 9000}, {X: 9000 + i, Y: 18000}, {X: 18000 + i, Y: 9000}, {X: 9000 + i}})
	}
	for _, top := range layouttest.Build(t, &b, "mesh").Layout().Tops() {
		_, err := drc.Run(t.Context(), top, oneRule(drc.Layer(1, 0).Width(0.001)), drc.Options{Tile: 100})
		if err == nil || !strings.Contains(err.Error(), "cross each other") {
			t.Errorf("%s: got %v", top.Name(), err)
		}
	}
}

func TestARunCutShortHasNoOutcome(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := drc.Options{Tile: 20 * unit, Progress: func(int64, int64) { cancel() }}
	if outcome, err := drc.Run(ctx, sample(t, 1, crowded).Top, someOperations(), options); outcome != nil ||
		!errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", outcome, err)
	}
}

func TestAValueBetweenUnitsIsReportedAndKeepsItsMeaning(t *testing.T) {
	got := run(t, boxes(t, box(0, 0, 140, 900)), oneRule(drc.Layer(1, 0).Width(0.1402)), drc.Options{})
	if want := []string{`rule "r": 0.1402 um is not a whole number of database units, and is taken as 0.141 um`}; !slices.Equal(got.Warnings,
		want) || got.Violations() != 1 {
		t.Errorf("got %q and %d violations", got.Warnings, got.Violations())
	}
}

func TestAGridIsExactInAnyUnit(t *testing.T) {
	for _, c := range []struct {
		unit, grid float64
		side       int32
		off        int64
	}{{0.002, 0.005, 3, 2}, {0.002, 0.005, 5, 0}, {0.005, 0.001, 7, 0}, {0.005, 0.002, 7, 2}, {0.005, 0.002, 8, 0}} {
		b := layout.Builder{Unit: c.unit}
		b.Cell("top").Box(metal, box(0, 0, c.side, 3000))
		got := run(t, layouttest.Build(t, &b, "top"), oneRule(drc.Layer(1, 0).OnGrid(c.grid)), drc.Options{})
		if got.Violations() != c.off || got.Warnings != nil {
			t.Errorf("%+v: %d violations, and the warnings %q", c, got.Violations(), got.Warnings)
		}
	}
}
