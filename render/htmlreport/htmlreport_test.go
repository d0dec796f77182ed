package htmlreport

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"image/png"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
	"github.com/layq/layq/render/internal/raster"
)

const script = `<script>alert("x")</script>`

var metal = layout.Layer{Number: 1}

// sample is a layout in the given unit that has a hidden square from 1 to 3 um, and an outcome in nanometres that marks it.
func sample(t *testing.T, unit float64) (*drc.Outcome, Options) {
	b := layout.Builder{Unit: unit}
	low, high := int32(1/unit), int32(3/unit)
	b.Cell(script).Box(metal, geom.Rect{MinX: low, MinY: low, MaxX: high, MaxY: high})
	top := layouttest.Build(t, &b, script)
	styles := render.DefaultStyles(top)
	styles[0].Name, styles[0].Hidden = script, true

	square := geom.Rect{MinX: 1000, MinY: 1000, MaxX: 3000, MaxY: 3000}
	corners := square.Corners()
	marker := drc.Marker{
		Kind: drc.PolygonMarker, Points: corners[:], Quantity: drc.Area, Measured: 4, Required: 5, Cell: script + "2",
		Nets: []string{"clk", script}, Instance: "core/u1", Values: []drc.Value{{Name: script, Value: script}, {Name: "diodes", Value: 2.0}},
		InCell: geom.Rect{MinX: 4000, MinY: 1000, MaxX: 6000, MaxY: 3000},
	}
	repeat := marker
	repeat.Points = geom.Place(geom.R0, geom.Point{X: 1}).AppendPolygon(nil, marker.Points)
	o := &drc.Outcome{
		Top: script, Unit: 0.001, Extent: square, Warnings: []string{script}, Unchecked: []drc.Unchecked{{ID: script, Reason: script}},
		Rules: []drc.RuleOutcome{
			{ID: "idle", Description: script, NoInput: true},
			{ID: script, Description: script, Source: "my.drc:7", Count: 2, Markers: []drc.Marker{marker, repeat}},
		},
	}
	return o, Options{Verdict: []string{script}, Top: top, Styles: styles, Layers: func(string) []layout.Layer {
		return []layout.Layer{metal}
	}}
}

func write(t *testing.T, o *drc.Outcome, options Options) string {
	t.Helper()
	var page strings.Builder
	if err := Write(t.Context(), &page, o, options); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestThePageStandsAloneAndNamesStayText(t *testing.T) {
	o, options := sample(t, 0.001)
	page := write(t, o, options)
	if strings.Contains(page, "<script") || strings.Contains(page, "ZgotmplZ") {
		t.Errorf("a name became markup, or a value was dropped:\n%s", page)
	}
	for _, link := range regexp.MustCompile(`(?:href|src)="([^"]*)`).FindAllStringSubmatch(page, -1) {
		if !strings.HasPrefix(link[1], "data:") && link[1] != "#rule-1" {
			t.Errorf("the page refers to %.60s", link[1])
		}
	}
	for want, times := range map[string]int{
		`<h1 class="failed">` + html.EscapeString(script): 1, "<b>4 µm²</b>; the limit is 5 µm²": 1,
		`2, 2 µm <span class="dim">in the top cell, ` + html.EscapeString(script) + "<": 1,
		`5, 2 µm <span class="dim">in ` + html.EscapeString(script) + "2<":              1,
		"<dt>Nets</dt><dd>clk, " + html.EscapeString(script):                            1,

		"<dt>Instance</dt><dd>core/u1<": 1, "<dt>diodes</dt><dd>2<": 1, "my.drc:7": 1,
		"<figure>": 1, "data:image/jpeg": 1, `id="rule-1"`: 1, "no input": 1, "1 rule not checked": 1,
	} {
		if got := strings.Count(page, want); got != times {
			t.Errorf("%q stands %d times, want %d", want, got, times)
		}
	}
}

func TestACloseUpsMarkerLiesOnItsShape(t *testing.T) {
	for _, unit := range []float64{0.001, 0.25} { // a diff's outcome may be finer than its layout
		o, options := sample(t, unit)
		found := regexp.MustCompile(`data:image/png;base64,([^"]*)".*?<path d="([^"]*)`).FindStringSubmatch(write(t, o, options))
		picture, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(html.UnescapeString(found[1]))))
		if err != nil {
			t.Fatal(err)
		}
		var left, bottom, top, right float64
		if _, err := fmt.Sscanf(found[2], "M%f %fL%f %fL%f %f", &left, &bottom, &right, &bottom, &right, &top); err != nil {
			t.Fatal(found[2], err)
		}
		for at, covered := range map[[2]float64]bool{
			{left + 2, top + 2}: true, {right - 2, bottom - 2}: true,
			{left - 3, top + 9}: false, {left + 9, top - 3}: false, {right + 3, top + 9}: false, {left + 9, bottom + 3}: false,
		} {
			if got := picture.At(int(at[0]), int(at[1])); got != raster.Background != covered {
				t.Errorf("unit %g: pixel %v is %v, under the marker %s", unit, at, got, found[2])
			}
		}
	}
}

