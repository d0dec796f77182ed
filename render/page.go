package render

import (
	"image"
	"image/color"
	"math"

	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/render/internal/raster"
)

type (
	point struct{ x, y float64 } // in pixels
	line  struct{ a, b point }
)

// A surface takes all that is drawn around and over the layers.
type surface interface {
	fill(r image.Rectangle, c color.RGBA)
	stroke(m *marks, width float64, c color.RGBA)
	write(text string, baseline point, size float64, c color.RGBA)
}

var brightText, dimText, ruleColor = rgb(0xf1f5f9), rgb(0x9aa7b8), rgb(0x273041)

// Measures of a page, before they are scaled.
const (
	pageMargin   = 22
	leastWidth   = 520
	titleSize    = 16
	textSize     = 12
	titleHeight  = 44
	legendHeight = 21
	swatchSide   = 11
	longestBar   = 150
)

// A pageLayout sets the drawing in a margin, above a title, a scale bar and a legend.
type pageLayout struct {
	*frame
	size    image.Point
	origin  image.Point // of the drawing
	entries []entry
}

// An entry of the legend shows a layer or the markers, or is text alone.
type entry struct {
	text   string
	style  *Style
	marker bool
	at     point // the left end of its baseline
}

// layOutPage lays out the page, given which inks are in the drawing and how many markers.
func (f *frame) layOutPage(marked []bool, markers int) *pageLayout {
	margin := f.pixels(pageMargin)
	width := max(f.size.X, f.pixels(leastWidth))
	s := &pageLayout{frame: f, origin: image.Pt(margin+(width-f.size.X)/2, margin), entries: f.legend(marked, markers)}
	at := point{float64(margin), float64(margin + f.size.Y + f.pixels(titleHeight+legendHeight-4))}
	for i := range s.entries {
		length := textWidth(s.entries[i].text, textSize*f.scale) + (swatchSide+6)*f.scale
		if at.x+length > float64(margin+width) {
			at = point{float64(margin), at.y + legendHeight*f.scale}
		}
		s.entries[i].at = at
		at.x += length + 15*f.scale
	}
	s.size = image.Pt(width+2*margin, int(at.y)+margin)
	return s
}

func (f *frame) legend(marked []bool, markers int) (entries []entry) {
	const most = 60
	for i := range f.styles {
		if marked[i] {
			entries = append(entries, entry{text: shortened(f.styles[i].label(), 200*f.scale, textSize*f.scale), style: &f.styles[i]})
		}
	}
	if len(entries) > most {
		entries = append(entries[:most], entry{text: "and " + text.Number(len(entries)-most) + " more"})
	}
	if markers > 0 {
		entries = append(entries, entry{text: text.Count(markers, "marker"), marker: true})
	}
	return entries
}

func (f *frame) pixels(measure float64) int { return int(math.Round(measure * f.scale)) }

func (s *pageLayout) draw(page surface) {
	page.fill(image.Rectangle{Max: s.size}, raster.Background)
	margin, baseline := s.pixels(pageMargin), s.origin.Y+s.frame.size.Y+s.pixels(titleHeight-13)
	barLeft := s.drawScaleBar(page, image.Pt(s.size.X-margin, baseline))

	extent := s.micrometres(float64(s.window.Width())) + " × " + s.micrometres(float64(s.window.Height())) + " µm"
	room := barLeft - float64(margin) - textWidth(extent, textSize*s.scale) - 36*s.scale
	title, at := shortened(s.top.Name, room, titleSize*s.scale), point{float64(margin), float64(baseline)}
	page.write(title, at, titleSize*s.scale, brightText)
	at.x += textWidth(title, titleSize*s.scale) + 14*s.scale
	page.write(extent, at, textSize*s.scale, dimText)

	rule := baseline + s.pixels(10)
	page.fill(image.Rect(margin, rule, s.size.X-margin, rule+s.pixels(0.6)), ruleColor)
	for _, e := range s.entries {
		s.drawEntry(page, e)
	}
}

func (s *pageLayout) drawEntry(page surface, e entry) {
	side := s.pixels(swatchSide)
	swatch := image.Rect(0, -side, side, 0).Add(image.Pt(int(e.at.x), int(e.at.y)+s.pixels(1)))
	if e.style != nil {
		page.fill(swatch, raster.Faded(e.style.Color, 1))
		page.fill(swatch.Inset(s.pixels(1)), raster.Faded(e.style.Color, math.Sqrt(e.style.Fill)))
	} else if e.marker {
		half := float64(side) / 2
		centre := point{float64(swatch.Min.X) + half, float64(swatch.Min.Y) + half}
		(&marks{count: 1, rings: []point{centre}, radius: half, scale: 0.7 * s.scale}).draw(page)
	}
	page.write(e.text, point{e.at.x + (swatchSide+6)*s.scale, e.at.y}, textSize*s.scale, dimText)
}

// drawScaleBar draws a bar of a round length up to the given corner, and returns where its label begins.
func (s *pageLayout) drawScaleBar(page surface, corner image.Point) float64 {
	perPixel := s.view.Pixel * s.top.Layout.Unit
	length := raster.RoundLength(longestBar * s.scale * perPixel)
	left, thin := corner.X-int(math.Round(length/perPixel)), s.pixels(1.5)
	page.fill(image.Rect(left, corner.Y-thin, corner.X, corner.Y), brightText)
	page.fill(image.Rect(left, corner.Y-s.pixels(8), left+thin, corner.Y), brightText)
	page.fill(image.Rect(corner.X-thin, corner.Y-s.pixels(8), corner.X, corner.Y), brightText)
	label := text.Digits(length, 1) + " µm"
	x := float64(left) - textWidth(label, textSize*s.scale) - 8*s.scale
	page.write(label, point{x, float64(corner.Y)}, textSize*s.scale, brightText)
	return x
}

func (s *pageLayout) micrometres(units float64) string {
	return text.Digits(units*s.top.Layout.Unit, 10)
}
