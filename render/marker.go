package render

import (
	"image"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/render/internal/violation"
)

// A Marker is a place to draw attention to. Its edges are drawn over the
// layers, and ringed if they would be too small to see.
type Marker struct{ Edges []geom.Edge }

func (m Marker) bounds() geom.Rect {
	bounds := geom.Nowhere()
	for _, e := range m.Edges {
		bounds = bounds.Union(e.Bounds())
	}
	return bounds
}

// marks are markers in pixels.
type marks struct {
	count         int
	lines         []line
	rings         []point
	radius, scale float64
}

// marks returns the markers that lie in the window. Rings that would crowd one another become one.
func (f *frame) marks(markers []Marker) *marks {
	all := &marks{radius: 9 * f.scale, scale: f.scale}
	near := 1.5 * all.radius
	ringed := map[image.Point]bool{}
	for _, m := range markers {
		bounds := m.bounds()
		if !bounds.Touches(f.window) {
			continue
		}
		all.count++
		size := float64(max(bounds.Width(), bounds.Height())) / f.view.Pixel
		low, high := f.at(bounds.Min()), f.at(bounds.Max())
		middle := point{(low.x + high.x) / 2, (low.y + high.y) / 2}
		if spot := image.Pt(int(middle.x/near), int(middle.y/near)); size < near && !ringed[spot] {
			ringed[spot], all.rings = true, append(all.rings, middle)
		}
		if size < all.radius/2 {
			continue
		}
		for _, e := range m.Edges {
			if l, seen := (line{f.at(e.A), f.at(e.B)}).clipped(f.size, all.radius); seen {
				all.lines = append(all.lines, l)
			}
		}
	}
	return all
}

// draw strokes twice, white on red, so as to stand out on any layer.
func (m *marks) draw(s surface) {
	if m.count > 0 {
		s.stroke(m, 4.5*m.scale, rgb(0xff1f3d))
		s.stroke(m, 1.4*m.scale, rgb(0xffffff))
	}
}

func (f *frame) at(p geom.Point) point {
	x, y := f.view.At(float64(p.X), float64(p.Y))
	return point{x, y}
}

// clipped returns the part of l within a margin of a drawing of the given size, and whether there is one.
func (l line) clipped(size image.Point, margin float64) (line, bool) {
	from, to := 0.0, 1.0
	limit := func(start, move float64, side int) {
		low, high := -margin-start, float64(side)+margin-start
		if move != 0 {
			from, to = max(from, min(low/move, high/move)), min(to, max(low/move, high/move))
		} else if low > 0 || high < 0 {
			to = -1
		}
	}
	dx, dy := l.b.x-l.a.x, l.b.y-l.a.y
	limit(l.a.x, dx, size.X)
	limit(l.a.y, dy, size.Y)
	return line{point{l.a.x + from*dx, l.a.y + from*dy}, point{l.a.x + to*dx, l.a.y + to*dy}}, from <= to
}

// MarkersOf returns the markers of the rules, as a picture takes them.
func MarkersOf(rules ...drc.RuleOutcome) (markers []Marker) {
	for _, rule := range rules {
		for i := range rule.Markers {
			markers = append(markers, Marker{Edges: violation.Edges(&rule.Markers[i])})
		}
	}
	return markers
}
