package viewer

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/png"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
)

const script = `<script>document.title="run"</script><img src=x>`

var metal1, metal2 = layout.Layer{Number: 1}, layout.Layer{Number: 2}

// sample serves a wire over ten by ten copies of a cell, in which everything is named like a script.
func sample(t testing.TB) *Server {
	t.Helper()
	var b layout.Builder
	bit, top := b.Cell(script), b.Cell("top"+script)
	bit.Box(metal1, geom.Rect{MaxX: 900, MaxY: 900})
	bit.Label(metal1, "clk_in", geom.Point{X: 5, Y: 7})
	top.PlaceArray(bit, geom.Transform{}, layout.Array{Columns: 10, Rows: 10, Column: geom.Point{X: 1000}, Row: geom.Point{Y: 1000}})
	top.Box(metal2, geom.Rect{MaxX: 9900, MaxY: 300})
	top.Label(metal2, script, geom.Point{X: 5400, Y: 5400})
	b.Cell("pin").Label(metal2, "CLK", geom.Point{X: 1})
	top.Place(b.Cell("pin"), geom.Place(geom.R90, geom.Point{X: 40, Y: 50}))
	cell := layouttest.Build(t, &b, "")
	rule := drc.RuleOutcome{ID: script, Description: script, Count: 90}
	for i := range int32(rule.Count) {
		x, y := 900+i%9*1000, i/9*1000
		rule.Markers = append(rule.Markers, drc.Marker{
			Points:   []geom.Point{{X: x, Y: y + 900}, {X: x, Y: y}, {X: x + 100, Y: y}, {X: x + 100, Y: y + 900}},
			Quantity: drc.Distance, Measured: 0.1, Required: 0.14, Cell: script,
		})
	}
	styles := render.DefaultStyles(cell)
	styles[0].Name = script
	outcome := &drc.Outcome{Top: cell.Name(), Rules: []drc.RuleOutcome{{ID: "passed"}, rule}}
	return New(Options{
		File: script, Top: cell, Styles: styles, Outcome: outcome, Verdict: []string{script},
		Stack: []layout.Level{{Layers: []layout.Layer{metal1}}, {Layers: []layout.Layer{metal2}}},
	})
}

func request(s *Server, path string) *http.Request {
	return httptest.NewRequest(http.MethodGet, "http://127.0.0.1/"+s.token+"/"+path, nil)
}

func answer(s *Server, r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	s.ServeHTTP(w, r)
	return w
}

func ask[T any](t *testing.T, s *Server, path string) (result T) {
	t.Helper()
	w := answer(s, request(s, path))
	if err := json.Unmarshal(w.Body.Bytes(), &result); err != nil {
		t.Fatalf("%s: %d %s", path, w.Code, w.Body)
	}
	return result
}

func TestOnlyTheTokenOpensOnlyTheLayout(t *testing.T) {
	s := sample(t)
	for path, want := range map[string]int{
		"/TOKEN/": 200, "/TOKEN/main.js": 200, "/TOKEN/chip": 200, "/TOKEN": 302,
		"/": 403, "/chip": 403, "/main.js": 403, "/TOKENx/chip": 403, "/" + sample(t).token + "/chip": 403,
		"/waivers": 403, "/ticks": 403, "/version": 403, "/status": 403,
		"/TOKEN/viewer.go": 404, "/TOKEN/package.json": 404, "/TOKEN/%2e%2e/viewer.go": 404,
	} {
		w := answer(s, httptest.NewRequest(http.MethodGet, "http://localhost"+strings.Replace(path, "TOKEN", s.token, 1), nil))
		if w.Code != want || want == 403 && strings.Contains(fmt.Sprint(w.Header(), w.Body), s.token) {
			t.Errorf("%s: %d %s, want %d", path, w.Code, w.Body, want)
		}
	}
	r := request(s, "chip")
	r.Method = http.MethodPost
	if got := answer(s, r).Code; got != http.StatusMethodNotAllowed {
		t.Errorf("POST: %d", got)
	}
}

