package engine

import (
	"sync/atomic"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// ownShapes are a cell's own shapes on one layer.
type ownShapes struct {
	*model.Shapes
	windings     []atomic.Int32 // of those that are not boxes; 0 until first needed
	longestSlant int64
}

func newOwnShapes(l *model.CellLayer) *ownShapes {
	o := &ownShapes{Shapes: l.Own(), windings: make([]atomic.Int32, len(l.Own().Bounds)-l.Own().Boxes())}
	for i := o.Boxes(); l.Slanted && i < len(o.Bounds); i++ {
		_, points := o.Outline(uint32(i))
		o.longestSlant = max(o.longestSlant, longestSlantOf(points))
	}
	return o
}

func longestSlantOf(points geom.Polygon) (longest int64) {
	for i := range points {
		if e := points.Edge(i); e.Slanted() {
			longest = max(longest, e.Bounds().Width(), e.Bounds().Height())
		}
	}
	return longest
}

func (o *ownShapes) winding(w *worker, k uint32, points geom.Polygon) winding {
	known := winding(o.windings[k].Load())
	if known == 0 {
		known = w.windingOf(points)
		o.windings[k].Store(int32(known))
	}
	return known
}

// A stamp is one layer of a small cell and all that it places. Slanted shapes
// are left out of the merge, since rounding their crossings twice could move them.
type stamp struct {
	merged       *region.Region
	slanted      []outline
	bounds       geom.Rect
	longestSlant int64
}

type outline struct {
	points  geom.Polygon
	winding winding
}

// prepared returns the run's cell, ready to fill from.
func (w *worker) prepared(s *source, of *model.Cell) *cell {
	c := &s.cells[of.ID]
	c.prepare.Do(func() {
		c.own = make([]*ownShapes, len(s.layers))
		for slot, id := range s.layers {
			if l := of.Layer(id); l != nil && l.Own() != nil && len(l.Own().Bounds) > 0 {
				c.own[slot] = newOwnShapes(l)
			}
		}
		if c.stamped {
			c.stamps = make([]*stamp, len(s.layers))
			for slot, id := range s.layers {
				if l := of.Layer(id); l != nil && l.Shapes > 0 {
					c.stamps[slot] = w.lasting.makeStamp(of, l)
				}
			}
		}
	})
	return c
}

func (w *worker) makeStamp(of *model.Cell, l *model.CellLayer) *stamp {
	made, soup := &stamp{bounds: l.Extent}, w.Soup(l.Extent)
	var walker model.Walker
	err := walker.Walk(w.ctx, of, l.Extent, func(in *model.Instance) model.Next {
		here := in.Cell.Layer(l.ID)
		if here == nil || here.Shapes == 0 {
			return model.Skip
		}
		if here.Own() == nil {
			return model.Descend
		}
		for i, bounds := range here.Own().Bounds {
			_, points := here.Own().Outline(uint32(i))
			if points == nil {
				placed, _ := in.Transform.Bounds(bounds)
				soup.AddBox(placed, 1)
				continue
			}
			placed := in.Transform.AppendPolygon(nil, points)
			if winding := w.windingOf(placed); placed.Rectilinear() {
				w.addOutline(soup, placed, winding)
			} else {
				made.slanted = append(made.slanted, outline{placed, winding})
				made.longestSlant = max(made.longestSlant, longestSlantOf(placed))
			}
		}
		return model.Descend
	})
	if err != nil {
		panic(abort{err})
	}
	made.merged = w.Merge(soup, region.Positive)
	return made
}

func (w *worker) addStamp(soup *region.Soup, s *stamp, t geom.Transform, frame geom.Rect) {
	bounds, _ := t.Bounds(s.bounds)
	if !bounds.Touches(frame) {
		return
	}
	soup.AddPlaced(s.merged, t, bounds)
	for _, o := range s.slanted {
		w.addPlaced(soup, o.points, o.winding, t)
	}
}
