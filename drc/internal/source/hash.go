package source

import (
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Filing returns what compute gave under an equal name in an earlier run, or calls it. It may never ask for the name.
type Filing func(name func() flat.Hash, compute func() [2]flat.Hash) [2]flat.Hash

// leastFiled is the number of a cell's own shapes from which it pays to file their hashes. An edit leaves most such lists as they were.
const leastFiled = 4096

// Hash adds a layer's polygons to a content. It depends neither on the names of cells nor on the order of anything in the file.
// The layer must have no choice of cells, and no properties.
func (r *Reader) Hash(c *shape.Content, l *Layer, filed Filing) {
	for group, p := range r.layerIn(l, c.Window) {
		orientation, _ := group.turn.Orientation()
		isBox := group.whole && group.stacked == 1 && p.merged.isBox
		for at, placed := range group.touching(p.extent, c.Window) {
			switch {
			case isBox:
				c.AddBox(placed)
			case group.whole:
				c.AddCell(p.merged.hash, orientation, placed, group.stacked)
			case p.own.Len() < leastFiled:
				r.hashOwn(c, l.Top.Layout, p.own.Drawn, group.transform(at))
			default:
				r.hashMany(c, l.Top.Layout, p, group.transform(at), filed)
			}
		}
	}
}

func (r *Reader) hashMany(c *shape.Content, l *model.Layout, p *preparedLayer, t geom.Transform, filed Filing) {
	name := func() flat.Hash { return p.ownHash().With(flat.HashOfValues(t, c.Origin, c.Window)) }
	sums := filed(name, func() [2]flat.Hash {
		part := shape.Content{Origin: c.Origin, Window: c.Window}
		r.hashOwn(&part, l, p.own.Drawn, t)
		return [2]flat.Hash{part.Cut, part.Rest}
	})
	c.Cut.Add(sums[0])
	c.Rest.Add(sums[1])
}

// hashOfAll returns a hash of a list of shapes, which costs far less than one of each.
func hashOfAll(own *model.Shapes) flat.Hash {
	h := flat.HashOf(flat.Bytes(own.Bounds))
	for i := own.Boxes(); i < len(own.Bounds); i++ {
		_, points := own.Outline(uint32(i))
		h = h.With(flat.HashOf(flat.Bytes(points)))
	}
	return h
}

func (r *Reader) hashOwn(c *shape.Content, l *model.Layout, drawn model.Drawn, t geom.Transform) {
	r.hits = drawn.AppendShapes(r.hits[:0], l, t.Preimage(c.Window))
	_, onGrid := t.Orientation()
	for _, n := range r.hits {
		own, i := drawn.Shape(n)
		if onGrid && int(i) < own.Boxes() {
			placed, _ := t.Bounds(own.Bounds[i])
			c.AddBox(placed)
			continue
		}
		c.Add(new(placedShape(own, i, t, &c.Arena)), shape.Polygons)
	}
}