func TestThePageStaysSmallWithoutALayout(t *testing.T) {
	o := &drc.Outcome{Top: "top", Unit: 0.001}
	for r := range int32(200) {
		rule := drc.RuleOutcome{ID: fmt.Sprint("r", r), Count: 500}
		for i := range int32(rule.Count) {
			rule.Markers = append(rule.Markers, drc.Marker{
				Kind: drc.EdgeMarker, Points: []geom.Point{{X: 99 * i, Y: 250 * r}, {X: 99*i + 9, Y: 250 * r}}, Cell: fmt.Sprint("c", i),
			})
		}
		o.Rules = append(o.Rules, rule)
	}
	page := write(t, o, Options{})
	if got := strings.Count(page, "<figure>"); got != 200 || len(page) > 1<<20 || strings.Count(page, "and 492 more cells") != 200 {
		t.Errorf("%d close-ups in %d bytes", got, len(page))
	}
}

func TestACleanOutcomeAndAnAbandonedOne(t *testing.T) {
	o, options := sample(t, 0.001)
	o.Rules, options.Verdict = o.Rules[:1], []string{"Clean."}
	if page := write(t, o, options); !strings.Contains(page, "<h1>Clean.</h1>") || strings.Contains(page, "<figure>") {
		t.Errorf("the page is\n%s", page)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Write(ctx, io.Discard, o, options); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestEveryRuleHasAPlaceAndADotOfItsOwn(t *testing.T) {
	const rules = rulesWithCloseUps + 50
	o := &drc.Outcome{Top: "top", Unit: 0.001, Extent: geom.Rect{MaxX: 1e6, MaxY: 1e6}}
	for r := range int32(rules) { // all on one pixel of the map, in a corner
		marker := drc.Marker{Kind: drc.LabelMarker, Points: []geom.Point{{X: r + 1, Y: 7}}}
		o.Rules = append(o.Rules, drc.RuleOutcome{ID: fmt.Sprint("r", r), Count: 1, Markers: []drc.Marker{marker}})
	}
	page := write(t, o, Options{})
	for r, section := range strings.Split(page, `<section id="rule-`)[1:] {
		if want := fmt.Sprintf(">%g, 0.007 µm", float64(r+1)/1000); !strings.Contains(section, want) {
			t.Fatalf("rule %d lacks the place %s", r, want)
		}
	}
	var dots [][2]float64
	for _, found := range regexp.MustCompile(`</title><path d="(M\d+ \d+)h0"/>`).FindAllStringSubmatch(page, -1) {
		var x, y float64
		if _, err := fmt.Sscanf(found[1], "M%f %f", &x, &y); err != nil {
			t.Fatal(err)
		}
		for _, other := range dots {
			if math.Hypot(x-other[0], y-other[1]) < dotsApart {
				t.Fatalf("the dot at %v hides that at %g, %g", other, x, y)
			}
		}
		dots = append(dots, [2]float64{x, y})
	}
	if len(dots) != rules {
		t.Errorf("%d dots", len(dots))
	}
}

func TestTheMapOfAWindowShowsIt(t *testing.T) {
	o, options := sample(t, 0.001)
	o.Extent, o.Window = geom.Rect{MaxX: 100_000, MaxY: 100_000}, &geom.Rect{MinX: -500, MaxX: 4000, MaxY: 4000}
	for _, rules := range [][]drc.RuleOutcome{o.Rules, o.Rules[:1]} {
		o.Rules = rules
		var widths []float64
		outline := regexp.MustCompile(`class="window">.*?<path d="M[^h]*h([\d.]+)`)
		for _, found := range outline.FindAllStringSubmatch(write(t, o, options), -1) {
			width, _ := strconv.ParseFloat(found[1], 64)
			widths = append(widths, width)
		}
		if len(widths) != 2 || widths[0] < 0.9*mapSide || widths[0] > mapSide || math.Abs(widths[1]-0.04*locatorSide) > 1 {
			t.Errorf("on the map and the locator, the window is %v pixels wide", widths)
		}
	}
}
