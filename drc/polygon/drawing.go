package polygon

import (
	"slices"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A drawing is unmerged shapes. Unlike the engine's, its rings may run either way, and its holes may lie anywhere.
type drawing struct {
	boxes  []geom.Rect
	others []shape.Shape
}

// add adds a copy of p.
func (d *drawing) add(p Polygon) {
	if s := shape.Of(p.Hull, p.Holes...); s.IsBox() {
		d.boxes = append(d.boxes, s.Bounds)
	} else {
		d.others = append(d.others, s.Clone())
	}
}

// slantsIn returns the bounds of the slanted edges that touch frame, whole.
func (d *drawing) slantsIn(frame geom.Rect) geom.Rect {
	bounds := geom.Nowhere()
	for i := range d.others {
		if !d.others[i].Bounds.Touches(frame) {
			continue
		}
		for e := range d.others[i].Edges {
			if e.Slanted() && e.Touches(frame) {
				bounds = bounds.Union(e.Bounds())
			}
		}
	}
	return bounds
}

// merged returns the boundary of what d covers in frame.
func (d *drawing) merged(w *region.Workspace, frame geom.Rect) *region.Region {
	sweep := w.NewSweep(frame)
	for _, box := range d.boxes {
		sweep.AddBox(box, 1)
	}
	for i := range d.others {
		switch s := &d.others[i]; {
		case !s.Bounds.Touches(frame):
		case len(s.Holes) == 0:
			w.AddShape(sweep, s)
		default:
			sweep.AddRegion(pierced(w, s), 1)
		}
	}
	return w.MergeUnlinked(sweep, region.Positive)
}

// pierced returns the boundary of a hull less its holes.
func pierced(w *region.Workspace, s *shape.Shape) *region.Region {
	holes := make([]shape.Shape, len(s.Holes))
	for i, hole := range s.Holes {
		holes[i] = shape.Of(hole)
	}
	return w.Combine(w.Boundary(shape.Of(s.Points)), w.Boundary(holes...), region.Not)
}

// shapes returns d in the form that the engine takes.
func (d *drawing) shapes(w *region.Workspace) (shapes []shape.Shape) {
	var arena shape.Arena
	for _, box := range d.boxes {
		shapes = append(shapes, arena.Box(box))
	}
	for i := range d.others {
		if s := &d.others[i]; len(s.Holes) == 0 {
			shapes = append(shapes, shape.Of(shape.Hull(slices.Clone(s.Points))))
		} else {
			shapes = w.Polygons(pierced(w, s)).AppendShapes(shapes, nil, &arena)
		}
	}
	return shapes
}
