package raster

import (
	"math"

	"github.com/layq/layq/geom"
)

// A scanner fills polygons. Each edge notes, in the pixels that it crosses,
// how the winding number changes from the pixel before; a running sum along
// each row then gives the area covered.
type scanner struct {
	width, height int
	changes       []float64 // rows of width+2; all zero between polygons
	reach         []reach   // by row
}

// A reach is the part of a row that holds changes. The zero reach is empty.
type reach struct{ first, end int }

// fill covers the image of outline to the given density, and returns the work done.
func (s *scanner) fill(p *plane, outline geom.Polygon, m *affine, bounds box, density float64) int {
	ys, tall := spanOf(bounds.y0-margin, bounds.y1+margin, p.height)
	if !tall {
		return 0
	}
	s.width, s.height = p.width, p.height
	if size := (p.width + 2) * p.height; len(s.changes) < size {
		s.changes = make([]float64, size)
	}
	if len(s.reach) < p.height {
		s.reach = make([]reach, p.height)
	}
	last := outline[len(outline)-1]
	x0, y0 := m.at(float64(last.X), float64(last.Y))
	for _, point := range outline {
		x1, y1 := m.at(float64(point.X), float64(point.Y))
		if y0 < y1 {
			s.edge(x0, y0, x1, y1, 1)
		} else if y1 < y0 {
			s.edge(x1, y1, x0, y0, -1)
		}
		x0, y0 = x1, y1
	}
	work := len(outline)
	for y := ys.first; y <= ys.last; y++ {
		work += s.sum(p, y, density)
	}
	return work
}

// margin is more than the rounding error between a polygon's bounds and its vertices, in pixels.
const margin = 0.01

// edge notes an edge that runs down from x0,y0.
func (s *scanner) edge(x0, y0, x1, y1, sign float64) {
	top, bottom := clamp(y0, 0, float64(s.height)), clamp(y1, 0, float64(s.height))
	slope := (x1 - x0) / (y1 - y0)
	for y := int(top); top < bottom; y++ {
		next := clamp(float64(y+1), top, bottom)
		left, right := x0+(top-y0)*slope, x0+(next-y0)*slope
		if right < left {
			left, right = right, left
		}
		s.cross(y, left, right, sign*(next-top))
		top = next
	}
}

// cross notes the part of an edge within row y. What lies beyond a side counts as on it.
func (s *scanner) cross(y int, left, right, rise float64) {
	row := s.changes[y*(s.width+2):][:s.width+2]
	note := func(x, rise float64) {
		i := int(x)
		beyond := (x - float64(i)) * rise
		row[i] += rise - beyond
		row[i+1] += beyond
	}
	from, to := clamp(left, 0, float64(s.width)), clamp(right, 0, float64(s.width))
	if r := &s.reach[y]; r.end == 0 {
		*r = reach{int(from), int(to) + 2}
	} else {
		*r = reach{min(r.first, int(from)), max(r.end, int(to)+2)}
	}
	if from == to {
		note(from, rise)
		return
	}
	steepness := rise / (right - left)
	note(from, (from-left)*steepness)
	note(to, (right-to)*steepness)
	for from < to {
		next := clamp(math.Floor(from)+1, from, to)
		note((from+next)/2, (next-from)*steepness)
		from = next
	}
}

// sum moves row y to the plane.
func (s *scanner) sum(p *plane, y int, density float64) int {
	r := s.reach[y]
	changes := s.changes[y*(s.width+2):][r.first:r.end]
	if end := min(r.end, p.width); r.first < end {
		p.use(r.first, y, end, y+1)
		winding, cover := 0.0, uint16(0)
		row := p.row(y, r.first, end)
		for x, change := range changes[:len(row)] {
			if change != 0 {
				winding += change
				cover = share(math.Abs(winding) * density)
			}
			add(&row[x], cover)
		}
	}
	clear(changes)
	s.reach[y] = reach{}
	return len(changes)
}
