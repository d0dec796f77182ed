package viewer

// These tests, in Chromium, are of what could mislead.

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/demochip"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
)

func TestTheRulerPassesOverBuriedEdges(t *testing.T) {
	var b layout.Builder
	top := b.Cell("top")
	top.Box(metal1, geom.Rect{MaxX: 1000, MaxY: 485})
	top.Box(metal1, geom.Rect{MinY: 485, MaxX: 1000, MaxY: 500})
	top.Box(metal1, geom.Rect{MinY: 580, MaxX: 505, MaxY: 1000})
	top.Box(metal1, geom.Rect{MinX: 505, MinY: 580, MaxX: 1000, MaxY: 1000})
	page := browse(t, serve(t, serverOf(layouttest.Build(t, &b, "top"))))
	page.look(0.5, 0.5, 3, "")
	page.do(chromedp.KeyEvent("r"), chromedp.MouseClickXY(page.screen(0.5, 0.485)), chromedp.MouseClickXY(page.screen(0.51, 0.595)))
	page.shows("#measure", "0.080 µm (Δx 0.000, Δy 0.080), from 1/0 to 1/0")
}

func TestAPageThatIsOutOfDateDoesNotSayClean(t *testing.T) {
	clean := checked(t, demochip.Clean, demoDeck())
	s := New(clean)
	link := linkTo(t, s, "")
	page := browse(t, link.address)
	doubts := func(message, colour string) {
		t.Helper()
		page.shows("#status", message)
		page.until(`!document.body.innerText.includes("Clean") && getComputedStyle(document.getElementById("status")).backgroundColor === %q`,
			colour)
	}
	const yellow, red = "rgb(253, 224, 71)", "rgb(255, 107, 127)"
	page.shows("#verdict", "Clean")
	s.Pending("Checking")
	doubts("Checking", yellow)
	s.Fail(errors.New("it ends early" + script))
	doubts("Out of date: it ends early"+script, red)
	page.reloads(func() { evaluate[bool](page, "location.reload(), true") })
	doubts("it ends early", red)
	page.settle("out-of-date")

	clean.Outcome, clean.Verdict = nil, nil
	page.reloads(func() { s.Update(clean) })
	page.settle("no-deck")
	page.until(`document.getElementById("status").textContent === ""`)
	s.Fail(errors.New("with no deck"))
	doubts("with no deck", red)

	page.reloads(func() { s.Update(checked(t, demochip.Clean, demoDeck())) })
	page.shows("#verdict", "Clean")
	page.settle("clean-again")
	page.offline.Store(true)
	link.Close()
	doubts("layq view does not answer", red)
}

func TestASlowLinkLosesNoTick(t *testing.T) {
	options := checkedDemo(t)
	s := New(options)
	link := linkTo(t, s, "GET violation")
	page := browse(t, link.address)
	page.settle("slow")
	link.during(func() {
		page.do(chromedp.KeyEvent("nw"))
		page.shows("#waivers", "Save 1 ticked")
	})
	page.until(`window.waive?.checked`)
	link.during(func() { // the page still shows a marker that is ticked
		page.do(chromedp.KeyEvent("nwnwww"))
		page.shows("#waivers", "Save 3 ticked")
	})
	page.shows("#violation", "li.3", "2 of 4")
	page.until(`waive.checked && waivers.textContent.includes("Save 3")`)
}

func TestSavedWaiversHoldTheEarlierOnesAndTheLastTick(t *testing.T) {
	options := waivedDemo(t)
	link := linkTo(t, New(options), "POST ticks")
	page := browse(t, link.address)
	page.settle("waived")
	page.do(chromedp.KeyEvent("nw"))
	page.shows("#waivers", "Save 1 ticked and 2 earlier as waivers")
	saved := page.download("waivers.json", func() {
		link.during(func() {
			page.do(chromedp.KeyEvent("nwnw"))
			page.click("#waivers", "Save")
		})
	})
	if left := leftAfter(t, options, saved); left.Violations() != 0 {
		t.Fatalf("with the saved waivers: %+v", left.Rules)
	}
}

