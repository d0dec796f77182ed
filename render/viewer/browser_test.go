package viewer

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/testkit/demochip"
	"github.com/layq/layq/render"
	"github.com/layq/layq/render/internal/raster"
)

// checkedDemo serves the demo with the violations of two rules.
func checkedDemo(t *testing.T) *Server {
	t.Helper()
	l, err := demochip.Demo()
	if err != nil {
		t.Fatal(err)
	}
	top, err := l.Top("demo")
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := drc.Run(t.Context(), top, &drc.Deck{Rules: []drc.Rule{
		{ID: "m1.2", Description: "met1 spacing", Results: []drc.Result{drc.Layer(68, 20).Space(0.14)}},
		{ID: "li.3", Description: "li1 spacing", Results: []drc.Result{drc.Layer(67, 20).Space(0.17)}},
	}}, drc.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return New(Options{File: "demo.gds", Top: top, Styles: render.DefaultStyles(top), Outcome: outcome, Verdict: []string{"Failed: 5 violations."}})
}

// place returns the middle of the first fault planted against a rule, in micrometres.
func place(rule string) (x, y float64) {
	faults := demochip.Faults()
	r := faults[slices.IndexFunc(faults, func(f demochip.Fault) bool { return f.Rule == rule })].Place
	return float64(r.MinX+r.MaxX) / 2000, float64(r.MinY+r.MaxY) / 2000
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if math.Abs(got-want) > tolerance {
		t.Fatalf("%s is %g, want %g", what, got, want)
	}
}

func TestBrowsingTheDemo(t *testing.T) {
	page := browse(t, serve(t, checkedDemo(t)))
	page.settle("whole")
	page.shows("#top", "demo")
	page.shows("#layers", "met1", "68/20", "poly")
	page.shows("#rules", "m1.2", "met1 spacing", "spare")
	page.shows("#scale", "10 µm")

	// The wheel zooms about the cursor, here on the left one of a pair of li1 pads.
	x, y := place("li.3")
	x -= 0.16
	whole := page.field("width")
	screenX, screenY := page.screen(x, y)
	page.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseWheel, screenX, screenY, func(e *input.DispatchMouseEventParams) {
		e.DeltaX, e.DeltaY = 1, -600 // the protocol needs both, and a 0 would be left out
	}))
	page.until(`!location.hash.includes("width=%g")`, whole)
	page.settle("zoomed")
	near(t, "the zoom", whole/page.field("width"), 8, 0.01)
	stillX, stillY := page.screen(x, y)
	near(t, "the pad's move", math.Hypot(stillX-screenX, stillY-screenY), 0, 12)

	page.do(chromedp.DragAndDropXY(stillX, stillY, stillX-100, stillY+40))
	page.settle("dragged")
	screenX, screenY = page.screen(x, y)
	near(t, "the drag's error", math.Hypot(stillX-100-screenX, stillY+40-screenY), 0, 1)

	page.do(chromedp.MouseClickXY(screenX, screenY))
	page.shows("#shapes", "li1", "box 0.200 × 0.400", "demo › spare")
	page.shows("#cursor", fmt.Sprintf("%.1f", math.Floor(x*10)/10))
	page.settle("clicked")
	page.do(chromedp.KeyEvent(kb.Escape))
	page.settle("cleared")

	background := [3]int{int(raster.Background.R), int(raster.Background.G), int(raster.Background.B)}
	if pad := page.colour(x, y); pad[2] < background[2]+40 || pad[2] <= pad[0] {
		t.Fatalf("the pad is %v, not violet", pad)
	}
	page.do(chromedp.Click(chromedp.CSS(`input[value="67/20"]`)))
	page.settle("toggled")
	if pad := page.colour(x, y); pad != background {
		t.Fatalf("with its layer off, the pad is %v", pad)
	}
	page.do(chromedp.MouseClickXY(screenX, screenY))
	page.shows("#shapes", "At ")
	if evaluate[bool](page, `shapes.textContent.includes("li1")`) {
		t.Fatal("a click finds a layer that is off")
	}

	page.do(chromedp.KeyEvent(kb.Escape), chromedp.KeyEvent("n"))
	page.shows("#violation", "m1.2", "1 of 1", "Measured0.1 µm", "Required0.14 µm", "Celldemo")
	page.settle("violation")
	faultX, faultY := place("m1.2")
	near(t, "the distance to the fault", math.Hypot(page.field("x")-faultX, page.field("y")-faultY), 0, 0.3)
	if edge := page.colour(faultX, faultY-0.15); edge != [3]int{0xff, 0xff, 0xff} {
		t.Fatalf("the marked edge is %v", edge)
	}
	page.do(chromedp.KeyEvent("p"))
	page.shows("#violation", "li.3", "4 of 4", "Measured0.12 µm", "Cellspare")
	page.settle("previous")

	// A colleague opens the address, and sees the same.
	address := evaluate[string](page, "location.href")
	page.do(chromedp.Navigate("about:blank"), chromedp.Navigate(address))
	page.shows("#violation", "li.3", "4 of 4")
	page.settle("pasted")
	if got := evaluate[string](page, "location.href"); got != address || !strings.Contains(got, "toggle=67/20") {
		t.Fatalf("opened %s, and came to %s", address, got)
	}
}

func TestNamesStayTextAndToolsWork(t *testing.T) {
	page := browse(t, serve(t, sample(t)))
	page.settle("names")
	page.do(chromedp.MouseClickXY(page.screen(5.5, 5.5)))
	page.shows("#shapes", "top"+script+" › "+script)
	page.do(chromedp.KeyEvent("n"))
	for _, selector := range []string{"#top", "#file", "#layers", "#verdict", "#rules", "#violation"} {
		page.shows(selector, script)
	}

	page.do(chromedp.KeyEvent(kb.Escape), chromedp.Click(chromedp.CSS("#search")), chromedp.KeyEvent("DOCUMENT"))
	page.shows("#labels", script, "2/0 at 5.400, 5.400")
	if !evaluate[bool](page, `document.scripts.length === 1 && document.images.length === 0 && document.title === %q`, "top"+script+" · layq") {
		t.Fatal("a name was taken for markup")
	}
	page.do(chromedp.KeyEvent(kb.Enter))
	page.until(`location.hash.startsWith("#x=5.4&y=5.4&")`)
	page.settle("label")

	page.do(chromedp.KeyEvent("r"), chromedp.MouseClickXY(page.screen(4, 3)), chromedp.MouseClickXY(page.screen(7, 7)))
	page.shows("#measure", "Δx")
	page.settle("ruler")
	near(t, "the ruler's length", evaluate[float64](page, "parseFloat(measure.textContent)"), 5, 0.05)
}
