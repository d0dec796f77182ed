package viewer

import (
	"bytes"
	"image"
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/render/internal/quickpng"
	"github.com/layq/layq/render/internal/raster"
	"github.com/layq/layq/render/internal/violation"
)

// Tile x,y of a level has its lower left corner that many tiles from the
// origin. A pixel of level 0 is a database unit, and each octave doubles it.
const (
	tileSide        = raster.BlockSide
	levelsPerOctave = 8
	nearestLevel    = -6 * levelsPerOctave
)

type chip struct {
	File    plainText `json:"file"`
	Top     plainText `json:"top"`
	Unit    float64   `json:"unit"`
	Extent  box       `json:"extent"`
	Layers  []layer   `json:"layers"`
	Report  *findings `json:"report"`
	Version int       `json:"version"`
	Status  status    `json:"status"`
	Library bool      `json:"library"` // the layout has several top cells
	Tiles   tiling    `json:"tiles"`
}

type layer struct {
	Layer string    `json:"layer"`
	Name  plainText `json:"name"`
	Color string    `json:"color"`
	Shown bool      `json:"shown"`
}

type tiling struct {
	Side            int `json:"side"`
	LevelsPerOctave int `json:"levelsPerOctave"`
	Nearest         int `json:"nearest"`
	Farthest        int `json:"farthest"`
}

// A frame is what the page needs to show one cell.
type frame struct {
	Name     plainText `json:"name"`
	Extent   box       `json:"extent"`
	Farthest int       `json:"farthest"`
}

func (q *query) frame() (any, error) {
	return frame{plainText(q.cell.Name), boxOf(extentOf(q.cell)), farthestLevel(q.cell)}, nil
}

func (q *query) chip() (any, error) {
	c := chip{
		File: plainText(q.File), Top: plainText(q.cell.Name), Unit: q.layout().Unit, Extent: boxOf(extentOf(q.cell)), Layers: []layer{},
		Report: q.findings(), Version: q.version, Status: q.status, Library: len(q.layout().Tops()) > 1,
		Tiles: tiling{tileSide, levelsPerOctave, nearestLevel, farthestLevel(q.cell)},
	}
	for _, style := range q.Styles {
		c.Layers = append(c.Layers, layer{style.Layer.String(), plainText(style.Name), raster.Hex(style.Color), !style.Hidden})
	}
	return c, nil
}

// extentOf always has some area, so that the page can frame it.
func extentOf(c *model.Cell) geom.Rect {
	if c.Extent.Empty() {
		return geom.Rect{}.Grow(1)
	}
	return c.Extent.Grow(1)
}

// farthestLevel shows the whole cell in half a tile.
func farthestLevel(c *model.Cell) int {
	side := float64(max(extentOf(c).Width(), extentOf(c).Height()))
	return int(math.Ceil(math.Log2(2*side/tileSide) * levelsPerOctave))
}

func (q *query) tile() (any, error) {
	pixel := math.Exp2(q.number("level", nearestLevel, float64(farthestLevel(q.cell))) / levelsPerOctave)
	x, y, inks := q.number("x", -1<<32, 1<<32), q.number("y", -1<<32, 1<<32), q.inks()
	if q.err != nil {
		return nil, q.err
	}
	tile := image.NewRGBA(image.Rect(0, 0, tileSide, tileSide))
	view := raster.View{Left: x * tileSide * pixel, Top: (y + 1) * tileSide * pixel, Pixel: pixel}
	if _, err := q.scene(q.cell).Draw(q.ctx, tile, view, inks, 1); err != nil {
		return nil, err
	}
	var png bytes.Buffer
	err := quickpng.Encode(&png, tile, 1)
	return encoded{"image/png", png.Bytes()}, err
}

// inks puts the raised layers over a shadow of the others.
func (q *query) inks() (inks []raster.Ink) {
	lower, raised := q.layers()
	for k, i := range append(lower, raised...) {
		id, _ := q.layout().LayerID(model.Layer(q.Styles[i].Layer))
		ink := raster.Ink{Layer: id, Color: q.Styles[i].Color, Fill: q.Styles[i].Fill}
		if k >= len(lower) {
			ink.Fill = violation.RaisedFill(ink.Fill)
		} else if raised != nil {
			ink.Color = raster.Faded(ink.Color, violation.Shadow)
		}
		inks = append(inks, ink)
	}
	return inks
}
