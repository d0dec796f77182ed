package viewer

import (
	"bytes"
	"context"
	"image"
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/render/internal/quickpng"
	"github.com/layq/layq/render/internal/raster"
)

// Tile x,y of a level has its lower left corner that many tiles from the
// origin. A pixel of level 0 is a database unit, and each octave doubles it.
const (
	tileSide        = raster.BlockSide
	levelsPerOctave = 8
	nearestLevel    = -6 * levelsPerOctave
)

type chip struct {
	File   plainText `json:"file"`
	Top    plainText `json:"top"`
	Unit   float64   `json:"unit"`
	Extent box       `json:"extent"`
	Layers []layer   `json:"layers"`
	Report *report   `json:"report"`
	Tiles  tiling    `json:"tiles"`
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

func (s *Server) chip(context.Context, *query) (any, error) {
	c := chip{
		File: plainText(s.File), Top: plainText(s.Top.Name()), Unit: s.Top.Layout().Unit(), Extent: boxOf(s.extent()), Layers: []layer{},
		Report: s.report(), Tiles: tiling{tileSide, levelsPerOctave, nearestLevel, s.farthestLevel()},
	}
	for _, style := range s.Styles {
		c.Layers = append(c.Layers, layer{style.Layer.String(), plainText(style.Name), raster.Hex(style.Color), !style.Hidden})
	}
	return c, nil
}

// extent always has some area, so that the page can frame it.
func (s *Server) extent() geom.Rect {
	if s.Top.Extent().Empty() {
		return geom.Rect{}.Grow(1)
	}
	return s.Top.Extent().Grow(1)
}

// farthestLevel shows the whole cell in half a tile.
func (s *Server) farthestLevel() int {
	side := float64(max(s.extent().Width(), s.extent().Height()))
	return int(math.Ceil(math.Log2(2*side/tileSide) * levelsPerOctave))
}

func (s *Server) tile(ctx context.Context, q *query) (any, error) {
	pixel := math.Exp2(q.number("level", nearestLevel, float64(s.farthestLevel())) / levelsPerOctave)
	x, y := q.number("x", -1<<32, 1<<32), q.number("y", -1<<32, 1<<32)
	var inks []raster.Ink
	for _, i := range q.layers(len(s.Styles)) {
		id, _ := model.Unwrap(s.Top.Layout()).LayerID(model.Layer(s.Styles[i].Layer))
		inks = append(inks, raster.Ink{Layer: id, Color: s.Styles[i].Color, Fill: s.Styles[i].Fill})
	}
	if q.err != nil {
		return nil, q.err
	}
	tile := image.NewRGBA(image.Rect(0, 0, tileSide, tileSide))
	view := raster.View{Left: x * tileSide * pixel, Top: (y + 1) * tileSide * pixel, Pixel: pixel}
	if _, err := s.scene().Draw(ctx, tile, view, inks, 1); err != nil {
		return nil, err
	}
	var png bytes.Buffer
	err := quickpng.Encode(&png, tile, 1)
	return picture(png.Bytes()), err
}
