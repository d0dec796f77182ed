package render

import (
	"bufio"
	"context"
	"fmt"
	"html"
	"image"
	"image/color"
	"io"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/render/internal/raster"
)

// MaxSVGShapes is the most shapes that an SVG may hold. A polygon counts once for every eight vertices.
const MaxSVGShapes = 200_000

// ErrTooManyShapes is the error of an SVG that would hold more than [MaxSVGShapes].
var ErrTooManyShapes = fmt.Errorf("an SVG of this window would hold over %d shapes; write a PNG, or choose a smaller window "+
	"or fewer layers", MaxSVGShapes)

// WriteSVG writes the picture to w, with one path for each layer. It writes nothing if the window holds too many shapes.
func (r *Renderer) WriteSVG(ctx context.Context, w io.Writer, options Options) error {
	f, err := r.frame(options)
	if err != nil {
		return err
	}
	paths, err := f.trace(ctx)
	if err != nil {
		return err
	}
	marked := make([]bool, len(f.inks))
	for i, ink := range f.inks {
		marked[i] = len(paths[ink.Layer]) > 0
	}
	markers := f.marks(options.Markers)
	if len(markers.lines)+len(markers.rings) > 4*MaxSVGShapes {
		return ErrTooManyShapes
	}
	s := f.layOutPage(marked, markers.count)
	if options.Bare {
		s.size, s.origin = f.size, image.Point{}
	}

	page := svg{bufio.NewWriter(w)}
	page.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="Go, Helvetica, Arial, sans-serif">`, s.size.X, s.size.Y)
	if options.Bare {
		page.fill(image.Rectangle{Max: s.size}, raster.Background)
	} else {
		s.draw(page)
	}
	page.printf(`<svg x="%d" y="%d" width="%d" height="%d">`, s.origin.X, s.origin.Y, f.size.X, f.size.Y)
	page.layers(f, paths)
	markers.draw(page)
	page.printf("</svg>\n</svg>")
	return page.Flush()
}

// trace returns the path data of each layer, in database units from the window's lower left corner.
func (f *frame) trace(ctx context.Context) ([][]byte, error) {
	l := f.top.Layout
	walker := model.Walker{Layers: make(model.LayerSet, len(l.Layers)), Ordered: true, Bulk: true}
	for _, ink := range f.inks {
		walker.Layers[ink.Layer] = true
	}
	paths, shapes := make([][]byte, len(l.Layers)), 0
	var hits []uint32
	var placed geom.Polygon
	drawn := map[placedCell]bool{}
	err := walker.Walk(ctx, f.top, f.window, func(in *model.Instance) model.Next {
		// Copies of a cell in one place are drawn once.
		if in.Block.Size() > 1 && !in.Array.Stacked(in.Block) {
			return model.Split
		}
		if drawn[placedCell{in.Cell, in.Transform}] {
			return model.Skip
		}
		if len(drawn) < MaxSVGShapes {
			drawn[placedCell{in.Cell, in.Transform}] = true
		}
		for _, layer := range in.Cell.Layers {
			own := layer.Own()
			if own == nil || !walker.Layers[layer.ID] {
				continue
			}
			hits = l.AppendShapes(hits[:0], own, in.Window)
			slices.Sort(hits)
			for _, i := range hits {
				placed = in.Transform.AppendPolygon(placed[:0], outlineOf(own, i))
				shapes += (len(placed) + 7) / 8
				if shapes > MaxSVGShapes {
					return model.Stop
				}
				paths[layer.ID] = appendPath(paths[layer.ID], placed, f.window.Min())
			}
		}
		return model.Descend
	})
	if shapes > MaxSVGShapes {
		return nil, ErrTooManyShapes
	}
	return paths, err
}

type placedCell struct {
	cell      *model.Cell
	transform geom.Transform
}

func outlineOf(own *model.Shapes, i uint32) geom.Polygon {
	if _, outline := own.Outline(i); outline != nil {
		return outline
	}
	corners := own.Bounds[i].Corners()
	return corners[:]
}

// appendPath turns every outline the same way, so that shapes that overlap fill as their union.
func appendPath(data []byte, outline geom.Polygon, origin geom.Point) []byte {
	if outline.Area() < 0 {
		slices.Reverse(outline)
	}
	x, y := geom.Edge{A: origin, B: outline[0]}.Delta()
	data = fmt.Appendf(data, "M%d %d", x, y)
	for i := range len(outline) - 1 {
		switch dx, dy := outline.Edge(i).Delta(); {
		case dy == 0:
			data = fmt.Appendf(data, "h%d", dx)
		case dx == 0:
			data = fmt.Appendf(data, "v%d", dy)
		default:
			data = fmt.Appendf(data, "l%d %d", dx, dy)
		}
	}
	return append(data, 'z')
}

// An svg is a surface of elements, a line each. Its writer keeps the first error.
type svg struct{ *bufio.Writer }

func (s svg) printf(format string, args ...any) { fmt.Fprintf(s, format+"\n", args...) }

func (s svg) layers(f *frame, paths [][]byte) {
	corner := f.at(f.window.Min())
	s.printf(`<g transform="translate(%.3f %.3f) scale(%.9g %.9g)" stroke-width="%.6g">`,
		corner.x, corner.y, 1/f.view.Pixel, -1/f.view.Pixel, 0.8*f.view.Pixel)
	for i, ink := range f.inks {
		if data := paths[ink.Layer]; len(data) > 0 {
			s.printf(`<path fill="%[1]s" fill-opacity="%.2[2]f" stroke="%[1]s" stroke-opacity="%.2[3]f" d="%[4]s"><title>%[5]s</title></path>`,
				raster.Hex(ink.Color), ink.Fill, raster.Outline(ink.Fill), data, html.EscapeString(printable(f.styles[i].label())))
		}
	}
	s.printf("</g>")
}

func (s svg) fill(r image.Rectangle, c color.RGBA) {
	s.printf(`<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`, r.Min.X, r.Min.Y, r.Dx(), r.Dy(), raster.Hex(c))
}

func (s svg) write(text string, baseline point, size float64, c color.RGBA) {
	s.printf(`<text x="%.1f" y="%.1f" font-size="%.1f" fill="%s">%s</text>`, baseline.x, baseline.y, size, raster.Hex(c),
		html.EscapeString(text))
}

func (s svg) stroke(m *marks, width float64, c color.RGBA) {
	s.printf(`<g fill="none" stroke="%s" stroke-width="%.1f" stroke-linecap="square">`, raster.Hex(c), width)
	for _, l := range m.lines {
		s.printf(`<path d="M%.2f %.2fL%.2f %.2f"/>`, l.a.x, l.a.y, l.b.x, l.b.y)
	}
	for _, centre := range m.rings {
		s.printf(`<circle cx="%.2f" cy="%.2f" r="%.1f"/>`, centre.x, centre.y, m.radius)
	}
	s.printf("</g>")
}
