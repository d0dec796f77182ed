package source

import (
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// Hash adds a layer's polygons to a content. It depends neither on the names of cells nor on the order of anything in the file.
// The layer must have no choice of cells, and no properties.
func (r *Reader) Hash(c *shape.Content, l *Layer) {
	instances := r.instances(l, c.Window)
	for i := range instances {
		in := &instances[i]
		if p := r.prepared(in, l.ID); in.whole && p.merged != nil {
			r.hashElements(c, p.merged, in)
		} else if p.own.Shapes != nil {
			r.hashOwn(c, l.Top.Layout, p.own.Shapes, in.transform)
		}
	}
}

func (r *Reader) hashElements(c *shape.Content, cell *mergedCell, in *instance) {
	orientation, _ := in.transform.Orientation()
	isBox := cell.shapes == 1 && cell.isBox()
	r.eachElement(in, cell.bounds, c.Window, func(_, _ int64, placed geom.Rect) {
		if isBox {
			c.AddBox(placed)
		} else {
			c.AddCell(cell.hash, orientation, placed)
		}
	})
}

func (r *Reader) hashOwn(c *shape.Content, l *model.Layout, own *model.Shapes, t geom.Transform) {
	r.hits = l.AppendShapes(r.hits[:0], own, t.Preimage(c.Window))
	_, onGrid := t.Orientation()
	for _, i := range r.hits {
		if onGrid && int(i) < own.Boxes() {
			placed, _ := t.Bounds(own.Bounds[i])
			c.AddBox(placed)
			continue
		}
		c.Add(new(placedShape(own, i, t, &c.Arena)), shape.Polygons)
	}
}
