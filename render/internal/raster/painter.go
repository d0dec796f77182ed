package raster

import (
	"context"
	"image"
	"math"
	"slices"
	"sync/atomic"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// Work is counted in pixels touched one at a time. A vector of them counts as one.
const (
	shapeWork          = 32
	baseBudget         = 1 << 29
	mostShapesBudgeted = 1 << 26
	workPerCheck       = 1 << 18
)

const (
	// layersPerPass bounds a painter's memory, however many layers there are.
	layersPerPass = 64
	// A cell that is placed on top of itself is drawn once, if it has so many shapes or
	// covers so many pixels that looking for an earlier copy is cheap beside drawing it.
	heavyShapes = 1 << 10
	heavyPixels = 1 << 10
)

// A painter draws one block at a time.
type painter struct {
	scene *Scene
	inks  []Ink
	slots []int // by layer: 1 + its position in inks, or 0
	first int   // the position of this pass's first ink

	canvas  canvas // the block, and one pixel around it
	blender blender
	scanner scanner
	sprites sprites
	drawn   map[instance]bool // heavy cells, in this pass
	hits    []uint32          // a stack, with a run for each cell that is being drawn

	ctx             context.Context
	work, nextCheck int64
	err             error
}

type instance struct {
	canvas *canvas
	cell   *model.Cell
	place  affine
	copies float64
}

func newPainter(s *Scene) *painter {
	return &painter{
		scene:  s,
		slots:  make([]int, len(s.top.Layout.Layers)),
		canvas: canvas{width: planeStride, height: planeStride, planes: make([]*plane, layersPerPass)},
		drawn:  map[instance]bool{},
	}
}

func (p *painter) block(ctx context.Context, dst *image.RGBA, view View, marks []atomic.Bool) error {
	p.ctx, p.work, p.nextCheck, p.err = ctx, 0, 0, ctx.Err()
	toPicture := view.affine()
	toCanvas := toPicture.moved(float64(1-dst.Rect.Min.X), float64(1-dst.Rect.Min.Y))
	seen := image.Rectangle{Max: dst.Rect.Size()}.Add(image.Pt(1, 1)) // the last blocks of a picture are not whole
	p.blender.begin()
	for p.first = 0; p.first < len(p.inks) && p.err == nil; p.first += layersPerPass {
		p.cell(&p.canvas, p.scene.top, &toCanvas, 1)
		clear(p.drawn)
		for slot, plane := range p.canvas.planes {
			if plane != nil && !plane.used.Empty() {
				p.blender.lay(plane, p.inks[p.first+slot])
				if plane.used.Overlaps(seen) {
					marks[p.first+slot].Store(true)
				}
				plane.erase()
			}
		}
	}
	p.blender.finish(dst)
	return p.err
}

// load sets the inks. Sprites hold only the layers that they were drawn with, so a change drops them.
func (p *painter) load(inks []Ink) {
	if slices.Equal(p.inks, inks) {
		return
	}
	p.inks, p.sprites = slices.Clone(inks), sprites{}
	clear(p.slots)
	for i, ink := range inks {
		p.slots[ink.Layer] = i + 1
	}
}

// slot returns the plane for a cell's layer, and whether this pass draws it.
func (p *painter) slot(layer *model.CellLayer) (int, bool) {
	slot := p.slots[layer.ID] - 1 - p.first
	return slot, uint(slot) < layersPerPass && layer.Shapes > 0
}

// spend counts work, and reports whether to go on.
func (p *painter) spend(pixels int) bool {
	p.work += int64(pixels) + shapeWork
	if p.work >= p.nextCheck {
		p.check()
	}
	return p.err == nil
}

func (p *painter) check() {
	p.nextCheck = p.work + workPerCheck
	if p.err == nil {
		p.err = p.ctx.Err()
	}
	if p.err == nil && p.work > p.scene.budget {
		p.err = ErrTooDense
	}
}

// cell draws copies of a cell in one place, in the cheapest way that is accurate to a pixel.
func (p *painter) cell(c *canvas, cell *model.Cell, m *affine, copies float64) {
	if cell.Shapes == 0 || !p.spend(0) {
		return
	}
	switch bounds := m.bounds(cell.Extent); {
	case !c.meets(bounds):
	case bounds.finerThan(0.5):
		p.density(c, cell, m, box{}, copies)
	case (cell.Shapes >= heavyShapes || bounds.area() >= heavyPixels) && !p.firstTime(instance{c, cell, *m, copies}):
	case !p.sprite(c, cell, m, bounds, copies):
		p.content(c, cell, m, copies)
	}
}

func (p *painter) firstTime(i instance) bool {
	const most = 1 << 16
	if p.drawn[i] {
		return false
	}
	if len(p.drawn) < most {
		p.drawn[i] = true
	}
	return true
}

// content draws a cell's own shapes and its placements.
func (p *painter) content(c *canvas, cell *model.Cell, m *affine, copies float64) {
	window := m.preimage(c.width, c.height)
	for i := range cell.Layers {
		layer := &cell.Layers[i]
		if slot, wanted := p.slot(layer); wanted && layer.Extent.Touches(window) && layer.Own() != nil {
			p.shapes(c.plane(slot), layer, window, m, copies)
		}
	}
	if window.Contains(cell.Extent) {
		for i := 0; i < cell.Placements().Len() && p.err == nil; i++ {
			p.placement(c, cell, uint32(i), m, copies)
		}
		return
	}
	base := len(p.hits)
	p.hits = cell.AppendPlacements(p.hits, window)
	for i := base; i < len(p.hits) && p.err == nil; i++ {
		p.placement(c, cell, p.hits[i], m, copies)
	}
	p.hits = p.hits[:base]
}

func (p *painter) placement(c *canvas, parent *model.Cell, i uint32, m *affine, copies float64) {
	child, transform, array := parent.Placement(i)
	first := m.after(&transform)
	if array == nil {
		p.cell(c, child, &first, copies)
	} else if child.Shapes > 0 {
		a := placeArray(array, child, m, first)
		p.array(c, &a, array.All(), copies)
	}
}

func (p *painter) shapes(plane *plane, layer *model.CellLayer, window geom.Rect, m *affine, copies float64) {
	if plane.solid() {
		return
	}
	own := layer.Own()
	if window.Contains(layer.Extent) {
		for i := range own.Bounds {
			if !p.spend(p.shape(plane, own, uint32(i), m, copies)) {
				return
			}
		}
		return
	}
	base := len(p.hits)
	p.hits = p.scene.top.Layout.AppendShapes(p.hits, own, window)
	for _, i := range p.hits[base:] {
		if !p.spend(p.shape(plane, own, i, m, copies)) {
			break
		}
	}
	p.hits = p.hits[:base]
}

func (p *painter) shape(plane *plane, own *model.Shapes, i uint32, m *affine, copies float64) (work int) {
	bounds := m.bounds(own.Bounds[i])
	_, outline := own.Outline(i)
	switch {
	case outline == nil && m.upright():
		return plane.box(bounds, copies)
	case outline == nil:
		corners := own.Bounds[i].Corners()
		return p.scanner.fill(plane, corners[:], m, bounds, copies)
	case bounds.finerThan(1):
		return plane.box(bounds, copies*math.Abs(outline.Area())*m.areaScale()/bounds.area()) + len(outline)
	}
	return p.scanner.fill(plane, outline, m, bounds, copies)
}
