package raster

import (
	"image"
	"math"

	"github.com/layq/layq/internal/model"
)

const (
	largestSprite = 256      // pixels a side
	spriteMemory  = 24 << 20 // bytes a painter

	// A cell of a few pixels needs finer positions, or its copies would form a moire pattern.
	usualPhases, finePhases = 8, 32
)

// sprites are cells already drawn, each at one scale, orientation and position within a pixel.
type sprites struct {
	byKey map[spriteKey]*sprite
	bytes int
}

// A spriteKey holds its numbers as bits, which hash as plain memory.
type spriteKey struct {
	cell, firstInk uint32
	xx, xy, yx, yy uint32
	left, top      uint32 // where the cell's bounds begin within their first pixel
}

type sprite struct {
	slots  []int
	planes []plane
}

// sprite draws a cell from a picture of it, if that pays, and reports whether it did.
// The choice depends only on the cell and the scale, never on what has been drawn before.
func (p *painter) sprite(c *canvas, cell *model.Cell, m *affine, bounds box, copies float64) bool {
	phases := p.scene.phases[cell.ID]
	if phases > usualPhases && !bounds.finerThan(4) {
		phases = usualPhases
	}
	const pixelsPerShape = 48 // copied in the time that one small shape takes to draw
	pixels := (bounds.width() + 2) * (bounds.height() + 2) * float64(len(cell.Layers))
	if phases == 0 || !bounds.finerThan(largestSprite) || float64(cell.Shapes)*pixelsPerShape < pixels {
		return false
	}
	x, y := math.Floor(bounds.x0*phases+0.5)/phases, math.Floor(bounds.y0*phases+0.5)/phases
	left, top := math.Floor(x), math.Floor(y)
	key := spriteKey{uint32(cell.ID), uint32(p.first), pack(m.xx), pack(m.xy), pack(m.yx), pack(m.yy), pack(x - left), pack(y - top)}
	s := p.sprites.byKey[key]
	if s == nil {
		s = p.drawSprite(cell, key)
	}
	work := 0
	for i, slot := range s.slots {
		work += c.plane(slot).sprite(&s.planes[i], image.Pt(int(left), int(top)), copies)
	}
	p.spend(work)
	return true
}

// phasesFor returns in how many steps a pixel the sprites of a cell are
// positioned, or 0 if it has too few copies to get sprites. Each position takes
// a sprite of its own, so a cell with many parts gets fewer.
func phasesFor(parts, copies uint64) float64 {
	const partsInAllSprites, leastUses = 1 << 19, 4
	phases := uint64(finePhases)
	for phases > 1 && parts > partsInAllSprites/(phases*phases) || phases > usualPhases && copies < 16*leastUses*phases*phases {
		phases /= 2
	}
	if copies < leastUses*phases*phases {
		return 0
	}
	return float64(phases)
}

func pack(v float64) uint32   { return math.Float32bits(float32(v + 0)) } // adding 0 drops the sign of -0
func unpack(v uint32) float64 { return float64(math.Float32frombits(v)) }

func (p *painter) drawSprite(cell *model.Cell, key spriteKey) *sprite {
	m := affine{xx: unpack(key.xx), xy: unpack(key.xy), yx: unpack(key.yx), yy: unpack(key.yy)}
	bounds, left, top := m.bounds(cell.Extent), unpack(key.left), unpack(key.top)
	m.x, m.y = left-bounds.x0, top-bounds.y0
	side := func(pixels float64) int { return int(clamp(pixels, 0, largestSprite+1)) + 1 }
	c := &canvas{side(left + bounds.width()), side(top + bounds.height()), make([]*plane, min(len(p.inks), layersPerPass))}
	p.content(c, cell, &m, 1)

	const overhead = 96
	s, bytes := new(sprite), overhead
	for slot, plane := range c.planes {
		if plane != nil && !plane.used.Empty() {
			s.slots, s.planes = append(s.slots, slot), append(s.planes, *plane)
			bytes += 2*len(plane.cover) + overhead
		}
	}
	if p.spend(bytes) { // else the sprite is unfinished
		p.sprites.keep(key, s, bytes)
	}
	return s
}

func (all *sprites) keep(key spriteKey, s *sprite, bytes int) {
	if all.byKey == nil || all.bytes > spriteMemory {
		*all = sprites{byKey: map[spriteKey]*sprite{}}
	}
	all.byKey[key] = s
	all.bytes += bytes
}