// showing returns the demo with some layers shown or hidden from the start.
func showing(t *testing.T, shown map[layout.Layer]bool) Options {
	t.Helper()
	options := checkedDemo(t)
	for layer, on := range shown {
		options.Styles[slices.IndexFunc(options.Styles, func(s render.Style) bool { return s.Layer == layer })].Hidden = !on
	}
	return options
}

func TestAMarkerLayerHidesNoNetAndAnUpdateKeepsTheChoiceOfLayers(t *testing.T) {
	core, met2, poly := layout.Layer{Number: 81, Datatype: 2}, layout.Layer{Number: 69, Datatype: 20}, layout.Layer{Number: 66, Datatype: 20}
	s := New(showing(t, map[layout.Layer]bool{core: true, poly: false}))
	page := browse(t, serve(t, s))
	page.look(46, 4, 16, "")
	page.do(chromedp.MouseClickXY(page.screen(47.15, 4.6)))
	page.shows("#net", "Net: 128 shapes")
	page.until(`shapes.querySelector(".row").ariaCurrent === null`) // the marker layer lies on top

	page.click("#layers label", core.String())
	page.click("#layers label", poly.String())
	page.reloads(func() { s.Update(showing(t, map[layout.Layer]bool{core: false, poly: true, met2: false})) })
	page.settle("chosen")
	for layer, want := range map[layout.Layer]bool{core: false, poly: true, met2: false} {
		if got := evaluate[bool](page, `document.querySelector('input[value="%v"]').checked`, layer); got != want {
			t.Errorf("whether %v is shown is %t", layer, got)
		}
	}
}

func TestAMarkerSaysWhatToMend(t *testing.T) {
	options := checkedDemo(t)
	rule := &options.Outcome.Rules[1]
	rule.Source = "antenna.drc:41"
	worst := &rule.Markers[2]
	worst.Quantity, worst.Measured, worst.Required = drc.Ratio, 853, 200
	worst.Nets, worst.Instance, worst.Values = []string{"clk", script}, "core/u7", []drc.Value{{Name: "gate_area", Value: 0.126}}
	page := browse(t, serve(t, New(options)))
	page.click("#rules .rule", "li.3")
	page.shows("#violation", "Measuredratio 853", "Netsclk, "+script, "Instancecore/u7", "gate_area0.126", "Ruleantenna.drc:41")
	page.settle("facts")
}

func TestAShortIsDrawnAsItsPath(t *testing.T) {
	var b layout.Builder
	top := b.Cell("top")
	top.Box(metal1, geom.Rect{MaxX: 4000, MaxY: 300})
	top.Box(metal2, geom.Rect{MinX: 3700, MaxX: 4000, MaxY: 3000})
	top.Box(metal2, geom.Rect{MinX: 1500, MinY: -2000, MaxX: 1800, MaxY: 300}) // on the net, but not on the way
	top.Label(metal1, "clk", geom.Point{X: 100, Y: 150})
	top.Label(metal2, "reset", geom.Point{X: 3850, Y: 2900})
	cell := layouttest.Build(t, &b, "top")
	check, err := cell.Shorts(t.Context(), []layout.Level{{Layers: []layout.Layer{metal1}}, {Layers: []layout.Layer{metal2}}})
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	outcome, err := drc.OutcomeOfShorts(t.Context(), cell, check)
	if err != nil || report.WriteJSON(&file, outcome) != nil {
		t.Fatal("no report:", err)
	}
	s := New(over(t, Options{Top: cell, Styles: render.LayoutStyles(cell)}, file.Bytes()))
	if got := ask[detail](t, s, "violation?rule=0&index=0").Labels; len(got) != 2 {
		t.Errorf("the ends are %v", got)
	}
	page := browse(t, serve(t, s))
	page.click("#rules .rule", "short")
	page.shows("#violation", "Netsclk, reset", "Layers1/0, 2/0")
	page.until(`location.hash.startsWith("#x=2&y=1.5&")`)
	page.settle("short")
	page.turns("the path on one layer", 2.5, 0, white)
	page.turns("the path on the other", 4, 2, white)
	page.turns("the rest of the net", 1.5, -1, notWhite)
}
