package source

import (
	"sync"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A preparedLayer is one layer of one cell, with what need be worked out only once for all its copies.
type preparedLayer struct {
	own     ownShapes
	ownHash func() flat.Hash
	merged  *mergedCell // nil unless the cell is merged once
}

// ownShapes are the shapes that a cell has itself, not through its placements.
type ownShapes struct {
	*model.Shapes                // nil if there are none
	windings      []atomic.Int32 // of those that are not boxes; 0 until first needed
	longestSlant  int64
}

// A mergedCell is one layer of a small cell and all that it places. Slanted shapes
// are left out of the merge, since rounding their crossings twice could move them.
type mergedCell struct {
	rectilinear  *region.Region
	slanted      []outline
	bounds       geom.Rect
	longestSlant int64
	hash         flat.Hash // of the shapes, as they are drawn
	shapes       int
}

// isBox reports whether the cell's layer is one rectangle.
func (c *mergedCell) isBox() bool { return c.slanted == nil && c.rectilinear.Covers(c.bounds) }

type outline struct {
	points  geom.Polygon
	winding region.Winding
}

var nothingPrepared = new(preparedLayer)

// prepared returns a layer of a cell. It is short, to be inlined in the loops over instances.
func (r *Reader) prepared(in *instance, id model.LayerID) *preparedLayer {
	if p := in.layers[id].Load(); p != nil {
		return p
	}
	return r.prepare(in, id)
}

// prepare may run in two readers at once; they come to the same result.
func (r *Reader) prepare(in *instance, id model.LayerID) *preparedLayer {
	p, l := nothingPrepared, in.of.Layer(id)
	if l != nil && l.Shapes > 0 {
		p = &preparedLayer{own: ownShapesOf(l), ownHash: sync.OnceValue(func() flat.Hash { return hashOfAll(l.Own()) })}
		if in.mergedOnce {
			p.merged = r.mergeCell(in.of, l)
		}
	}
	in.layers[id].Store(p)
	return p
}

func ownShapesOf(l *model.CellLayer) ownShapes {
	if l.Own() == nil {
		return ownShapes{}
	}
	o := ownShapes{Shapes: l.Own(), windings: make([]atomic.Int32, len(l.Own().Bounds)-l.Own().Boxes())}
	for i := o.Boxes(); l.Slanted && i < len(o.Bounds); i++ {
		_, points := o.Outline(uint32(i))
		o.longestSlant = max(o.longestSlant, shape.LongestSlant(points))
	}
	return o
}

// winding returns the way that shape i runs, which has these points.
func (o *ownShapes) winding(w *region.Workspace, i uint32, points geom.Polygon) region.Winding {
	slot := &o.windings[int(i)-o.Boxes()]
	if slot.Load() == 0 {
		slot.Store(int32(w.WindingOf(points)))
	}
	return region.Winding(slot.Load())
}

func (r *Reader) mergeCell(of *model.Cell, l *model.CellLayer) *mergedCell {
	w := &r.lasting
	made, sweep := &mergedCell{bounds: l.Extent}, w.NewSweep(l.Extent)
	var walker model.Walker
	r.arena.Reset()
	r.Check(walker.Walk(r.Context, of, l.Extent, func(in *model.Instance) model.Next {
		here := in.Cell.Layer(l.ID)
		if here == nil || here.Shapes == 0 {
			return model.Skip
		}
		if here.Own() == nil {
			return model.Descend
		}
		for i, bounds := range here.Own().Bounds {
			_, points := here.Own().Outline(uint32(i))
			made.hash.Add(new(placedShape(here.Own(), uint32(i), in.Transform, &r.arena)).Hash())
			made.shapes++
			if points == nil {
				placed, _ := in.Transform.Bounds(bounds)
				sweep.AddBox(placed, 1)
				continue
			}
			placed := in.Transform.AppendPolygon(nil, points)
			if winding := w.WindingOf(placed); placed.Rectilinear() {
				w.AddOutline(sweep, placed, winding)
			} else {
				made.slanted = append(made.slanted, outline{placed, winding})
				made.longestSlant = max(made.longestSlant, shape.LongestSlant(placed))
			}
		}
		return model.Descend
	}))
	made.rectilinear = w.Merge(sweep, region.Positive)
	return made
}
