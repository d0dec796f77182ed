package raster

import (
	"math"
	"sync/atomic"

	"github.com/layq/layq/internal/model"
)

// density draws copies of a cell as an even density on each layer, over all that
// the layer's extent sweeps when it is moved anywhere within spread.
func (p *painter) density(c *canvas, cell *model.Cell, m *affine, spread box, copies float64) {
	areas, scale := p.scene.areas.Of(cell), m.areaScale()*copies
	for i := range cell.Layers {
		if slot, wanted := p.slot(&cell.Layers[i]); wanted && areas[i] > 0 {
			b := m.bounds(cell.Layers[i].Extent).swept(spread)
			p.spend(c.plane(slot).box(b, areas[i]*scale/b.area()))
		}
	}
}

func (b box) swept(by box) box { return box{b.x0 + by.x0, b.y0 + by.y0, b.x1 + by.x1, b.y1 + by.y1} }

// Areas remembers how much of each cell its layers cover.
type Areas []atomic.Pointer[[]float64]

// NewAreas returns the areas of l's cells, which are worked out as they are asked for.
func NewAreas(l *model.Layout) Areas { return make(Areas, len(l.Cells)) }

// Of returns the flat area on each of a cell's Layers, in square units.
// Overlaps count twice, but no area exceeds that of the layer's extent.
func (a Areas) Of(cell *model.Cell) []float64 {
	if known := a[cell.ID].Load(); known != nil {
		return *known
	}
	areas := make([]float64, len(cell.Layers))
	for i := range cell.Placements().Len() {
		child, transform, array := cell.Placement(uint32(i))
		times := float64(elements(array))
		if _, onGrid := transform.Orientation(); !onGrid {
			times *= transform.Magnification() * transform.Magnification()
		}
		at := 0
		for k, area := range a.Of(child) {
			for cell.Layers[at].ID < child.Layers[k].ID {
				at++
			}
			areas[at] += area * times
		}
	}
	for i := range cell.Layers {
		layer := &cell.Layers[i]
		areas[i] = min(areas[i]+ownArea(layer.Own()), float64(layer.Extent.Width())*float64(layer.Extent.Height()))
	}
	a[cell.ID].Store(&areas)
	return areas
}

func ownArea(own *model.Shapes) (area float64) {
	if own == nil {
		return 0
	}
	for i, r := range own.Bounds {
		if _, outline := own.Outline(uint32(i)); outline != nil {
			area += math.Abs(outline.Area())
		} else {
			area += float64(r.Width()) * float64(r.Height())
		}
	}
	return area
}