func TestForeignHostsAreRefused(t *testing.T) {
	s := sample(t)
	reachedAt := context.WithValue(t.Context(), http.LocalAddrContextKey, &net.TCPAddr{IP: net.IPv4(192, 0, 2, 1)})
	for host, want := range map[string]int{
		"127.0.0.1:80": 200, "LOCALHOST:9000": 200, "[::1]:9000": 200, "192.0.2.1:80": 200,
		"": 403, "other.example": 403, "localhost.example": 403, "127.0.0.1.example:80": 403, "192.0.2.2:80": 403,
	} {
		r := request(s, "chip").WithContext(reachedAt)
		r.Host = host
		if answer(s, r).Code != want {
			t.Errorf("host %q: want %d", host, want)
		}
	}
}

func TestBadQueriesAreNamed(t *testing.T) {
	s := sample(t)
	for path, want := range map[string]string{
		"tile?level=999&x=0&y=0&layers=11": "level", "tile?level=0&x=NaN&y=0&layers=11": "x", "tile?level=0&x=0&y=0&layers=1": "layers",
		"shapes?x=0&layers=11": "y", "shapes?x=0&y=0&layers=1x": "layers", "marks?left=Inf": "left",
		"violation?rule=1&index=0": "rule", "violation?rule=0&index=90": "index", "violation?rule=0&index=-1": "index",
		"frame?cell=none": "cell", "copies": "of", "children?of=": "of", "net?x=0&y=0&layer=2": "layer", "snap?x=0&y=0&reach=-1": "reach",
		"texts": "left",
	} {
		if w := answer(s, request(s, path)); w.Code != http.StatusBadRequest || !strings.HasPrefix(w.Body.String(), want+" must be") {
			t.Errorf("%s: %d %s", path, w.Code, w.Body)
		}
	}
}

func FuzzQuery(f *testing.F) {
	s := sample(f)
	f.Add("level=8&x=0&y=-1&layers=10&text=c&rule=0&index=3&left=0&bottom=0&right=1e4&top=9e15&of=pin&layer=1&reach=40&first=3&count=2&on=1")
	f.Fuzz(func(t *testing.T, query string) {
		for pattern := range answers {
			method, path, _ := strings.Cut(pattern, " /")
			r := request(s, path)
			r.Method, r.URL.RawQuery = method, query
			if w := answer(s, r); !slices.Contains([]int{http.StatusOK, http.StatusBadRequest, http.StatusConflict}, w.Code) {
				t.Errorf("%s: %d %s", path, w.Code, w.Body)
			}
		}
	})
}

func TestWorkWaitsItsTurnAndIsDropped(t *testing.T) {
	s := sample(t)
	s.workers = make(chan struct{}, 1)
	started, ended := make(chan bool), make(chan error)
	endless := s.bounded(func(q *query) (any, error) {
		ctx := q.ctx
		started <- true
		<-ctx.Done()
		ended <- ctx.Err()
		return nil, ctx.Err()
	})
	server := httptest.NewServer(endless)
	defer server.Close()
	ctx, abandon := context.WithCancel(t.Context())
	defer abandon()
	r, _ := http.NewRequestWithContext(ctx, http.MethodGet, server.URL, nil)
	go func() { _, _ = server.Client().Do(r) }()
	<-started

	s.timeout = time.Millisecond
	if w := answer(s, request(s, "chip")); w.Code != http.StatusServiceUnavailable {
		t.Errorf("with every worker busy: %d %s", w.Code, w.Body)
	}
	abandon()
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Errorf("abandoned work ended by %v", err)
	}
}

func TestTilesJoinIntoTheRenderersPicture(t *testing.T) {
	s := sample(t)
	const level, side = 4 * levelsPerOctave, 16 * tileSide
	window := geom.Rect{MinX: -side, MinY: -side, MaxX: 2 * side, MaxY: 2 * side}
	want, err := render.New(s.Top).Image(t.Context(), render.Options{Window: &window, Size: 3 * tileSide, Styles: s.Styles[:1], Bare: true})
	if err != nil {
		t.Fatal(err)
	}
	for i := range 9 {
		column, row := i%3, i/3
		tile, err := png.Decode(answer(s, request(s, fmt.Sprintf("tile?level=%d&x=%d&y=%d&layers=10", level, column-1, 1-row))).Body)
		if err != nil {
			t.Fatal(err)
		}
		for y := range tileSide {
			if got := tile.(*image.RGBA).Pix[4*tileSide*y:][:4*tileSide]; !bytes.HasPrefix(want.Pix[want.PixOffset(column*tileSide,
				row*tileSide+y):], got) {
				t.Fatalf("tile %d differs in row %d", i, y)
			}
		}
	}
}

