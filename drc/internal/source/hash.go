package source

import (
	"fmt"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// Hashes returns, by layer id, a hash of at least those shapes that touch frame, for all the layers of the census.
// It depends neither on the names of cells nor on the order of anything in the file.
func (r *Reader) Hashes(s *Source, frame geom.Rect) []flat.Hash {
	hashes := make([]flat.Hash, len(s.censused))
	r.walk(&Layer{Source: s}, s.censused, false, frame, func(in *model.Instance, t geom.Transform) model.Next {
		_, onGrid := t.Orientation()
		placement, within := hashOfTransform(t), t.Preimage(frame)
		if c := &s.cells[in.Cell.ID]; onGrid && c.mergedOnce {
			for i, whole := range r.cellHashes(s, c, in.Cell) {
				if l := &in.Cell.Layers[i]; l.Shapes > 0 && s.censused[l.ID] && l.Extent.Touches(within) {
					hashes[l.ID].Add(placement.With(whole))
				}
			}
			return model.Skip
		}
		for i := range in.Cell.Layers {
			if l := &in.Cell.Layers[i]; s.censused[l.ID] && l.Own() != nil {
				r.hits = s.Top.Layout.AppendShapes(r.hits[:0], l.Own(), within)
				var own flat.Hash
				for _, k := range r.hits {
					own.Add(hashOfShape(l.Own(), k))
				}
				if len(r.hits) > 0 {
					hashes[l.ID].Add(placement.With(own))
				}
			}
		}
		return model.Descend
	})
	return hashes
}

// cellHashes returns a hash for each of the Layers of a small cell, with all that it places. Two readers may both work them out.
func (r *Reader) cellHashes(s *Source, c *cell, of *model.Cell) []flat.Hash {
	if known := c.hashes.Load(); known != nil {
		return *known
	}
	hashes, walker := make([]flat.Hash, len(of.Layers)), model.Walker{Layers: s.censused}
	r.Check(walker.Walk(r.Context, of, of.Extent, func(in *model.Instance) model.Next {
		for i := range of.Layers {
			if l := in.Cell.Layer(of.Layers[i].ID); l != nil && s.censused[l.ID] && l.Own() != nil {
				var own flat.Hash
				for k := range uint32(len(l.Own().Bounds)) {
					own.Add(hashOfShape(l.Own(), k))
				}
				hashes[i].Add(hashOfTransform(in.Transform).With(own))
			}
		}
		return model.Descend
	}))
	c.hashes.Store(&hashes)
	return hashes
}

func hashOfShape(own *model.Shapes, i uint32) flat.Hash {
	h := flat.HashOf(flat.BytesOf(&own.Bounds[i]))
	if _, points := own.Outline(i); points != nil {
		return h.With(flat.HashOf(flat.Bytes(points)))
	}
	return h
}

func hashOfTransform(t geom.Transform) flat.Hash {
	orientation, onGrid := t.Orientation()
	if !onGrid {
		return flat.HashOf(fmt.Appendf(nil, "%#v", t))
	}
	origin := t.Point(geom.Point{})
	return flat.HashOf(flat.BytesOf(&[3]int32{origin.X, origin.Y, int32(orientation)}))
}

// HashFrom returns a hash of a layer's shapes that touch frame, as they are seen from origin. Rectangles count only
// as far as they lie in frame.
func (r *Reader) HashFrom(origin geom.Point, l *Layer, frame geom.Rect) (h flat.Hash) {
	addBox := func(box geom.Rect) {
		box = box.Intersect(frame)
		h.Add(flat.HashOf(flat.BytesOf(&[4]int32{box.MinX - origin.X, box.MinY - origin.Y, box.MaxX - origin.X, box.MaxY - origin.Y})))
	}
	instances := r.instances(l, frame)
	for i := range instances {
		in := &instances[i]
		orientation, onGrid := in.transform.Orientation()
		p := r.prepared(in, l.ID)
		if in.whole && p.merged != nil {
			isBox := p.merged.shapes == 1 && p.merged.isBox()
			r.eachElement(in, p.merged.bounds, frame, func(_, _ int64, placed geom.Rect) {
				if isBox {
					addBox(placed)
					return
				}
				h.Add(flat.HashOf(flat.BytesOf(&struct {
					geometry flat.Hash
					place    [4]int32
				}{p.merged.hash, [4]int32{placed.MinX - origin.X, placed.MinY - origin.Y, int32(orientation)}})))
			})
			continue
		}
		if p.own.Shapes == nil {
			continue
		}
		r.hits = l.Top.Layout.AppendShapes(r.hits[:0], p.own.Shapes, in.transform.Preimage(frame))
		for _, k := range r.hits {
			_, points := p.own.Outline(k)
			if onGrid && (points == nil || points.IsRect()) {
				placed, _ := in.transform.Bounds(p.own.Bounds[k])
				addBox(placed)
				continue
			}
			if corners := p.own.Bounds[k].Corners(); points == nil {
				points = corners[:]
			}
			r.points = in.transform.AppendPolygon(r.points[:0], points)
			for j, at := range r.points {
				r.points[j] = geom.Point{X: at.X - origin.X, Y: at.Y - origin.Y}
			}
			h.Add(flat.HashOf(flat.Bytes(r.points)))
		}
	}
	return h
}
