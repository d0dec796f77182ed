package render

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/process"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render/internal/raster"
)

// A Style says how to draw a layer.
type Style struct {
	Layer  layout.Layer
	Name   string     // for the legend; may be empty
	Color  color.RGBA // its alpha is ignored
	Fill   float64    // the opacity within shapes, from 0 for outlines alone to 1
	Hidden bool       // the layer is left out
}

// DefaultStyles returns a style for each layer that has shapes in or below top, lowest first.
//
// A layout in sky130, gf180mcu or sg13g2 gets that process's names and stack
// order, and all but wells, devices, wiring and the boundary are Hidden. Any
// other gets its layers in numerical order, over a faint backdrop of those
// that would veil the rest.
func DefaultStyles(top *layout.Cell) []Style { return defaultStyles(top, nil) }

// LayoutStyles is [DefaultStyles] for all cells of top's layout, as a library needs.
func LayoutStyles(top *layout.Cell) []Style {
	return defaultStyles(top, model.Unwrap(top).Layout.Tops())
}

func defaultStyles(top *layout.Cell, others []*model.Cell) []Style {
	cell := model.Unwrap(top)
	// Layers that were left unread count too, so that a layer looks the same alone as in company.
	all := cell.Layout.UsedLayers()

	seen := map[model.LayerID]bool{}
	newIn := func(cells ...*model.Cell) []Style {
		styles := []Style{}
		for _, c := range cells {
			for _, summary := range c.Layers {
				if layer := cell.Layout.Layers[summary.ID]; summary.Shapes > 0 && !seen[summary.ID] {
					rank, _ := slices.BinarySearchFunc(all, layer, model.Layer.Compare)
					seen[summary.ID], styles = true, append(styles, Style{Layer: layout.Layer(layer), Color: hues[rank%len(hues)], Fill: faintFill})
				}
			}
		}
		return styles
	}
	styles, more := newIn(cell), newIn(others...)
	if p := process.Of(all); p != nil {
		styles = inProcess(p, append(styles, more...))
	} else {
		styles = append(overBackdrop(styles, cell), more...)
	}
	for i := range styles {
		styles[i].Name = cmp.Or(top.Layout().LayerName(styles[i].Layer), styles[i].Name)
	}
	return styles
}

const faintFill = 0.1

// overBackdrop sinks the layers that cover much of the cell, or whose shapes are
// far larger than is usual there: wells, implants, claddings and markers.
// The styles are those of the cell's layers with shapes, in its order.
func overBackdrop(styles []Style, cell *model.Cell) []Style {
	var covered, sizes []float64
	whole := max(float64(cell.Extent.Width())*float64(cell.Extent.Height()), 1)
	for i, area := range raster.NewAreas(cell.Layout).Of(cell) {
		if shapes := cell.Layers[i].Shapes; shapes > 0 {
			covered, sizes = append(covered, area/whole), append(sizes, area/float64(shapes))
		}
	}
	var backdrop, front []Style
	usual := math.Inf(1) // one or two layers cannot veil much
	if len(styles) > 2 {
		usual = slices.Sorted(slices.Values(sizes))[(len(sizes)-1)/2]
	}
	for i, style := range styles {
		switch {
		case sizes[i] >= usual && covered[i] > 0.7:
			style.Fill = 0.02
			backdrop = append(backdrop, style)
		case sizes[i] >= usual && covered[i] > 0.35, sizes[i] > 8*usual:
			backdrop = append(backdrop, style)
		default:
			front = append(front, style)
		}
	}
	for i := range front {
		front[i].Fill = min(max(3/float64(len(front)), 0.2), 0.45) // many strong fills would blend to grey
	}
	return append(append(styles[:0], backdrop...), front...)
}

// hues stand out on the background, and from their neighbours in the list.
var hues = []color.RGBA{
	rgb(0x38bdf8), rgb(0xfb7185), rgb(0x4ade80), rgb(0xfbbf24), rgb(0xa78bfa), rgb(0x2dd4bf), rgb(0xfb923c),
	rgb(0x4f7cff), rgb(0xe879f9), rgb(0xa3e635), rgb(0xf87171), rgb(0x67e8f9), rgb(0xfde68a),
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

// label returns a layer's entry in the legend.
func (s Style) label() string {
	if s.Name == "" {
		return s.Layer.String()
	}
	return s.Name
}
