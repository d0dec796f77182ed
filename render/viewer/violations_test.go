package viewer

import (
	"math"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/geom"
)

func edgeAt(b box) geom.Edge {
	return geom.Edge{A: geom.Point{X: b[0], Y: b[1]}, B: geom.Point{X: b[2], Y: b[3]}}
}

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