func TestShapesComeTopmostFirstWithTheirCells(t *testing.T) {
	s := sample(t)
	found := ask[some[shape]](t, s, "shapes?x=2100&y=100&layers=11").Found
	if len(found) != 2 || found[0].Layer != 1 || found[1].Box != (box{2000, 0, 2900, 900}) ||
		!slices.Equal(found[1].Chain, []plainText{"top" + script, script}) {
		t.Errorf("found %+v", found)
	}
	if found := ask[some[shape]](t, s, "shapes?x=2100&y=100&layers=00").Found; found == nil || len(found) > 0 {
		t.Errorf("on no layer, found %+v", found)
	}
}

func TestANetHasItsShapesAndTheNamesOnThem(t *testing.T) {
	type traced struct {
		Found []shape
		Names []string
	}
	if got := ask[traced](t, sample(t), "net?x=2100&y=800&layer=0"); len(got.Found) != 11 || got.Found[1].Layer != 1 || len(got.Names) > 0 {
		t.Errorf("the wire and the row under it are %+v", got)
	}
	s := New(checkedDemo(t))
	met5 := slices.IndexFunc(s.Styles, func(style render.Style) bool { return style.Name == "met5" })
	if got := ask[traced](t, s, fmt.Sprint("net?x=37950&y=-2000&layer=", met5)); !slices.Equal(got.Names, []string{"VGND"}) {
		t.Errorf("the ground net is named %q", got.Names)
	}
	if got := ask[traced](t, s, "net?x=0&y=0&layer=0"); len(got.Found) > 0 {
		t.Errorf("the boundary has a net of %d shapes", len(got.Found))
	}
}

func TestLabelsMatchBruteForce(t *testing.T) {
	s := sample(t)
	for _, wanted := range []string{"clk", "Clk_In", "SCRIPT", "none"} {
		var want []label
		for l, err := range s.Top.Labels(t.Context(), geom.Everywhere()) {
			if err != nil {
				t.Fatal(err)
			}
			if strings.Contains(strings.ToLower(l.Text), strings.ToLower(wanted)) {
				want = append(want, label{plainText(l.Text), l.Layer.String(), plainText(l.Cell.Name()), pointOf(l.At)})
			}
		}
		got := ask[some[label]](t, s, "labels?text="+wanted)
		distinct := map[label]bool{}
		for _, l := range got.Found {
			if slices.Contains(want, l) {
				distinct[l] = true
			}
		}
		if len(distinct) != len(got.Found) || len(distinct) != min(len(want), mostFound) || got.More != (len(want) > mostFound) {
			t.Errorf("%s: found %+v of %d", wanted, got, len(want))
		}
	}
	if first := ask[some[label]](t, s, "labels?text=clk").Found[0]; first != (label{"CLK", "2/0", "pin", point{40, 51}}) {
		t.Errorf("the exact match does not come first, but %+v", first)
	}
}

func TestMarksThinOutButLeaveNoSpotBare(t *testing.T) {
	s := sample(t)
	for view, want := range map[string]int{
		"left=0&bottom=0&right=1500&top=1500": 2, "left=0&bottom=0&right=1e4&top=1e4": 90,
		"left=0&bottom=0&right=35e4&top=35e4": 4, "left=-1e12&bottom=-1e12&right=1e12&top=1e12": 1, "left=-9&bottom=0&right=0&top=9": 0,
	} {
		if got := len(ask[[]mark](t, s, "marks?"+view)); got != want {
			t.Errorf("%s: %d marks, want %d", view, got, want)
		}
	}
}
