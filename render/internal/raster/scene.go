// Package raster turns a cell into pixels, at a cost that follows the pixels
// rather than the shapes.
//
// A picture is drawn in blocks. For each, a painter works out what share of
// every pixel each layer covers, and the layers are then blended from the
// bottom up. The painter stops short of the shapes wherever it can: a cell or
// an array finer than a pixel becomes an even tint of the same density, and a small
// cell that is placed often is drawn once, as a sprite, and copied.
//
// Coverage is summed in integers, so a picture does not depend on the order of
// the work. Shapes that overlap within a pixel count twice, up to its whole area.
package raster

import (
	"context"
	"errors"
	"image"
	"image/color"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/pipeline"
)

// BlockSide is the side, in pixels, of the square that one goroutine draws at a time.
const BlockSide = 256

// ErrTooDense says that drawing would take too long.
var ErrTooDense = errors.New("too many large shapes lie on top of one another to draw; leave out their layers")

// An Ink says how to draw a layer.
type Ink struct {
	Layer model.LayerID
	Color color.RGBA
	Fill  float64 // the opacity within shapes; their outlines are stronger
}

// A Scene draws one cell, and keeps sprites and areas from one picture for the next.
// Any number of goroutines may use it at once.
type Scene struct {
	top    *model.Cell
	phases []float64 // of each cell's sprites
	areas  Areas
	budget int64 // of work in one block

	painters pipeline.Pool[painter]
}

// NewScene returns the scene of top.
func NewScene(top *model.Cell) *Scene {
	cells := len(top.Layout.Cells)
	s := &Scene{top: top, phases: make([]float64, cells), areas: NewAreas(top.Layout)}
	s.budget = baseBudget + int64(min(top.Shapes, mostShapesBudgeted))*shapeWork
	for c, copies := range model.Census(top) {
		var parts, placed uint64
		for i := range c.Placements().Len() {
			child, _, array := c.Placement(uint32(i))
			placed = model.AddCopies(placed, child.Shapes, elements(array))
			parts += min(elements(array), largestSprite*largestSprite)
		}
		own := c.Shapes - placed // counted this way, a saved index need not load the shapes
		s.phases[c.ID] = phasesFor(parts+own, copies)
	}
	return s
}

func elements(array *model.Array) uint64 {
	if array == nil {
		return 1
	}
	return array.Size()
}

// Draw fills dst with the background and lays the inks over it, the first
// lowest. No two may share a layer. Threads of 0 means all cores. It returns
// whether each ink left a mark.
func (s *Scene) Draw(ctx context.Context, dst *image.RGBA, view View, inks []Ink, threads int) ([]bool, error) {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(threads)
	marks := make([]atomic.Bool, len(inks))
	for y := dst.Rect.Min.Y; y < dst.Rect.Max.Y; y += BlockSide {
		for x := dst.Rect.Min.X; x < dst.Rect.Max.X; x += BlockSide {
			block := dst.SubImage(image.Rect(x, y, x+BlockSide, y+BlockSide)).(*image.RGBA)
			group.Go(func() error {
				p := s.painters.Get()
				defer s.painters.Put(p)
				if p.scene == nil {
					*p = *newPainter(s)
				}
				p.load(inks)
				return p.block(ctx, block, view, marks)
			})
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	marked := make([]bool, len(inks))
	for i := range marks {
		marked[i] = marks[i].Load()
	}
	return marked, s.top.Layout.Err()
}
