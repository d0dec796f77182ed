package source

import (
	"sync"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/internal/model"
)

// A preparedLayer is one layer of one cell, with what need be worked out only once for all its copies.
type preparedLayer struct {
	extent  geom.Rect // of all in and below the cell
	own     ownShapes
	ownHash func() flat.Hash
	merged  *mergedCell // nil unless the cell is merged once
}

// ownShapes are the shapes that a cell has itself, not through its placements.
type ownShapes struct {
	model.Drawn                // Flat is nil if there are none
	windings    []atomic.Int32 // of the flat ones that are not boxes; 0 until first needed
	slanted     slantedShapes  // likewise of the flat ones, as they only help to choose frames
}

// A mergedCell is one layer of a small cell and all that it places. Slanted shapes
// are left out of the merge, since rounding their crossings twice could move them.
type mergedCell struct {
	rectilinear *region.Region
	slanted     slantedShapes
	hash        flat.Hash // of the shapes, as they are drawn
	isBox       bool      // they are one rectangle
}

// slantedShapes are those of a list that have a slanted edge.
type slantedShapes struct {
	outlines []outline
	bounds   []geom.Rect
	extent   geom.Rect
	longest  int64 // of their slanted edges

	indexing sync.Once
	index    *dynbucket.Index
}

func (s *slantedShapes) add(o outline) {
	bounds := o.points.Bounds()
	if s.outlines == nil {
		s.extent = bounds
	}
	s.outlines, s.bounds = append(s.outlines, o), append(s.bounds, bounds)
	s.extent, s.longest = s.extent.Union(bounds), max(s.longest, shape.LongestSlant(o.points))
}

func (s *slantedShapes) appendSearch(hits []uint32, window geom.Rect) []uint32 {
	s.indexing.Do(func() { s.index = dynbucket.Build(s.bounds) })
	return s.index.AppendSearch(hits, window)
}

type outline struct {
	points  geom.Polygon
	winding region.Winding // only in a merged cell
}

var nothingPrepared = new(preparedLayer)

// prepared returns a layer of a cell. It is short, to be inlined in the loops over instances.
func (r *Reader) prepared(in *copies, id model.LayerID) *preparedLayer {
	if p := in.layers[id].Load(); p != nil {
		return p
	}
	return r.prepare(in, id)
}

// prepare may run in two readers at once; they come to the same result.
func (r *Reader) prepare(in *copies, id model.LayerID) *preparedLayer {
	p, l := nothingPrepared, in.of.Layer(id)
	if l != nil && l.Shapes > 0 {
		p = &preparedLayer{extent: l.Extent, ownHash: sync.OnceValue(func() flat.Hash { return hashOfAll(l.Own()) })}
		p.own.take(l)
		if in.mergedOnce {
			p.merged = r.mergeCell(in.of, l)
		}
	}
	in.layers[id].Store(p)
	return p
}

func (o *ownShapes) take(l *model.CellLayer) {
	o.Drawn = l.Drawn()
	if o.Flat == nil {
		return
	}
	o.windings = make([]atomic.Int32, len(o.Flat.Bounds)-o.Flat.Boxes())
	for i := o.Flat.Boxes(); l.Slanted && i < len(o.Flat.Bounds); i++ {
		if _, points := o.Flat.Outline(uint32(i)); points != nil && !points.Rectilinear() {
			o.slanted.add(outline{points: points})
		}
	}
}

// winding returns the way that shape i of a list runs, which has these points.
func (o *ownShapes) winding(w *region.Workspace, list *model.Shapes, i uint32, points geom.Polygon) region.Winding {
	if list != o.Flat {
		return w.WindingOf(points)
	}
	slot := &o.windings[int(i)-list.Boxes()]
	if slot.Load() == 0 {
		slot.Store(int32(w.WindingOf(points)))
	}
	return region.Winding(slot.Load())
}

func (r *Reader) mergeCell(of *model.Cell, l *model.CellLayer) *mergedCell {
	w := &r.lasting
	made, sweep := new(mergedCell), w.NewSweep(l.Extent)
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
			drawn := placedShape(here.Own(), uint32(i), in.Transform, &r.arena)
			made.hash.Add(drawn.Hash())
			made.isBox = l.Shapes == 1 && drawn.IsBox()
			if points == nil {
				placed, _ := in.Transform.Bounds(bounds)
				sweep.AddBox(placed, 1)
				continue
			}
			placed := in.Transform.AppendPolygon(nil, points)
			if winding := w.WindingOf(placed); placed.Rectilinear() {
				w.AddOutline(sweep, placed, winding)
			} else {
				made.slanted.add(outline{placed, winding})
			}
		}
		return model.Descend
	}))
	made.rectilinear = w.Merge(sweep, region.Positive)
	return made
}
