package drc

import (
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// mostParts bounds how finely a comparison divides a database unit.
const mostParts = 1000

// commonGrid returns into how many parts a unit must be divided to hold two cells
// exactly. If their extent would then be out of range, it returns as many as fit.
//
// Where only one has magnified placements, the other may be its flattened copy,
// whose vertices were rounded. Then these are rounded too, and the grid is not exact.
func commonGrid(unit float64, a, b *model.Cell) (parts int64, exact bool) {
	known := map[*model.Cell]int64{}
	within := [2]int64{partsWithin(a, known), partsWithin(b, known)}
	exact = within[0] == 1 == (within[1] == 1)
	if !exact {
		within = [2]int64{1, 1}
	}
	parts = 1
	reach := 1.0
	for i, c := range [2]*model.Cell{a, b} {
		scale := c.Layout.Unit / unit
		parts = commonParts(parts, denominator(scale/float64(within[i])))
		if e := c.Extent; !e.Empty() {
			reach = max(reach, scale*max(-float64(e.MinX), -float64(e.MinY), float64(e.MaxX), float64(e.MaxY)))
		}
	}
	fitting := int64(min(max(region.MaxCoordinate/2/reach, 1), mostParts))
	return min(parts, fitting), exact && parts <= fitting
}

// partsWithin returns into how many parts a cell's magnified placements divide its unit.
func partsWithin(c *model.Cell, known map[*model.Cell]int64) int64 {
	if !c.OffGrid() {
		return 1
	}
	if known[c] == 0 {
		parts := int64(1)
		for i := range uint32(c.Placements().Len()) {
			child, transform, _ := c.Placement(i)
			parts = commonParts(parts, denominator(transform.Magnification()/float64(partsWithin(child, known))))
		}
		known[c] = parts
	}
	return known[c]
}

// denominator returns the least number that makes a ratio whole, or more than mostParts.
func denominator(ratio float64) (n int64) {
	for n = 1; n <= mostParts; n++ {
		if product := ratio * float64(n); math.Abs(product-math.Round(product)) <= 1e-9*product {
			break
		}
	}
	return n
}

func commonParts(a, b int64) int64 { return min(a/region.GCD(a, b)*b, mostParts+1) }

// refined returns the options with their coordinates moved to a finer grid.
func (o Options) refined(t geom.Transform) Options {
	if t.Magnification() == 1 {
		return o
	}
	if o.Window != nil {
		window, _ := t.Bounds(*o.Window)
		o.Window = &window
	}
	waive := map[string][]Marker{}
	for id, markers := range o.Waive {
		for _, m := range markers {
			m.Points, m.Holes = t.AppendPolygon(nil, m.Points), slices.Clone(m.Holes)
			for i, hole := range m.Holes {
				m.Holes[i] = t.AppendPolygon(nil, hole)
			}
			waive[id] = append(waive[id], m)
		}
	}
	o.Waive = waive
	return o
}

// refinedRects moves rectangles to a finer grid. Each grows by a unit of the coarser, which rounding may have taken off.
func refinedRects(rects []geom.Rect, t geom.Transform) []geom.Rect {
	for i, r := range rects {
		if t.Magnification() != 1 {
			rects[i], _ = t.Bounds(r.Grow(1))
		}
	}
	return rects
}
