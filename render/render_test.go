package render_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
)

var (
	lower, upper = layout.Layer{Number: 1}, layout.Layer{Number: 2}
	red, blue    = color.RGBA{R: 0xff, A: 0xff}, color.RGBA{B: 0xff, A: 0xff}
)

func cellOf(t *testing.T, name string, fill func(*layout.Builder, *layout.Draft)) *layout.Cell {
	t.Helper()
	var b layout.Builder
	fill(&b, b.Cell(name))
	return layouttest.Build(t, &b, name)
}

// corner is a bar along the bottom on the lower layer, and one up the left side on the upper.
func corner(t *testing.T, name string) *render.Renderer {
	return render.New(cellOf(t, name, func(_ *layout.Builder, d *layout.Draft) {
		d.Box(lower, geom.Rect{MaxX: 2000, MaxY: 300})
		d.Box(upper, geom.Rect{MaxX: 300, MaxY: 1000})
	}))
}

func imageOf(t *testing.T, r *render.Renderer, options render.Options) *image.RGBA {
	t.Helper()
	picture, err := r.Image(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func near(a, b uint8) bool { return max(a, b)-min(a, b) <= 1 }

func TestLayersLieInOrderAndShowThrough(t *testing.T) {
	styles := []render.Style{{Layer: lower, Color: red, Fill: 1}, {Layer: upper, Color: blue, Fill: 0.5}}
	options := render.Options{Size: 200, Styles: styles, Bare: true}
	picture := imageOf(t, corner(t, "top"), options)
	if size := picture.Rect.Size(); size != image.Pt(200, 100) {
		t.Fatalf("size %v", size)
	}
	for at, want := range map[image.Point]color.RGBA{{150, 85}: red, {15, 85}: {0x80, 0, 0x80, 0xff}, {150, 20}: {0x0b, 0x0e, 0x14, 0xff}} {
		if got := picture.RGBAAt(at.X, at.Y); !near(got.R, want.R) || !near(got.G, want.G) || !near(got.B, want.B) {
			t.Errorf("pixel %v is %v, want %v", at, got, want)
		}
	}
	slices.Reverse(styles)
	if got := imageOf(t, corner(t, "top"), options).RGBAAt(15, 85); got != red {
		t.Errorf("a solid layer on top shows as %v", got)
	}
	styles[1].Hidden = true
	if got := imageOf(t, corner(t, "top"), options).RGBAAt(15, 85); got.R > 0x10 {
		t.Errorf("a hidden layer shows as %v", got)
	}
}

func TestMarkersAreDrawnOrRinged(t *testing.T) {
	edge := func(x0, y0, x1, y1 int32) render.Marker {
		return render.Marker{Edges: []geom.Edge{{A: geom.Point{X: x0, Y: y0}, B: geom.Point{X: x1, Y: y1}}}}
	}
	picture := imageOf(t, corner(t, "top"), render.Options{
		Size: 200, Bare: true, Markers: []render.Marker{edge(1000, 795, 2e9, 795), edge(605, 595, 605, 595), {}},
	})
	for at, marked := range map[image.Point]bool{{150, 20}: true, {90, 20}: false, {60, 40}: false, {69, 40}: true, {60, 31}: true} {
		if got := picture.RGBAAt(at.X, at.Y); got.R > 0xf0 != marked {
			t.Errorf("pixel %v is %v, want marked %v", at, got, marked)
		}
	}
}

func TestPNGIsTheImageOnAPage(t *testing.T) {
	r := corner(t, "top")
	var file bytes.Buffer
	if err := r.WritePNG(t.Context(), &file, render.Options{Size: 600}); err != nil {
		t.Fatal(err)
	}
	page, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	const margin = 22
	bare := imageOf(t, r, render.Options{Size: 600, Bare: true})
	for y := range bare.Rect.Dy() {
		for x := range bare.Rect.Dx() {
			if got := page.At(x+margin, y+margin); got != bare.At(x, y) {
				t.Fatalf("pixel %d,%d is %v, want %v", x, y, got, bare.At(x, y))
			}
		}
	}
	// A bar of 0.5 um is a quarter of the 2 um drawn.
	bar := 0
	for x := page.Bounds().Dx() - margin - 1; page.At(x, margin+300+30) == (color.RGBA{0xf1, 0xf5, 0xf9, 0xff}); x-- {
		bar++
	}
	if bar != 150 {
		t.Errorf("the scale bar is %d pixels long, want 150", bar)
	}
}

func TestSVGHoldsShapesAndKeepsNamesText(t *testing.T) {
	const name = "<script>&\"\x1b\xff"
	styles := []render.Style{{Layer: lower, Name: name, Color: red}, {Layer: upper, Color: blue}}
	var file bytes.Buffer
	if err := corner(t, name).WriteSVG(t.Context(), &file, render.Options{Size: 1000, Styles: styles}); err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Texts []string `xml:"text"`
		Paths []struct {
			Data string `xml:"d,attr"`
			Fill string `xml:"fill,attr"`
		} `xml:"svg>g>path"`
	}
	if err := xml.Unmarshal(file.Bytes(), &svg); err != nil {
		t.Fatal(err)
	}
	const shown = `<script>&"\x1bÿ`
	if want := []string{"0.2 µm", shown, "2 × 1 µm", shown, "2/0"}; !slices.Equal(svg.Texts, want) {
		t.Errorf("texts %q, want %q", svg.Texts, want)
	}
	if len(svg.Paths) != 2 || svg.Paths[0].Fill != "#ff0000" || !strings.Contains(svg.Paths[0].Data, "h2000") ||
		!strings.Contains(svg.Paths[1].Data, "1000") {
		t.Errorf("paths %+v", svg.Paths)
	}
}

func TestAVastArrayIsAPNGButNoSVG(t *testing.T) {
	r := render.New(cellOf(t, "top", func(b *layout.Builder, d *layout.Draft) {
		b.Cell("dot").Box(lower, geom.Rect{MaxX: 10, MaxY: 10})
		d.PlaceArray(b.Cell("dot"), geom.Transform{}, layout.Array{Columns: 1e7, Rows: 1e7, Column: geom.Point{X: 20}, Row: geom.Point{Y: 20}})
	}))
	var file bytes.Buffer
	if err := r.WriteSVG(t.Context(), &file, render.Options{}); !errors.Is(err, render.ErrTooManyShapes) || file.Len() > 0 {
		t.Errorf("error %v, after %d bytes", err, file.Len())
	}
	if err := r.WriteSVG(t.Context(), &file, render.Options{Window: &geom.Rect{MaxX: 50, MaxY: 30}}); err != nil ||
		bytes.Count(file.Bytes(), []byte("zM")) != 5 {
		t.Errorf("a window of six shapes gave error %v and %s", err, &file)
	}
	picture := imageOf(t, r, render.Options{Size: 64, Bare: true, Styles: []render.Style{{Layer: lower, Color: red, Fill: 1}}})
	if got := picture.RGBAAt(32, 32).R; got < 0x44 || got > 0x4c {
		t.Errorf("a quarter of red over the background is %#x", got)
	}
}

func TestAnSVGHoldsStackedCopiesOnce(t *testing.T) {
	svg := func(copies uint32) string {
		var b layout.Builder
		for x := range int32(30) {
			b.Cell("leaf").Box(layout.Layer{}, geom.Rect{MinX: 2 * x, MaxX: 2*x + 1, MaxY: 50})
		}
		for range copies {
			b.Cell("top").PlaceArray(b.Cell("leaf"), geom.Transform{}, layout.Array{Columns: copies, Rows: copies})
		}
		var file strings.Builder
		if err := render.New(layouttest.Build(t, &b, "top")).WriteSVG(t.Context(), &file, render.Options{}); err != nil {
			t.Fatal(err)
		}
		return file.String()
	}
	if svg(10_000) != svg(1) {
		t.Error("the copies show")
	}
}

func TestRefusals(t *testing.T) {
	r := corner(t, "top")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	empty := render.New(cellOf(t, "void", func(*layout.Builder, *layout.Draft) {}))
	for want, err := range map[string]error{
		"size must be":    r.WritePNG(t.Context(), io.Discard, render.Options{Size: render.MaxSize + 1}),
		"has no area":     r.WriteSVG(t.Context(), io.Discard, render.Options{Window: &geom.Rect{MaxX: 5}}),
		"holds no shapes": empty.WritePNG(t.Context(), io.Discard, render.Options{}),
		"canceled":        r.WritePNG(cancelled, io.Discard, render.Options{}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestDefaultStyles(t *testing.T) {
	for want, layers := range map[string][][2]uint32{
		"-nsdm poly licon1 met1 -1/0 -met1.pin":            {{1, 0}, {66, 20}, {66, 44}, {68, 16}, {68, 20}, {93, 44}},
		"COMP Poly2 Contact Metal1 Metal2 Via2":            {{22, 0}, {30, 0}, {33, 0}, {34, 0}, {36, 0}, {38, 0}},
		"NWell -pSD Activ GatPoly Cont Metal1 Via1 Metal2": {{1, 0}, {5, 0}, {6, 0}, {8, 0}, {10, 0}, {14, 0}, {19, 0}, {31, 0}},
		"1/0 5/0 6/0 8/0 10/0":                             {{1, 0}, {5, 0}, {6, 0}, {8, 0}, {10, 0}},
		"1/0 68/20":                                        {{1, 0}, {68, 20}},
		"99/0 1/0 2/0":                                     {{1, 0}, {2, 0}, {99, 0}},
	} {
		var names []string
		for _, style := range render.DefaultStyles(cellOf(t, "top", func(_ *layout.Builder, d *layout.Draft) {
			for _, l := range layers {
				d.Box(layout.Layer{Number: l[0], Datatype: l[1]}, geom.Rect{MaxX: 10, MaxY: 10 + 990*int32(l[0]/99)})
			}
			d.Label(lower, "far", geom.Point{X: 10, Y: 1000})
		})) {
			names = append(names, map[bool]string{true: "-"}[style.Hidden]+cmp.Or(style.Name, style.Layer.String()))
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
