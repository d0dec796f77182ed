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
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/internal/testkit/demochip"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
	"github.com/layq/layq/render/internal/raster"
)

func demoDeck() *drc.Deck {
	return &drc.Deck{Rules: []drc.Rule{
		{ID: "m1.2", Description: "met1 spacing", Results: []drc.Result{drc.Layer(68, 20).Space(0.14)}},
		{ID: "li.3", Description: "li1 spacing", Results: []drc.Result{drc.Layer(67, 20).Space(0.17)}},
	}}
}

// checkedDemo is the demo, with the violations of two rules.
func checkedDemo(t *testing.T) Options {
	t.Helper()
	return checked(t, demochip.Demo, demoDeck())
}

func checked(t *testing.T, draw func() (*layout.Layout, error), deck *drc.Deck) Options {
	t.Helper()
	l, err := draw()
	if err != nil {
		t.Fatal(err)
	}
	top := l.Tops()[0]
	outcome, err := drc.Run(t.Context(), top, deck, drc.Options{})
	if len(l.Tops()) > 1 {
		outcome, err = drc.RunEach(t.Context(), l.Tops(), func(*layout.Cell) (*drc.Deck, error) { return deck, nil }, drc.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return Options{
		File: "demo.gds", Top: top, Styles: render.LayoutStyles(top), Outcome: outcome, Verdict: report.Verdict(outcome), Stack: l.Stack(),
	}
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
	page := browse(t, serve(t, New(checkedDemo(t))))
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
	if edge := page.colour(faultX+0.2, faultY-0.15); edge != [3]int{0xff, 0xff, 0xff} {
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
	if got := evaluate[string](page, "location.href"); got != address || !strings.Contains(got, "off=67/20") {
		t.Fatalf("opened %s, and came to %s", address, got)
	}
}

func TestNamesStayTextAndToolsWork(t *testing.T) {
	page := browse(t, serve(t, sample(t)))
	page.settle("names")
	page.do(chromedp.MouseClickXY(page.screen(5.5, 5.5)))
	page.shows("#shapes", "top"+script+" › "+script)
	page.do(chromedp.KeyEvent("n"))
	for _, selector := range []string{"#top", "#file", "#layers", "#verdict", "#rules", "#violation", "#cells"} {
		page.shows(selector, script)
	}

	page.do(chromedp.KeyEvent(kb.Escape), chromedp.Click(chromedp.CSS("#search")), chromedp.KeyEvent("DOCUMENT"))
	page.shows("#found", script, "2/0 at 5.400, 5.400")
	if !evaluate[bool](page, `document.scripts.length === 1 && document.images.length === 0 && document.title === %q`,
		"top"+script+" · layq") {
		t.Fatal("a name was taken for markup")
	}
	page.click("#found .row", "2/0 at")
	page.until(`location.hash.startsWith("#x=5.4&y=5.4&")`)
	page.settle("label")

	page.do(chromedp.KeyEvent("rol"), chromedp.MouseClickXY(page.screen(4.03, 3.02)), chromedp.MouseClickXY(page.screen(7.02, 7.03)))
	page.shows("#measure", "5.000 µm (Δx 3.000, Δy 4.000)")
	page.settle("ruler")
}

func brightness(rgb [3]int) int { return rgb[0] + rgb[1] + rgb[2] }

func TestAViolationIsExplainedAndWaived(t *testing.T) {
	options := checkedDemo(t)
	page := browse(t, serve(t, New(options)))
	x, y := place("m1.2")
	padX, padY := place("m3.6")
	page.look(x, 6, 12, "")
	page.settle("before")
	pad := page.colour(padX, padY)

	page.click("#rules .rule", "m1.2")
	page.shows("#violation", "Measured0.1 µm", "Required0.14 µm", "Layersmet1")
	page.shows("#layers .raised", "met1")
	page.until(`location.hash.includes("raise=68/20")`)
	page.settle("explained")
	page.turns("the bar of the required distance", 44.46, 3.085, func(rgb [3]int) bool { return rgb[1] > 150 && rgb[1] > rgb[2] })
	page.look(x, 6, 12, "&raise=68/20")
	page.turns("met3, dimmed", padX, padY, func(rgb [3]int) bool { return brightness(rgb) < brightness(pad)*2/3 })
	page.look(x, y, 3, "&raise=68/20&rule=m1.2&number=1")
	page.shows("#violation", "m1.2")

	// The ruler finds the gap from two clicks that are near its sides, and not in line.
	page.do(chromedp.KeyEvent("r"), chromedp.MouseClickXY(page.screen(44.6, 2.945)), chromedp.MouseClickXY(page.screen(44.61, 3.075)))
	page.shows("#measure", "0.100 µm (Δx 0.000, Δy 0.100)")
	page.settle("snapped")

	page.do(chromedp.KeyEvent("rw"))
	page.shows("#waivers", "Save 1 ticked")
	page.until(`waive.checked && document.querySelector("#rules .tick").checked`)
	page.do(chromedp.Click(chromedp.CSS("#rules section:last-child .indented .tick")))
	page.shows("#waivers", "Save 5 ticked")
	page.do(chromedp.KeyEvent("n"))
	page.shows("#violation", "li.3", "1 of 4")
	page.click("#violation label", "Waive this one")
	page.shows("#waivers", "Save 4 ticked")
	page.until(`document.querySelector("#rules section:last-child .tick").indeterminate`)
	page.settle("ticked")
	saved := page.download("waivers.json", func() { page.click("#waivers", "Save") })
	if left := leftAfter(t, options, saved); left.Violations() != 1 || left.Rules[1].Waived != 3 {
		t.Fatalf("with the saved waivers: %+v", left.Rules)
	}

	page.do(chromedp.KeyEvent(kb.Escape))
	page.until(`!document.querySelector(".raised")`)
}

func TestCellsLabelsAndNets(t *testing.T) {
	page := browse(t, serve(t, New(checkedDemo(t))))
	page.click("#cells .row", "dff")
	page.shows("#copies", "24 × dff")
	page.settle("copies")

	page.do(chromedp.KeyEvent(kb.Escape), chromedp.Click(chromedp.CSS("#search")), chromedp.KeyEvent("bit_PAIR"))
	page.shows("#found", "bit_pair", "cell")
	page.do(chromedp.KeyEvent(kb.Enter))
	page.shows("#copies", "128 × bit_pair")

	page.do(chromedp.KeyEvent(kb.Escape))
	page.look(46, 4, 16, "")
	page.settle("plain")
	rail, otherLine := page.colour(41, 2.72), page.colour(48.99, 3.6)
	page.do(chromedp.KeyEvent("ol"))
	page.until(`location.hash.includes("show=outlines,texts")`)
	page.turns("the label bl[0]", 47.15, 0, func(rgb [3]int) bool { return brightness(rgb) > 600 })
	page.turns("the memory's outline", 45.95, 4.5, func(rgb [3]int) bool { return brightness(rgb) > 120 })
	page.settle("outlines")

	page.do(chromedp.KeyEvent("ol"), chromedp.MouseClickXY(page.screen(47.15, 3.6)))
	page.shows("#net", "Net: 128 shapes")
	page.turns("another net, dimmed", 41, 2.72, func(rgb [3]int) bool { return brightness(rgb) < brightness(rail)*2/3 })
	page.turns("the net, far from the click", 47.15, 6, func(rgb [3]int) bool { return brightness(rgb) > brightness(otherLine) })
	page.settle("net")

	page.do(chromedp.KeyEvent(kb.Escape))
	page.click("#cells .row", "nand2")
	page.click("#cells .line:hover .open", "Open")
	page.shows("#top", "nand2")
	page.until(`location.hash.includes("cell=nand2")`)
	page.do(chromedp.KeyEvent("l"))
	page.settle("opened")
	page.click("#home", "demo")
	page.until(`document.title === "demo · layq" && !location.hash.includes("cell=")`)
}

func TestALibrary(t *testing.T) {
	deck := &drc.Deck{Rules: []drc.Rule{{ID: "wide", Description: "met1 width", Results: []drc.Result{drc.Layer(68, 20).Width(0.3)}}}}
	page := browse(t, serve(t, New(checked(t, demochip.Files()["library.gds"], deck))))
	page.click("#cells .row", "dff")
	page.shows("#top", "dff")
	page.settle("library")
	near(t, "the middle of the cell", page.field("x"), 2.76, 0.01)

	page.click("#rules .cell", "via_m1_m2")
	page.shows("#violation", "Top cellbit_pair", "Cellvia_m1_m2")
	page.shows("#top", "bit_pair")
	page.until(`location.hash.includes("cell=bit_pair&raise=68/20")`)
	page.settle("library-violation")
}

func TestThePageFollowsAnUpdateAndKeepsItsView(t *testing.T) {
	s := New(checkedDemo(t))
	page := browse(t, serve(t, s))
	page.look(44.46, 3.1, 3, "&off=69/20&raise=68/20&rule=m1.2&number=1")
	page.shows("#violation", "m1.2")
	page.settle("faulty")
	before, faulty := evaluate[string](page, "location.hash"), page.colour(44.46, 3.25)

	mended := checked(t, demochip.Clean, demoDeck())
	page.reloads(func() { s.Update(mended) })
	page.shows("#verdict", "Clean")
	page.settle("mended")
	if got, want := evaluate[string](page, "location.hash"), strings.TrimSuffix(before, "&rule=m1.2&number=1"); got != want {
		t.Errorf("the view is %s, want %s", got, want)
	}
	if got := page.colour(44.46, 3.25); brightness(got) >= brightness(faulty) {
		t.Errorf("where the fault was, the colour is %v", got)
	}
}
