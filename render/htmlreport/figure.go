package htmlreport

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"image/jpeg"
	"math"
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/render"
	"github.com/layq/layq/render/internal/quickpng"
	"github.com/layq/layq/render/internal/raster"
	"github.com/layq/layq/render/internal/violation"
)

// In pixels.
const (
	mapSide     = 1000
	closeUpSide = 400
	locatorSide = 240
	leastMarker = 12
)

const mostEdges = 2000 // of one marker

// A figure is a picture of the layers, with markers over it as SVG.
type figure struct {
	Width, Height int
	Picture       template.URL // may be empty
	Marks         []mark
	Window        string  // an SVG path round the part that was checked, or empty
	Leaders       string  // an SVG path from each dot that had to be moved to its place
	Bar           float64 // the scale bar's length, in percent of the width
	BarText       string

	view raster.View // in the outcome's units
}

// A mark is an SVG path. On the map it is one rule's dots, and leads to that rule.
type mark struct {
	Path string
	Area bool
	Rule *rule
}

type swatch struct{ Name, Color string }

// A figureMaker draws figures. It keeps its first error.
type figureMaker struct {
	Options
	ctx      context.Context
	outcome  *drc.Outcome
	renderer *render.Renderer // nil without a layout
	err      error
}

func newArtist(ctx context.Context, o *drc.Outcome, options Options) *figureMaker {
	a := &figureMaker{Options: options, ctx: ctx, outcome: o}
	if a.Top != nil {
		a.renderer = render.New(a.Top)
	}
	return a
}

func (a *figureMaker) closeUp(m *drc.Marker, styles []render.Style) *figure {
	if a.Top != nil && m.Top != "" && m.Top != a.Top.Name() && a.err == nil {
		a.Top, a.err = a.Top.Layout().Top(m.Top)
		if a.err == nil {
			a.renderer = render.New(a.Top)
		}
	}
	bounds := m.Bounds()
	side := float64(max(bounds.Width(), bounds.Height()))
	half := max(side/2+min(0.3*side, max(0.05*side, 2/a.outcome.Unit)), 0.6/a.outcome.Unit, 8)
	if m.Quantity == drc.Distance {
		half = max(half, 2*m.Required/a.outcome.Unit)
	}
	x, y := middle(bounds)
	f := a.figure(raster.Rect(x-half, y-half, x+half, y+half), closeUpSide, styles, "png")
	f.Marks = []mark{f.outline(m)}
	if side/f.view.Pixel < leastMarker {
		x, y := f.view.At(x, y)
		f.Marks = append(f.Marks, mark{Path: fmt.Sprintf("M%.1f %.1fa18 18 0 0 0 0 36a18 18 0 0 0 0-36", x, y-18)})
	}
	return f
}

func (f *figure) outline(m *drc.Marker) mark {
	edges := violation.Outline(m, mostEdges)
	var path []byte
	for i, e := range edges {
		if i == 0 || e.A != edges[i-1].B {
			path = f.appendPoint(path, 'M', e.A)
		}
		path = f.appendPoint(path, 'L', e.B)
	}
	return mark{Path: string(path), Area: m.Kind == drc.PolygonMarker}
}

func (f *figure) appendPoint(path []byte, verb byte, p geom.Point) []byte {
	x, y := f.view.At(float64(p.X), float64(p.Y))
	return fmt.Appendf(path, "%c%.1f %.1f", verb, x, y)
}

// figure frames a window, which is in the outcome's units, and draws the layers in it.
func (a *figureMaker) figure(window geom.Rect, side int, styles []render.Style, format string) *figure {
	ratio := 1.0 // of the layout's unit to the outcome's
	if a.Top != nil {
		ratio = a.Top.Layout().Unit() / a.outcome.Unit
		window = raster.Rect(float64(window.MinX)/ratio, float64(window.MinY)/ratio, float64(window.MaxX)/ratio,
			float64(window.MaxY)/ratio).Grow(1)
	}
	view, size := raster.Frame(window, side)
	f := &figure{Width: size.X, Height: size.Y, view: raster.View{Left: view.Left * ratio, Top: view.Top * ratio, Pixel: view.Pixel * ratio}}
	width := float64(size.X) * f.view.Pixel * a.outcome.Unit
	bar := raster.RoundLength(width / 4)
	f.Bar, f.BarText = math.Round(1e4*bar/width)/100, text.Digits(bar, 1)+" µm"
	if a.Top != nil && a.err == nil {
		f.Picture, a.err = a.picture(render.Options{Window: &window, Size: side, Styles: styles, Bare: true}, format)
	}
	return f
}

func (a *figureMaker) picture(options render.Options, format string) (template.URL, error) {
	picture, err := a.renderer.Image(a.ctx, options)
	if errors.Is(err, raster.ErrTooDense) { // the markers alone still make a report
		return "", nil
	}
	if err != nil {
		return "", err
	}
	var file bytes.Buffer
	if format == "jpeg" {
		err = jpeg.Encode(&file, picture, &jpeg.Options{Quality: 85})
	} else {
		err = quickpng.Encode(&file, picture, 1)
	}
	return template.URL("data:image/" + format + ";base64," + base64.StdEncoding.EncodeToString(file.Bytes())), err
}

// ownStyles returns those of the layers that a rule reads, shown even if they are usually not.
func (a *figureMaker) ownStyles(ruleID string) (own []render.Style) {
	if a.Top == nil {
		return nil
	}
	layers := a.Layers(ruleID)
	for _, style := range a.Styles {
		if slices.Contains(layers, style.Layer) {
			style.Hidden, style.Fill = false, violation.RaisedFill(style.Fill)
			own = append(own, style)
		}
	}
	return own
}

// stylesOf sets a rule's own layers over a shadow of the others.
func (a *figureMaker) stylesOf(ruleID string) []render.Style {
	own := a.ownStyles(ruleID)
	others := slices.DeleteFunc(slices.Clone(a.Styles), func(s render.Style) bool {
		return slices.ContainsFunc(own, func(o render.Style) bool { return o.Layer == s.Layer })
	})
	return append(dimmed(others, violation.Shadow), own...)
}

func (a *figureMaker) legend(ruleID string) (legend []swatch) {
	for _, style := range a.ownStyles(ruleID) {
		legend = append(legend, swatch{style.Name + " " + style.Layer.String(), raster.Hex(style.Color)})
	}
	return legend
}

func dimmed(styles []render.Style, strength float64) []render.Style {
	dim := make([]render.Style, len(styles))
	for i, style := range styles {
		style.Color = raster.Faded(style.Color, strength)
		dim[i] = style
	}
	return dim
}
