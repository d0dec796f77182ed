package layout

import (
	"slices"

	"github.com/layq/layq/geom"
)

// A piece is a shape that conducts, or a part of one between resistors. There are millions, so it is small and holds no pointer.
type piece struct {
	bounds  geom.Rect
	step    int32  // at which a flood last reached it, counted through all floods from 1
	from    uint32 // its source in the tile
	number  uint32 // of its shape in that source
	detail  uint32 // its outline or its part in the tile, as the form says
	group   uint32
	kind    Kind
	form    form
	onPlate bool
}

type form uint8

const (
	plainBox    form = iota
	outlinedBox      // such as a straight path
	outlined
	parted
)

// A source is where shapes are drawn.
type source struct {
	layer   Layer
	cell    *Cell
	drawnAs // but for the number
}

// A part is one of those into which resistors cut a shape.
type part struct {
	whole  Shape
	number int
	slabs  []Shape // that make it up
}

// A pieceRef is a piece in a tile. One that crosses the border is in several.
type pieceRef struct {
	tile *tile
	*piece
}

// A pieceKey is the same for a piece in all its tiles.
type pieceKey struct {
	shapeKey
	part int
}

func (p pieceRef) key() pieceKey {
	s := p.shape()
	key := pieceKey{shapeKey: keyOf(&s)}
	if p.form == parted {
		key.part = p.tile.parts[p.detail].number
	}
	return key
}

// crosses reports whether another tile may have the piece too.
func (p pieceRef) crosses() bool {
	w, b := &p.tile.window, &p.bounds
	return b.MinX <= w.MinX || b.MinY <= w.MinY || b.MaxX >= w.MaxX || b.MaxY >= w.MaxY
}

func (p pieceRef) source() *source { return &p.tile.sources[p.from] }

// shape returns the whole shape that p is, or is a part of.
func (p pieceRef) shape() Shape {
	if p.form == parted {
		return p.tile.parts[p.detail].whole
	}
	from := p.source()
	s := Shape{Layer: from.layer, Kind: p.kind, Cell: from.cell, Bounds: p.bounds, drawnAs: from.drawnAs}
	s.number = p.number
	if p.form != plainBox {
		s.points = p.tile.outlines[p.detail]
	}
	return s
}

func (p pieceRef) isBox() bool { return p.form <= outlinedBox }

// outline returns nil for a box. The piece must not be a part.
func (p pieceRef) outline() geom.Polygon {
	if p.isBox() {
		return nil
	}
	return p.tile.outlines[p.detail]
}

func (p pieceRef) touchesShape(s *Shape) bool {
	if p.form != parted {
		return s.touches(&Shape{Bounds: p.bounds, points: p.outline()})
	}
	slabs := p.tile.parts[p.detail].slabs
	for i := range slabs {
		if slabs[i].touches(s) {
			return true
		}
	}
	return false
}

// touches reports whether two pieces, whose bounds touch, share a point.
func (p pieceRef) touches(q pieceRef) bool {
	switch {
	case p.isBox() && q.isBox():
		return true
	case p.form == parted:
		return slices.ContainsFunc(p.tile.parts[p.detail].slabs, func(slab Shape) bool { return q.touchesShape(&slab) })
	}
	return q.touchesShape(&Shape{Bounds: p.bounds, points: p.outline()})
}

// covers reports whether p is plainly connected to all that q is.
func (p pieceRef) covers(q pieceRef) bool {
	if p.group != q.group || p.onPlate != q.onPlate || !p.bounds.Contains(q.bounds) {
		return false
	}
	return p.isBox() || p.form == outlined && q.form == outlined && slices.Equal(p.outline(), q.outline())
}
