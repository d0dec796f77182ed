package viewer

import (
	"bytes"
	"fmt"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

func post(t *testing.T, s *Server, path string) {
	t.Helper()
	r := request(s, path)
	r.Method = http.MethodPost
	if w := answer(s, r); w.Code != http.StatusOK {
		t.Fatalf("%s: %d %s", path, w.Code, w.Body)
	}
}

// leftAfter returns the outcome of the demo's check, with a file of waivers.
func leftAfter(t *testing.T, options Options, waivers []byte) *drc.Outcome {
	t.Helper()
	path := filepath.Join(t.TempDir(), "waivers.json")
	if err := os.WriteFile(path, waivers, 0o600); err != nil {
		t.Fatal(err)
	}
	waive, err := report.ReadWaivers(t.Context(), options.Top, path)
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := drc.Run(t.Context(), options.Top, demoDeck(), drc.Options{Waive: waive})
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func TestAMarkerIsExplained(t *testing.T) {
	options := checkedDemo(t)
	got := ask[detail](t, New(options), "violation?rule=1&index=0")
	if g := got.Gap; !slices.Equal(got.Layers, []string{"67/20"}) || g.From.distance(g.To) != 120 || math.Round(g.Required) != 170 ||
		g.From[1] != 22_960 {
		t.Errorf("got %+v, with the gap %+v", got, g)
	}
	options.Outcome.Rules[0].Layers = nil // as in a report database
	if got := ask[detail](t, New(options), "violation?rule=0&index=0").Layers; !slices.Equal(got, []string{"68/20"}) {
		t.Errorf("the layers along the marker are %v", got)
	}
}

func TestTickedMarkersBecomeWaiversAndOutlastAnUpdate(t *testing.T) {
	options := checkedDemo(t)
	s := New(options)
	post(t, s, "ticks?rule=1&first=0&count=4&on=1")
	post(t, s, "ticks?rule=1&first=1&count=2&on=0")
	left := leftAfter(t, options, answer(s, request(s, "waivers")).Body.Bytes())
	if got := left.Rules[1]; left.Rules[0].Count != 1 || got.Waived != 2 ||
		got.Markers[0].Bounds() != options.Outcome.Rules[1].Markers[1].Bounds() {
		t.Errorf("with the waivers: %+v", left.Rules)
	}

	mended := checkedDemo(t)
	mended.Outcome.Rules = mended.Outcome.Rules[1:]
	mended.Outcome.Rules[0].Markers = mended.Outcome.Rules[0].Markers[1:]
	s.Update(mended)
	if got := ask[[]tally](t, s, "ticks?version=1"); len(got) != 1 || got[0].All != 1 ||
		!ask[detail](t, s, "violation?rule=0&index=2").Ticked {
		t.Errorf("after an update: %v", got)
	}
	if w := answer(s, request(s, "violation?rule=0&index=0&version=0")); w.Code != http.StatusConflict {
		t.Errorf("a page of the earlier version gets %d", w.Code)
	}
}

func TestAnUpdateEndsTheWorkOnTheEarlierLayout(t *testing.T) {
	s, started, reading := sample(t), make(chan bool), true
	var requests sync.WaitGroup
	requests.Go(func() {
		_, err := s.work(request(s, "chip"), func(q *query) (any, error) {
			started <- true
			<-q.ctx.Done()
			reading = false
			return nil, q.ctx.Err()
		})
		if err == nil || err.Error() != errUpdated.Error() {
			t.Errorf("the work ended by %v", err)
		}
	})
	<-started
	s.Update(checkedDemo(t))
	if reading {
		t.Error("Update returned while the earlier layout was being read")
	}
	requests.Wait()
}

// over returns the options with the outcome that a report holds.
func over(t *testing.T, options Options, content []byte) Options {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report")
	err := os.WriteFile(path, content, 0o600)
	if err == nil {
		options.Outcome, err = report.ReadOver(t.Context(), path, options.Top.Layout(), "")
	}
	if err != nil {
		t.Fatal(err)
	}
	return options
}

// waivedDemo is the report of a run in which m1.2 and one marker of li.3 were waived.
func waivedDemo(t *testing.T) Options {
	t.Helper()
	options := checkedDemo(t)
	s := New(options)
	post(t, s, "ticks?rule=0&first=0&count=1&on=1")
	post(t, s, "ticks?rule=1&first=2&count=1&on=2")
	var second bytes.Buffer
	if err := report.WriteJSON(&second, leftAfter(t, options, answer(s, request(s, "waivers")).Body.Bytes())); err != nil {
		t.Fatal(err)
	}
	return over(t, options, second.Bytes())
}

func TestAReportThatHasLostItsWaivedMarkersSaysSo(t *testing.T) {
	options := waivedDemo(t)
	options.Outcome.Rules[0].WaivedMarkers = nil
	if got := ask[chip](t, New(options), "chip").Report; got.Earlier != 1 || got.Lost != 1 {
		t.Errorf("%d earlier and %d lost", got.Earlier, got.Lost)
	}
}

func TestMarkersTaggedAsWaivedBeginTicked(t *testing.T) {
	options := checkedDemo(t)
	var database strings.Builder
	if err := report.WriteLyrdb(&database, options.Outcome); err != nil {
		t.Fatal(err)
	}
	s := New(over(t, options, []byte(strings.Replace(database.String(), "</item>", "<tags>waived</tags></item>", 2))))
	if got := ask[[]tally](t, s, "ticks"); got[0].All != 1 || got[1].All != 1 {
		t.Fatalf("the ticks are %v", got)
	}
	post(t, s, "ticks?rule=0&first=0&count=1&on=2")
	if left := leftAfter(t, options, answer(s, request(s, "waivers")).Body.Bytes()); left.Rules[0].Count != 1 || left.Rules[1].Waived != 1 {
		t.Errorf("with the waivers: %+v", left.Rules)
	}
}

func TestAnOpenedCellShowsTheMarkersThatItHasWhenCheckedAlone(t *testing.T) {
	deck := &drc.Deck{Rules: []drc.Rule{{ID: "s", Results: []drc.Result{drc.Layer(1, 0).Space(0.14)}}}}
	var b layout.Builder
	leaf, block, top := b.Cell("leaf"), b.Cell("block"), b.Cell("top")
	leaf.Box(metal1, geom.Rect{MaxX: 300, MaxY: 300})
	leaf.Box(metal1, geom.Rect{MinX: 400, MaxX: 700, MaxY: 300})
	block.Place(leaf, geom.Place(geom.R90, geom.Point{X: 70}))
	block.PlaceArray(leaf, geom.Place(geom.R0, geom.Point{Y: 1500}), layout.Array{Columns: 2, Rows: 1, Column: geom.Point{X: 1000}})
	top.Place(leaf, geom.Place(geom.R0, geom.Point{Y: 9000}))
	for o := range geom.Orientation(8) {
		top.Place(block, geom.Place(o, geom.Point{X: 9000 * int32(o)}))
	}
	l := layouttest.Build(t, &b, "top").Layout()
	s := New(checked(t, func() (*layout.Layout, error) { return l, nil }, deck))
	const everywhere = "&left=-3000&bottom=-3000&right=3000&top=3000"
	for _, name := range []string{"leaf", "block"} {
		cell, _ := l.Top(name)
		alone, err := drc.Run(t.Context(), cell, deck, drc.Options{})
		if err != nil {
			t.Fatal(err)
		}
		marks := ask[[]mark](t, s, "marks?cell="+name+everywhere)
		if len(marks) != len(alone.Rules[0].Markers) {
			t.Fatalf("%s has the marks %v", name, marks)
		}
		for _, m := range alone.Rules[0].Markers {
			i := slices.IndexFunc(marks, func(found mark) bool { return found.Box == boxOf(m.Bounds()) })
			if i < 0 {
				t.Fatalf("%s lacks the mark %v", name, m.Bounds())
			}
			got := ask[detail](t, s, fmt.Sprintf("violation?rule=0&index=%d&cell=%s", marks[i].Index, name))
			if string(got.Frame) != name || got.Box != marks[i].Box {
				t.Errorf("in %s, the mark %v leads to %+v", name, marks[i], got)
			}
		}
	}
	post(t, s, "ticks?rule=0&first=0&count=24&on=1")
	if got := ask[[]mark](t, s, "marks?cell=leaf"+everywhere)[0]; got.Ticked || got.Index != 24 {
		t.Errorf("with one copy left to tick, the mark is %+v", got)
	}
	if got := ask[[]mark](t, s, "marks?cell=leaf&hidden=0"+everywhere); len(got) > 0 {
		t.Errorf("a hidden rule has the marks %v", got)
	}
}
