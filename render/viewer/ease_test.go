package viewer

// These tests, in Chromium, are of finding one's way in a deep hierarchy.

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

const memory = "sky130_sram_4kbyte_1rw1r_32x1024_8_hierarchical_"

// memoryChip has pins din[0] to din[11] over a hundred bits. Each bit has a label din, and a gap that is too narrow.
func memoryChip(t *testing.T) Options {
	t.Helper()
	var b layout.Builder
	bit, bank, top := b.Cell(memory+"bit"), b.Cell(memory+"bank"), b.Cell(memory+"top")
	bit.Box(metal1, geom.Rect{MaxX: 300, MaxY: 600})
	bit.Box(metal1, geom.Rect{MinX: 400, MaxX: 700, MaxY: 600})
	bit.Label(metal1, "din", geom.Point{X: 100, Y: 100})
	bank.PlaceArray(bit, geom.Transform{}, layout.Array{Columns: 10, Rows: 10, Column: geom.Point{X: 1000}, Row: geom.Point{Y: 1000}})
	top.Place(bank, geom.Place(geom.R90, geom.Point{X: 30_000}))
	for i := range int32(12) {
		top.Label(metal1, fmt.Sprintf("din[%d]", 11-i), geom.Point{X: 1000 * (11 - i), Y: -2000})
	}
	deck := &drc.Deck{Rules: []drc.Rule{{ID: "gap", Description: "too near", Results: []drc.Result{drc.Layer(1, 0).Space(0.14)}}}}
	return checked(t, b.Build, deck)
}

func white(rgb [3]int) bool    { return min(rgb[0], rgb[1], rgb[2]) > 200 || rgb[0] > 240 && rgb[1] < 200 }
func notWhite(rgb [3]int) bool { return !white(rgb) }

func TestNamesKeepTheirEndsAndPanelsGiveWay(t *testing.T) {
	page := browse(t, serve(t, New(memoryChip(t))))
	page.shows("#cells", memory+"bank")
	const overhang = `(name => (text => [name.getBoundingClientRect().left - text.left, text.right - name.getBoundingClientRect().right])
		(name.firstChild.getBoundingClientRect()))(cells.querySelector(".branch .name"))`
	if cut := evaluate[[2]float64](page, overhang); cut[0] < 20 || cut[1] > 1 {
		t.Errorf("a long name is cut by %v pixels, at its start and its end", cut)
	}
	page.settle("long-names")
	page.do(chromedp.DragAndDropXY(240, 500, 520, 500))
	page.until(`%s[0] < 1 && Math.abs(browser.offsetWidth - 520) < 2`, overhang)
	page.do(chromedp.KeyEvent("]"))
	page.reloads(func() { evaluate[bool](page, "location.reload(), true") })
	page.until(`Math.abs(chip.clientWidth - 760) < 2`)
	page.do(chromedp.Click(chromedp.CSS("#fold-left")))
	page.until(`chip.clientWidth === 1280`)

	// On half a laptop's screen, the layout keeps most of the room from the start.
	evaluate[bool](page, "sessionStorage.clear(), true")
	page.do(chromedp.EmulateViewport(683, 700))
	page.reloads(func() { evaluate[bool](page, "location.reload(), true") })
	page.settle("narrow")
	page.until(`chip.clientWidth > 400 && violations.checkVisibility() && document.documentElement.scrollWidth === 683`)
}

func TestACellOpensWithItsMarkersAndBackReturns(t *testing.T) {
	page := browse(t, serve(t, New(memoryChip(t))))
	page.settle("memory")
	whole := evaluate[string](page, "location.hash")
	back := func() { evaluate[bool](page, "history.back(), true") }

	page.do(chromedp.Click(chromedp.CSS("#search")), chromedp.KeyEvent("bank"))
	page.click("#found .open", "Open")
	page.shows("#top", memory+"bank")
	page.look(3.35, 5.3, 3, "&cell="+memory+"bank")
	page.turns("a marker of a cell in it", 3.3, 5.3, white)
	back()
	back()
	page.shows("#top", memory+"top")
	page.until(`location.hash === %q`, whole)

	page.click("#rules .rule", "gap")
	page.click("#violation .link", "Open its cell")
	page.shows("#top", memory+"bit")
	page.until(`location.hash.startsWith("#x=0.35&y=0.3&")`)
	page.shows("#violation", "In that cell0.350, 0.300", "In the top cell20.700, 0.350", "Show in the top cell")
	page.turns("the marker, in its cell", 0.3, 0.5, white)
	page.settle("in-its-cell")
	back()
	page.shows("#top", memory+"top")
	page.until(`location.hash.startsWith("#x=20.7&y=0.35&")`)
	page.shows("#violation", "Open its cell")
	back()
	page.until(`location.hash === %q && violation.hidden`, whole)
	evaluate[bool](page, "history.go(2), true")
	page.shows("#top", memory+"bit")
}

func TestASearchPutsPinsFirstAndTakesKeys(t *testing.T) {
	page := browse(t, serve(t, New(memoryChip(t))))
	page.settle("memory")
	page.do(chromedp.Click(chromedp.CSS("#search")), chromedp.KeyEvent("din "))
	page.until(`[...found.querySelectorAll(".row > .name")].slice(9, 13).map(e => e.textContent).join() === "din[9],din[10],din[11],din"`)
	page.settle("search")
	page.do(chromedp.KeyEvent(kb.ArrowDown + kb.ArrowDown + kb.ArrowDown + kb.ArrowUp))
	page.shows("#found [aria-current]", "din[2]")
	page.do(chromedp.KeyEvent(kb.Enter))
	page.until(`location.hash.startsWith("#x=2&y=-2&")`)
}

func TestMarkersAreHiddenAndClicked(t *testing.T) {
	page := browse(t, serve(t, New(memoryChip(t))))
	const x, y = 25.7, 3.3 // on a marked edge
	page.look(x, y, 3, "")
	page.turns("the marker", x, y, white)
	page.do(chromedp.KeyEvent("m"))
	page.turns("all markers, hidden", x, y, notWhite)
	page.until(`location.hash.includes("markers=off")`)
	page.do(chromedp.MouseClickXY(page.screen(x, y-0.01)))
	page.shows("#shapes", "box")
	page.do(chromedp.KeyEvent(kb.Escape), chromedp.Click(chromedp.CSS("#markers")))
	page.turns("the marker again", x, y, white)
	page.do(chromedp.Click(chromedp.CSS("#rules .eye")))
	page.turns("a rule's markers, hidden", x, y, notWhite)
	page.until(`location.hash.includes("hide=gap")`)
	page.do(chromedp.Click(chromedp.CSS("#rules .eye")))
	page.turns("the rule's again", x, y, white)

	page.do(chromedp.MouseClickXY(page.screen(x+0.1, y+0.05)))
	page.shows("#violation", "In the top cell25.700, 3.350")
	page.settle("marker-clicked")
}
