package raster

import (
	"math"
	"math/bits"

	"github.com/layq/layq/geom"
)

// A scanner fills polygons. Each edge notes, in the pixels that it crosses,
// how the winding number changes from the pixel before; a running sum along
// each row then gives the area covered.
type scanner struct {
	width, height int
	changes       []float64          // rows of width+2; all zero between polygons
	changed       [][rowWords]uint64 // a bit for each change that was noted, by row
}

const rowWords = (widestCanvas + 2 + 63) / 64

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
	if len(s.changed) < p.height {
		s.changed = make([][rowWords]uint64, p.height)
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
	changed := &s.changed[y]
	note := func(x, rise float64) {
		i := int(x)
		beyond := (x - float64(i)) * rise
		row[i] += rise - beyond
		row[i+1] += beyond
		changed[i>>6] |= 1 << (i & 63)
		changed[(i+1)>>6] |= 1 << ((i + 1) & 63)
	}
	from, to := clamp(left, 0, float64(s.width)), clamp(right, 0, float64(s.width))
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

// sum moves row y to the plane, a stretch of equal coverage at a time, and returns the work done.
func (s *scanner) sum(p *plane, y int, density float64) (work int) {
	changes, row := s.changes[y*(s.width+2):], p.row(y, 0, p.width)
	first, last, winding := -1, 0, 0.0
	for w, word := range s.changed[y] {
		for ; word != 0; word &= word - 1 {
			at := w*64 + bits.TrailingZeros64(word)
			x := min(at, p.width)
			if first < 0 {
				first, last = x, x
			}
			addToAll(row[last:x], share(math.Abs(winding)*density))
			winding, changes[at], last = winding+changes[at], 0, x
			work += changeWork
		}
	}
	s.changed[y] = [rowWords]uint64{}
	if first >= 0 && first < last {
		p.use(first, y, last, y+1)
	}
	return work + (last-max(first, 0))/lanes
}

// changeWork is the work of one change in a row.
const changeWork = 8
