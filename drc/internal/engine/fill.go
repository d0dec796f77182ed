package engine

import (
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// An instance is a placed cell that has shapes of its own, or is stamped.
type instance struct {
	*cell
	transform geom.Transform
	stamp     bool
}

// A gathering is the instances around a tile, found once for all its layers.
type gathering struct {
	frame     geom.Rect
	instances []instance
	done      bool
}

// fill adds the shapes of a layer to an empty soup.
func (s *scope) fill(soup *region.Soup, l *layer, frame geom.Rect) {
	for _, in := range s.instances(l, frame) {
		if !in.stamp {
			s.addOwn(soup, l.top.Layout, in.own[l.slot], in.transform, frame)
		} else if stamp := in.stamps[l.slot]; stamp != nil {
			s.addStamp(soup, stamp, in.transform, frame)
		}
	}
}

// longestSlant returns how long the slanted edges of a layer can be in the cells on the tile.
func (s *scope) longestSlant(l *layer) (longest int64) {
	for _, in := range s.instances(&layer{source: l.source, id: l.id}, s.tile) {
		if in.stamp && in.stamps[l.slot] != nil {
			longest = max(longest, in.stamps[l.slot].longestSlant)
		} else if !in.stamp && in.own[l.slot] != nil {
			longest = max(longest, in.own[l.slot].longestSlant)
		}
	}
	return longest
}

// instances returns at least the instances that have shapes of a layer in frame.
func (s *scope) instances(l *layer, frame geom.Rect) []instance {
	g := &s.gathered[0]
	if l.source != s.plan.sources[0] {
		g = &s.gathered[1]
	}
	if l.without != nil || !g.frame.Contains(frame) {
		only := make(model.LayerSet, len(l.wanted))
		only[l.id] = true
		return s.gather(nil, l.source, only, l.without, frame)
	}
	if !g.done {
		g.instances, g.done = s.gather(g.instances[:0], l.source, l.wanted, nil, g.frame), true
	}
	return g.instances
}

func (w *worker) gather(found []instance, s *source, layers model.LayerSet, without []bool, frame geom.Rect) []instance {
	_, unscaled := s.scale.Orientation()
	w.walker.Layers = layers
	err := w.walker.Walk(w.ctx, s.top, s.scale.Preimage(frame), func(in *model.Instance) model.Next {
		if without != nil && without[in.Cell.ID] {
			return model.Skip
		}
		c, transform := w.prepared(s, in.Cell), in.Transform
		if !unscaled {
			transform = s.scale.After(transform)
		}
		if _, onGrid := transform.Orientation(); onGrid && c.stamped && without == nil {
			found = append(found, instance{c, transform, true})
			return model.Skip
		}
		found = append(found, instance{c, transform, false})
		return model.Descend
	})
	if err != nil {
		panic(abort{err})
	}
	return found
}

// addOwn adds those of a cell's own shapes that touch frame once placed.
func (w *worker) addOwn(soup *region.Soup, l *model.Layout, own *ownShapes, t geom.Transform, frame geom.Rect) {
	if own == nil {
		return
	}
	w.hits = l.AppendShapes(w.hits[:0], own.Shapes, t.Preimage(frame))
	_, onGrid := t.Orientation()
	boxes := uint32(own.Boxes())
	for _, i := range w.hits {
		var points geom.Polygon
		if i >= boxes {
			_, points = own.Outline(i)
		}
		switch {
		case points != nil:
			w.addPlaced(soup, points, own.winding(w, i-boxes, points), t)
		case onGrid:
			placed, _ := t.Bounds(own.Bounds[i])
			soup.AddBox(placed, 1)
		default:
			corners := own.Bounds[i].Corners()
			w.addPlaced(soup, corners[:], counterclockwise, t)
		}
	}
}

func (w *worker) addPlaced(soup *region.Soup, points geom.Polygon, winding winding, t geom.Transform) {
	if t.Mirrored() && winding != tangled {
		winding = -winding
	}
	w.points = t.AppendPolygon(w.points[:0], points)
	w.addOutline(soup, w.points, winding)
}
