package raster

import (
	"image"
	"slices"
)

// full is the coverage of a pixel that is wholly covered.
const full = 0xffff

// A canvas is the coverage of some pixels, by layer.
type canvas struct {
	width, height int
	planes        []*plane // by slot; nil until drawn on
}

// A plane is one layer of a canvas.
type plane struct {
	width, height int
	cover         []uint16
	used          image.Rectangle // all else is zero
	filled        int             // so many pixels, from the first, are known to be full
}

func (c *canvas) plane(slot int) *plane {
	if c.planes[slot] == nil {
		c.planes[slot] = &plane{width: c.width, height: c.height, cover: make([]uint16, c.width*c.height+lanes), used: unused}
	}
	return c.planes[slot]
}

// unused is the identity of [plane.use].
var unused = image.Rectangle{Min: image.Pt(1<<30, 1<<30)}

func (c *canvas) meets(b box) bool {
	return b.x1 > 0 && b.y1 > 0 && b.x0 < float64(c.width) && b.y0 < float64(c.height)
}

func (p *plane) row(y, x0, x1 int) []uint16 { return p.cover[y*p.width+x0 : y*p.width+x1] }

func (p *plane) use(x0, y0, x1, y1 int) {
	u := &p.used
	u.Min.X, u.Min.Y, u.Max.X, u.Max.Y = min(u.Min.X, x0), min(u.Min.Y, y0), max(u.Max.X, x1), max(u.Max.Y, y1)
}

func (p *plane) erase() {
	for y := p.used.Min.Y; y < p.used.Max.Y; y++ {
		clear(p.row(y, p.used.Min.X, p.used.Max.X))
	}
	p.used, p.filled = unused, 0
}

// solid reports whether every pixel is full, so that no shape can change the plane.
// Coverage only grows, so each call goes on from where the last one stopped.
func (p *plane) solid() bool {
	for p.filled < p.width*p.height && p.cover[p.filled] == full {
		p.filled++
	}
	return p.filled == p.width*p.height
}

// share converts a part of a pixel, which may be over 1, to coverage.
func share(part float64) uint16 {
	if part < 1 {
		return uint16(part*full + 0.5)
	}
	return full
}

func add(cover *uint16, more uint16) { *cover = plus(*cover, more) }

const widestCanvas = max(planeStride, largestSprite+2)

var fullRow = slices.Repeat([]uint16{full}, widestCanvas)

// addToAll adds the same coverage to each pixel of a row.
func addToAll(row []uint16, more uint16) {
	switch more {
	case 0:
	case full:
		copy(row, fullRow)
	default:
		for x := range row {
			add(&row[x], more)
		}
	}
}

// A span is the pixels that an interval meets, and how much of the first and of the last.
type span struct {
	first, last int
	head, tail  float64
}

func spanOf(low, high float64, size int) (s span, ok bool) {
	low, high = clamp(low, 0, float64(size)), clamp(high, 0, float64(size))
	if low >= high {
		return s, false
	}
	first, last := int(low), min(int(high), size-1)
	if first == last {
		return span{first, last, high - low, 0}, true
	}
	return span{first, last, float64(first+1) - low, high - float64(last)}, true
}

// box covers b to the given density, and returns the work done.
func (p *plane) box(b box, density float64) int {
	// Seen from afar, most shapes lie within one pixel.
	if x, y := int(b.x0), int(b.y0); b.x1 < float64(x+1) && b.y1 < float64(y+1) && b.x0 >= 0 && b.y0 >= 0 && x < p.width && y < p.height {
		p.use(x, y, x+1, y+1)
		add(&p.cover[y*p.width+x], share(density*b.area()))
		return 1
	}
	xs, wide := spanOf(b.x0, b.x1, p.width)
	ys, tall := spanOf(b.y0, b.y1, p.height)
	if !wide || !tall {
		return 0
	}
	p.use(xs.first, ys.first, xs.last+1, ys.last+1)
	p.rows(&xs, ys.first, ys.first+1, density*ys.head)
	if ys.last > ys.first {
		p.rows(&xs, ys.first+1, ys.last, density)
		p.rows(&xs, ys.last, ys.last+1, density*ys.tail)
	}
	perRow := xs.last - xs.first + 1
	if perRow > 2*lanes {
		perRow = 2 + perRow/lanes
	}
	return perRow * (ys.last - ys.first + 1)
}

func (p *plane) rows(xs *span, y0, y1 int, density float64) {
	head, middle, tail := share(density*xs.head), share(density), share(density*xs.tail)
	between := xs.last - xs.first - 1
	if between >= 2*lanes {
		even := inLanes(middle)
		for x := 0; x < between; x += lanes {
			addRows(p.cover[y0*p.width+xs.first+1+x:], p.width, even[:], 0, min(between-x, lanes), y1-y0)
		}
		between = 0
	}
	for y := y0; y < y1; y++ {
		row := p.row(y, xs.first, xs.last+1)
		add(&row[0], head)
		for x := range between {
			add(&row[1+x], middle)
		}
		add(&row[len(row)-1], tail)
	}
}

// sprite adds copies of from, with its corner at the given pixel, and returns the work done.
func (p *plane) sprite(from *plane, at image.Point, copies float64) int {
	x0, x1 := max(from.used.Min.X+at.X, 0), min(from.used.Max.X+at.X, p.width)
	y0, y1 := max(from.used.Min.Y+at.Y, 0), min(from.used.Max.Y+at.Y, p.height)
	if x0 >= x1 || y0 >= y1 {
		return 0
	}
	p.use(x0, y0, x1, y1)
	if copies == 1 {
		addRows(p.cover[y0*p.width+x0:], p.width, from.cover[(y0-at.Y)*from.width+x0-at.X:], from.width, x1-x0, y1-y0)
		return (1 + (x1-x0)/lanes) * (y1 - y0)
	}
	for y := y0; y < y1; y++ {
		row := p.row(y, x0, x1)
		for x, cover := range from.row(y-at.Y, x0-at.X, x1-at.X) {
			add(&row[x], share(float64(cover)/full*copies))
		}
	}
	return (x1 - x0) * (y1 - y0)
}
