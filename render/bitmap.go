package render

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// A bitmap is a surface of pixels.
type bitmap struct{ image *image.RGBA }

func (b *bitmap) fill(r image.Rectangle, c color.RGBA) {
	draw.Draw(b.image, r, image.NewUniform(c), image.Point{}, draw.Src)
}

func (b *bitmap) write(text string, baseline point, size float64, c color.RGBA) {
	pen := font.Drawer{Dst: b.image, Src: image.NewUniform(c), Face: face(size), Dot: fixed.P(int(baseline.x), int(baseline.y))}
	pen.DrawString(text)
}

func (b *bitmap) stroke(m *marks, width float64, c color.RGBA) {
	pen := pen{image: b.image, ink: image.NewUniform(c)}
	for _, l := range m.lines {
		pen.line(l, width/2)
	}
	for _, centre := range m.rings {
		pen.fill(circle(centre, m.radius+width/2, 1), circle(centre, m.radius-width/2, -1))
	}
}

// A pen fills small outlines, each at the cost of its own bounds.
type pen struct {
	image *image.RGBA
	ink   *image.Uniform
	shape vector.Rasterizer
}

// line draws l with square ends. A long slanted line goes in pieces, whose bounds are small.
func (p *pen) line(l line, half float64) {
	const piece = 64
	dx, dy := l.b.x-l.a.x, l.b.y-l.a.y
	length := math.Hypot(dx, dy)
	if dx != 0 && dy != 0 && length > piece {
		middle := point{l.a.x + dx/2, l.a.y + dy/2}
		p.line(line{l.a, middle}, half)
		p.line(line{middle, l.b}, half)
		return
	}
	x, y := half, 0.0
	if length > 0 {
		x, y = dx/length*half, dy/length*half
	}
	p.fill([]point{
		{l.a.x - x - y, l.a.y - y + x}, {l.a.x - x + y, l.a.y - y - x}, {l.b.x + x + y, l.b.y + y - x}, {l.b.x + x - y, l.b.y + y + x},
	})
}

func circle(centre point, radius, direction float64) []point {
	points := make([]point, 32)
	for i := range points {
		sin, cos := math.Sincos(direction * 2 * math.Pi * float64(i) / float64(len(points)))
		points[i] = point{centre.x + radius*cos, centre.y + radius*sin}
	}
	return points
}

// fill draws an outline with holes, which run the other way.
func (p *pen) fill(outlines ...[]point) {
	var bounds image.Rectangle
	for _, at := range outlines[0] {
		bounds = bounds.Union(image.Rect(-1, -1, 1, 1).Add(image.Pt(int(at.x), int(at.y))))
	}
	bounds = bounds.Intersect(p.image.Rect)
	if bounds.Empty() {
		return
	}
	p.shape.Reset(bounds.Dx(), bounds.Dy())
	left, top := float64(bounds.Min.X), float64(bounds.Min.Y)
	for _, outline := range outlines {
		p.shape.MoveTo(float32(outline[0].x-left), float32(outline[0].y-top))
		for _, at := range outline[1:] {
			p.shape.LineTo(float32(at.x-left), float32(at.y-top))
		}
		p.shape.ClosePath()
	}
	p.shape.Draw(p.image, bounds, p.ink, image.Point{})
}
